// A qualifying's timed laps meet its official times, which tell the parts and the laps that did not count.
import { isKnown } from '../../common/collections.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factQualifying } from '../../schema/tables/history-facts.ts';
import type { Drive, LapRow, Lookups } from './session.ts';

export type Qualifier = RowOf<typeof factQualifying>;

const CARS_IN_Q3 = 10;

const timesOf = ({ q1_ms, q2_ms, q3_ms }: Qualifier): (number | null)[] => [q1_ms, q2_ms, q3_ms];

/** A car can reach a part and set no time in it, so its position tells too. */
function lastPartOf(own: Qualifier, all: readonly Qualifier[]): number {
  const position = own.position ?? Infinity;
  if (own.q3_ms !== null || position <= CARS_IN_Q3) return 3;
  const isAheadOfQ2 = all.some((other) => other.q2_ms !== null && (other.position ?? 0) > position);
  return own.q2_ms !== null || isAheadOfQ2 ? 2 : 1;
}

/** The laps from each exit of the pits to the next entry. No run spans two parts. */
function runsOf({ laps }: Drive, lookups: Lookups): LapRow[][] {
  const runs: LapRow[][] = [];
  laps.forEach((lap, at) => {
    const before = laps[at - 1];
    if (!before || lookups.isPitIn(before) || lap.lap_kind === 'pit_out') runs.push([]);
    runs.at(-1)?.push(lap);
  });
  return runs;
}

/**
 * The part of each run. The run with a part's official time is of that part, and so is any between two
 * of one part. A run between two parts is of the later if it beat the earlier's time; else it is unknown.
 */
function partsOfRuns(
  runs: readonly LapRow[][],
  timesMs: readonly (number | null)[],
  lastPart: number,
  lookups: Lookups,
): (number | null)[] {
  const sure = runs.map((run) => {
    const at = timesMs.findIndex((ms) => ms !== null && run.some((lap) => lap.lap_time_ms === ms));
    return at < 0 ? null : at + 1;
  });
  if (!sure.some(isKnown) && lastPart > 1) return sure;
  let earliest = 1;
  return runs.map((run, at) => {
    const latest = sure.slice(at).find(isKnown) ?? lastPart;
    const toBeatMs = timesMs[earliest - 1] ?? 0;
    // A lap that may have been deleted proves nothing.
    const hasBeaten = run.some(
      (lap) => (lap.lap_time_ms ?? Infinity) < toBeatMs && lookups.isKept(lap),
    );
    earliest = sure[at] ?? Math.min(latest, earliest + Number(hasBeaten));
    return earliest === latest ? latest : null;
  });
}

export function applyOfficialTimes(
  drives: readonly Drive[],
  qualifiers: ReadonlyMap<number, Qualifier>,
  lookups: Lookups,
): void {
  const all = [...qualifiers.values()];
  const hasOwnParts = drives.some(({ laps }) => laps.some((lap) => lap.qualifying_part !== null));
  const hasOfficialParts = all.some(({ q2_ms }) => q2_ms !== null);
  for (const drive of drives) {
    const official = qualifiers.get(drive.laps[0].driver_key);
    if (!official) continue;
    const timesMs = timesOf(official);
    if (hasOfficialParts && !hasOwnParts) {
      const runs = runsOf(drive, lookups);
      partsOfRuns(runs, timesMs, lastPartOf(official, all), lookups).forEach((part, at) => {
        for (const lap of runs[at] ?? []) {
          lap.qualifying_part = part;
          lap.is_part_official = part !== null;
        }
      });
    }
    for (const lap of drive.laps) {
      const bestMs = timesMs[(lap.qualifying_part ?? 0) - 1] ?? official.best_ms ?? 0;
      lap.is_voided = (lap.lap_time_ms ?? Infinity) < bestMs;
    }
  }
}
