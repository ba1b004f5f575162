// What is worked out from one session's facts. A load, a removal and an upgrade all go through this
// list, so an analysis may rest on nothing but what is stored.
import { unique } from '../common/collections.ts';
import { isRace } from '../racing/sessions.ts';
import type { Fact } from '../schema/fact.ts';
import { parentsOf } from '../schema/lifetimes.ts';
import type { Row, RowOf } from '../schema/table.ts';
import { factLap } from '../schema/tables/fact-lap.ts';
import { factRaceLap } from '../schema/tables/history-facts.ts';
import { factDrive, factStint } from '../schema/tables/pace-facts.ts';
import { raceGaps } from './race/race-clock.ts';
import { driveRows } from './rows/drives.ts';
import { analyseRaceLaps } from './rows/official.ts';
import { writeRacePace } from './rows/race-pace.ts';
import { markStoppages } from './rows/red-flags.ts';
import { drivesOf, type LapRow, type Lookups } from './rows/session.ts';
import { stintRows, strategyOf } from './rows/stints.ts';
import { writeTimedPace } from './rows/timed-pace.ts';

/** A session's rows of each fact that an analysis reads. */
export type RowsOf = <Declared extends Fact>(fact: Declared) => RowOf<Declared>[];

/** The rows of each fact that an analysis derives. One that is left out has none in this session. */
export type Derived = [fact: Fact, rows: Row[]][];

export interface Analysis {
  /** A loaded fact that has columns to be worked out. They are filled in place. */
  completes?: Fact;
  derives: readonly Fact[];
  run(rowsOf: RowsOf, lookups: Lookups): Derived;
}

/** What an earlier analysis wrote must not outlive it. */
function reset(lap: LapRow): void {
  lap.is_stoppage = false;
  lap.is_long_run = null;
  lap.pace_basis = null;
  lap.corrected_lap_ms = null;
  lap.pace_gap_pct = null;
  lap.tyre_wear_ms = null;
  lap.tyre_effect_ms = null;
  lap.traffic_loss_ms = null;
  lap.pit_loss_ms = null;
  lap.gap_to_leader_ms = null;
  lap.gap_ahead_ms = null;
}

function analyseLaps(laps: readonly LapRow[], lookups: Lookups): Derived {
  laps.forEach(reset);
  const drives = drivesOf(laps, lookups);
  if (!isRace(lookups.kind)) {
    writeTimedPace(drives, lookups);
    return [[factDrive, driveRows(drives, lookups)]];
  }
  markStoppages(drives, lookups);
  const gaps = raceGaps(
    drives.map((drive) =>
      drive.laps.map((lap) => ({
        lapNumber: lap.lap_number_key,
        timeMs: lap.lap_time_ms,
        position: lap.position,
        isPitIn: lookups.isPitIn(lap),
        startOfDayMs: lap.start_of_day_ms,
      })),
    ),
  );
  drives.forEach((drive, driver) =>
    drive.laps.forEach((lap, at) => {
      const { toLeaderMs, aheadMs } = gaps[driver]![at]!;
      lap.gap_to_leader_ms = toLeaderMs;
      lap.gap_ahead_ms = aheadMs;
    }),
  );
  const model = writeRacePace(drives, gaps, lookups);
  const strategies = drives.map((drive) => strategyOf(drive, lookups));
  return [
    [factStint, stintRows(drives, strategies, gaps, lookups)],
    [factDrive, driveRows(drives, lookups, { strategies, model })],
  ];
}

/** In the order in which they run, so one may read what an earlier one derives. */
export const ANALYSES: Analysis[] = [
  {
    completes: factLap,
    derives: [factStint, factDrive],
    run: (rowsOf, lookups) => analyseLaps(rowsOf(factLap), lookups),
  },
  {
    completes: factRaceLap,
    derives: [],
    run(rowsOf) {
      analyseRaceLaps(rowsOf(factRaceLap));
      return [];
    },
  },
];

/** The facts that an analysis reads, going by their declarations. */
export function inputsOf({ completes, derives }: Analysis): Fact[] {
  return unique([...(completes ? [completes] : []), ...derives.flatMap(parentsOf)]);
}
