// How many laps a race is to have: the fewest that exceed its distance.
import { isNameOfGrandPrix } from './weekend-names.ts';

const SPRINT_M = 100_000;
const MONACO_M = 260_000;

/** Grands Prix are shorter from this season on. */
const FIRST_SHORT_SEASON = 2027;

export function scheduledLaps(
  season: number,
  grandPrix: string,
  isSprint: boolean,
  lapLengthM: number,
): number {
  const usualM = season < FIRST_SHORT_SEASON ? 305_000 : 290_000;
  const grandPrixM = isNameOfGrandPrix(grandPrix, 'Monaco Grand Prix') ? MONACO_M : usualM;
  return Math.floor((isSprint ? SPRINT_M : grandPrixM) / lapLengthM) + 1;
}
