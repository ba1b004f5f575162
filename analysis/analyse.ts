// What is worked out from one session's facts. A load, a removal and an upgrade all go through this
// list, so an analysis may rest on nothing but what is stored.
import { indexBy, unique } from '../common/collections.ts';
import { isRace } from '../racing/sessions.ts';
import type { Fact } from '../schema/fact.ts';
import { parentsOf } from '../schema/lifetimes.ts';
import {
  factNeutralisation,
  factNeutralisedCar,
  factOvertake,
  factPenalty,
} from '../schema/tables/event-facts.ts';
import { factLap } from '../schema/tables/fact-lap.ts';
import { factQualifying, factRaceLap, factResult } from '../schema/tables/history-facts.ts';
import { factRaceModel, factTyreModel } from '../schema/tables/model-facts.ts';
import { factDrive, factStint } from '../schema/tables/pace-facts.ts';
import { deriveNeutralisations } from './events/neutralisation-rows.ts';
import { deriveOvertakes } from './events/overtake-rows.ts';
import { derivePenalties } from './events/penalty-rows.ts';
import { driveRows, timedStandings } from './rows/drives.ts';
import { modelRows } from './rows/models.ts';
import { fillFromOfficialLaps, matchOfficialLaps } from './rows/official-laps.ts';
import { applyOfficialTimes } from './rows/official-times.ts';
import { analyseRaceLaps } from './rows/official.ts';
import { fieldOf, gapsOf, raceStandings } from './rows/race-field.ts';
import { writeRacePace } from './rows/race-pace.ts';
import { markStoppages } from './rows/red-flags.ts';
import {
  drivesOf,
  type Derived,
  type Drive,
  type LapRow,
  type Lookups,
  type RowsOf,
} from './rows/session.ts';
import { stintRows, strategyOf, usualPitTimeMs } from './rows/stints.ts';
import { writeStops } from './rows/stops.ts';
import { writeTimedPace } from './rows/timed-pace.ts';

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
  // A new row gains these here. In the table's order, it is written without being copied.
  lap.stop_kind ??= null;
  lap.is_lap_time_official ??= false;
  lap.is_position_official ??= false;
  if (lap.is_part_official) lap.qualifying_part = null;
  lap.is_part_official = false;
  lap.is_voided = false;
  lap.start_clock_ms ??= null;
  lap.air_temp_c ??= null;
  lap.humidity_pct ??= null;
  lap.wind_speed_mps ??= null;
  lap.wind_direction_deg ??= null;
  lap.stationary_time_ms ??= null;
}

const byDriver = <Listed extends { driver_key: number }>(rows: Listed[]): Map<number, Listed> =>
  indexBy(rows, ({ driver_key }) => driver_key);

function analyseRace(drives: readonly Drive[], rowsOf: RowsOf, lookups: Lookups): Derived {
  const officialLaps = matchOfficialLaps(drives, rowsOf(factRaceLap));
  fillFromOfficialLaps(drives, officialLaps, lookups);
  markStoppages(drives, lookups);
  writeStops(drives, lookups);

  const field = fieldOf(drives, officialLaps, lookups);
  const gaps = drives.map((drive, at) => gapsOf(drive, field[at]!));
  drives.forEach((drive, driver) =>
    drive.laps.forEach((lap, at) => {
      const { toLeaderMs, aheadMs } = gaps[driver]![at]!;
      lap.gap_to_leader_ms = toLeaderMs;
      lap.gap_ahead_ms = aheadMs;
    }),
  );
  const model = writeRacePace(drives, gaps, lookups);
  const usualPitMs = usualPitTimeMs(drives);
  const strategies = drives.map((drive) => strategyOf(drive, usualPitMs, lookups));
  const official = byDriver(rowsOf(factResult));
  const standings = raceStandings(field, official);
  const stints = stintRows(drives, strategies, gaps, lookups, model);
  return [
    [factStint, stints],
    [factDrive, driveRows(drives, { standings, official }, lookups, { strategies, model })],
    ...(model ? modelRows(drives, stints, model, lookups) : []),
  ];
}

function analyseTimed(drives: readonly Drive[], rowsOf: RowsOf, lookups: Lookups): Derived {
  const official = byDriver(rowsOf(factQualifying));
  applyOfficialTimes(drives, official, lookups);
  writeTimedPace(drives, lookups);
  const standings = timedStandings(drives, official, lookups);
  return [[factDrive, driveRows(drives, { standings, official }, lookups)]];
}

function analyseLaps(rowsOf: RowsOf, lookups: Lookups): Derived {
  const laps = rowsOf(factLap);
  laps.forEach(reset);
  for (const lap of laps) lap.pirelli_compound = lookups.compoundOf(lap.tyre_key);
  const drives = drivesOf(laps, lookups);
  return (isRace(lookups.kind) ? analyseRace : analyseTimed)(drives, rowsOf, lookups);
}

/** In the order in which they run, so one may read what an earlier one derives. */
export const ANALYSES: Analysis[] = [
  {
    completes: factLap,
    derives: [factStint, factDrive, factRaceModel, factTyreModel],
    run: analyseLaps,
  },
  {
    completes: factRaceLap,
    derives: [],
    run(rowsOf) {
      analyseRaceLaps(rowsOf(factRaceLap));
      return [];
    },
  },
  { derives: [factPenalty], run: derivePenalties },
  { derives: [factNeutralisation, factNeutralisedCar], run: deriveNeutralisations },
  { derives: [factOvertake], run: deriveOvertakes },
];

/** The facts that an analysis also reads where a session has them, going by the declarations. */
export function extrasOf({ completes, derives }: Analysis): Fact[] {
  return unique([completes, ...derives].flatMap((fact) => fact?.lifetime.completedFrom ?? []));
}

/** The facts without which an analysis has nothing to do. */
export function inputsOf({ completes, derives }: Analysis): Fact[] {
  return unique([...(completes ? [completes] : []), ...derives.flatMap(parentsOf)]);
}
