export interface SpeedTraps {
  speedS1Kph: number | null;
  speedS2Kph: number | null;
  speedFlKph: number | null;
  speedLsKph: number | null;
}

function between(beforeKph: number | null = null, afterKph: number | null = null): number | null {
  return beforeKph !== null && afterKph !== null
    ? (beforeKph + afterKph) / 2
    : (beforeKph ?? afterKph);
}

/** An unknown reading is the mean of those measured on the laps either side, or the one there is. */
export function interpolateSpeedTraps(
  lap: SpeedTraps,
  before?: SpeedTraps,
  after?: SpeedTraps,
): SpeedTraps {
  return {
    speedS1Kph: lap.speedS1Kph ?? between(before?.speedS1Kph, after?.speedS1Kph),
    speedS2Kph: lap.speedS2Kph ?? between(before?.speedS2Kph, after?.speedS2Kph),
    speedFlKph: lap.speedFlKph ?? between(before?.speedFlKph, after?.speedFlKph),
    speedLsKph: lap.speedLsKph ?? between(before?.speedLsKph, after?.speedLsKph),
  };
}

/** A trap that the source never has is not missing from one lap. */
export function hasAllTraps(traps: SpeedTraps, hasFinishTrap: boolean): boolean {
  const { speedS1Kph, speedS2Kph, speedFlKph, speedLsKph } = traps;
  const hasOthers = speedS1Kph !== null && speedS2Kph !== null && speedLsKph !== null;
  return hasOthers && !(hasFinishTrap && speedFlKph === null);
}
