// One session's rows of one fact go in, and come out with what can be worked out from them.
// A load and an upgrade both call this, so it may rest on nothing but what is stored.
import { isRace } from '../racing/sessions.ts';
import type { Row, Table } from '../schema/table.ts';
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

/** The rows of the facts that derive from the one that was analysed. */
export type Derived = [table: Table, rows: Row[]][];

function reset(lap: LapRow): void {
  lap.is_stoppage = false;
  lap.is_long_run =
    lap.pace_basis =
    lap.corrected_lap_ms =
    lap.pace_gap_pct =
    lap.tyre_wear_ms =
      null;
  lap.tyre_effect_ms =
    lap.traffic_loss_ms =
    lap.pit_loss_ms =
    lap.gap_to_leader_ms =
    lap.gap_ahead_ms =
      null;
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

// Each is given the rows of its own table, which the types cannot say.
const ANALYSES = new Map<Table, (rows: never[], lookups: Lookups) => Derived | void>([
  [factLap, analyseLaps],
  [factRaceLap, analyseRaceLaps],
]);

export const ANALYSED_FACTS = [...ANALYSES.keys()];

/** Fills the columns of `rows` that are worked out, in place. */
export function analyse(fact: Table, rows: Row[], lookups: Lookups): Derived {
  return ANALYSES.get(fact)?.(rows as never[], lookups) ?? [];
}
