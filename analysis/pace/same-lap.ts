// Where no model holds, cars can still be compared on laps of one number and one type of tyre.
import { groupBy } from '../../common/collections.ts';
import { mean, median } from '../../common/statistics.ts';

export interface ComparedLap {
  driver: string;
  lapNumber: number;
  isOnWetTyres: boolean;
  timeMs: number;
}

const ROUNDS = 4;
/** A slide on a wet track counts for no more than this many usual deviations. */
const MOST_DEVIATIONS = 2;

/** Each lap's time as a ratio to the field's on that lap; null where no other car can be compared. */
export function sameLapRatios(laps: readonly ComparedLap[]): (number | null)[] {
  const logs = laps.map(({ timeMs }) => Math.log(timeMs));
  const cells = [
    ...groupBy(
      laps.keys(),
      (at) => laps[at]!.lapNumber * 2 + Number(laps[at]!.isOnWetTyres),
    ).values(),
  ].filter(({ length }) => length > 1);
  const drivers = [...groupBy(cells.flat(), (at) => laps[at]!.driver).values()];

  // Tukey's median polish, so that a lap's level does not move as cars retire.
  const ofLap = logs.map(() => 0);
  const ofDriver = logs.map(() => 0);
  function polish(groups: readonly number[][], own: number[], other: readonly number[]): void {
    for (const group of groups) {
      const level = median(group.map((at) => logs[at]! - other[at]!)) ?? 0;
      for (const at of group) own[at] = level;
    }
  }
  for (let round = 0; round < ROUNDS; round++) {
    polish(cells, ofLap, ofDriver);
    polish(drivers, ofDriver, ofLap);
  }
  const residualOf = (at: number): number => logs[at]! - ofLap[at]! - ofDriver[at]!;
  const limit = MOST_DEVIATIONS * (mean(cells.flat().map((at) => Math.abs(residualOf(at)))) ?? 0);
  const ratios = laps.map((): number | null => null);
  for (const at of cells.flat())
    ratios[at] = Math.exp(ofDriver[at]! + Math.max(-limit, Math.min(limit, residualOf(at))));
  return ratios;
}
