// Seasons as runs of years.

export function spansOf(seasons: readonly number[]): [first: number, last: number][] {
  const spans: [number, number][] = [];
  for (const season of [...new Set(seasons)].sort()) {
    const last = spans.at(-1);
    if (last?.[1] === season - 1) last[1] = season;
    else spans.push([season, season]);
  }
  return spans;
}

/** Writes seasons as "2007–2012, 2015". */
export function yearsText(seasons: readonly number[]): string {
  return spansOf(seasons)
    .map(([first, last]) => (first === last ? first : `${first}–${last}`))
    .join(', ');
}
