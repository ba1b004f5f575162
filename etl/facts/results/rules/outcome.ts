import type { Outcome } from '../../../../schema/tables/history-facts.ts';

/** The first pattern that matches a status gives the outcome. Any other status is mechanical. */
const CAUSES: [RegExp, Outcome][] = [
  [/^(Finished|Lapped|Not classified|\+\d+ Laps?)$/i, 'finished'],
  [/^(Disqualified|Excluded|Underweight)$/i, 'disqualified'],
  [/accident|collision|spun off|^spin$|^(car )?damaged?$|debris/i, 'accident'],
  [
    /withdrew|injur|illness|unwell|unfit|physical|^safety( concerns)?$|not restarted|puncture|out of fuel|refuelling|fuel rig|stalled|dispute|shortage|pit stop issue/i,
    'other_retirement',
  ],
  [/^Retire(d|ment)$/i, 'unknown_retirement'],
];

/** `positionText` is a number, or R retired, D disqualified, E excluded, W withdrawn, F failed to qualify, N not classified. */
export function outcomeOf(
  positionText: string | null,
  status: string | null,
  laps: number | null,
): Outcome {
  const hasNoLap = !laps;
  if (
    positionText === 'F' ||
    (hasNoLap &&
      (positionText === 'W' || positionText === 'E' || /^(Did not|Withdrew)/i.test(status ?? '')))
  )
    return 'did_not_start';
  if (positionText === 'D' || positionText === 'E') return 'disqualified';
  const cause =
    status === null
      ? undefined
      : (CAUSES.find(([pattern]) => pattern.test(status))?.[1] ?? 'mechanical');
  if (positionText === 'R')
    return cause === undefined || cause === 'finished' ? 'unknown_retirement' : cause;
  return cause ?? 'finished';
}

export function isRetirement(outcome: Outcome): boolean {
  return outcome === 'mechanical' || outcome === 'accident' || outcome.endsWith('_retirement');
}

export function classifiedPosition(positionText: string | null): number | null {
  return /^[1-9]\d{0,2}(\.0)?$/.test(positionText ?? '') ? Number(positionText) : null;
}
