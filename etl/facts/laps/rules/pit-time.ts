/** From the pit entry that ends one lap to the pit exit that begins the next. */
export function pitTimeMs(
  pitInMs: number | null,
  nextPitOutMs: number | null = null,
): number | null {
  return pitInMs !== null && nextPitOutMs !== null && nextPitOutMs > pitInMs
    ? nextPitOutMs - pitInMs
    : null;
}
