import { fact } from '../fact.ts';
import {
  added,
  double,
  flag,
  foreignKey,
  integer,
  optional,
  smallint,
  text,
  type Column,
} from '../table.ts';
import { factQualifying, factRaceLap } from './history-facts.ts';
import {
  dimFormat,
  dimLapDeleted,
  dimLapNumber,
  dimPitStop,
  dimTrackStatus,
  dimTyre,
  dimWeather,
} from './lap-dimensions.ts';
import { dimDriver, dimGrandPrix, dimSchedule, dimSession, dimTeam } from './shared-dimensions.ts';
import { stopKind } from './stop-kind.ts';

/** A lap gets the first of these kinds that applies. */
const LAP_KINDS = [
  'no_time',
  'start',
  'pit_in',
  'pit_out',
  'flag',
  'restart',
  'slow',
  'clean',
] as const;

export type LapKind = (typeof LAP_KINDS)[number];

/** Each basis for a session's pace, with the reason why the pace model could not be used. */
export const PACE_BASES = {
  model: null,
  best_lap: 'in qualifying and practice, fuel loads are unknown',
  wet: 'in a wet or drying race, the track changes more than tyres and fuel do',
  no_tyres: 'the laps have no compounds or stints',
  few_laps: 'the race has too few clean laps to fit',
  no_gaps:
    'without the gaps between cars, traffic cannot be taken out. The clock gives them, which "f1dw update --refresh" writes for a fetched session. So do the official laps of a Grand Prix, from "f1dw update history"',
};

export type PaceBasis = keyof typeof PACE_BASES;

export const paceBasis = text<PaceBasis>(
  'What pace rests on: model, or no_gaps where that lacks the traffic; best_lap, outside races; or laps of one number, because of wet, no_tyres or few_laps.',
  10,
);

/** A longer stay in the pit lane is a red flag or a visit to the garage, not a pit stop. */
export const LONGEST_PIT_STOP_MS = 120_000;

/** What is read from files, but came after the hashes that warehouses keep of their laps. */
export const LATER_READINGS = [
  'start_clock_ms',
  'air_temp_c',
  'humidity_pct',
  'wind_speed_mps',
  'wind_direction_deg',
  'stationary_time_ms',
] as const;

export const pirelliCompound = added(
  12,
  text(
    "The compound behind the tyre's name: C1, the hardest, to C6, or in 2018 the name itself. A compound can change between seasons.",
  ),
);

const time = (description: string): Column<number | null> => optional(integer(description, 'ms'));
const speed = (description: string): Column<number | null> => optional(double(description, 'km/h'));
const filled = (what: string): Column<boolean> => flag(`Whether a rule supplied ${what}.`);

export const factLap = fact({
  name: 'fact_lap',
  since: 1,
  family: 'timed',
  lifetime: { loadedFrom: ['laps'], completedFrom: [factRaceLap, factQualifying] },
  grain: 'One row per session, driver and lap number.',
  key: ['session_key', 'driver_key', 'lap_number_key'],
  columns: {
    session_key: foreignKey(dimSession, 'The session.'),
    driver_key: foreignKey(dimDriver, 'The driver.'),
    lap_number_key: foreignKey(dimLapNumber, 'The lap number.'),
    team_key: foreignKey(dimTeam, "The driver's team in this session."),
    grand_prix_key: foreignKey(dimGrandPrix, 'The Grand Prix.'),
    schedule_key: foreignKey(dimSchedule, "The session's local date."),
    format_key: foreignKey(dimFormat, "The weekend's format."),
    tyre_key: foreignKey(dimTyre, 'The compound.'),
    weather_key: foreignKey(dimWeather, 'Dry or rain.'),
    track_status_key: foreignKey(dimTrackStatus, 'The gravest status that the lap met.'),
    pit_stop_key: foreignKey(dimPitStop, 'Whether the lap ended in the pit lane.'),
    lap_deleted_key: foreignKey(dimLapDeleted, 'Whether its time was deleted.'),

    lap_time_ms: time('Lap time.'),
    sector1_ms: time('Time of sector 1.'),
    sector2_ms: time('Time of sector 2.'),
    sector3_ms: time('Time of sector 3.'),
    speed_s1_kph: speed('Speed trap in sector 1.'),
    speed_s2_kph: speed('Speed trap in sector 2.'),
    speed_fl_kph: speed('Speed trap at the finish line.'),
    speed_ls_kph: speed('Speed trap on the longest straight.'),
    avg_speed_kph: speed('Mean of the speed samples.'),
    avg_rpm: optional(double('Mean engine speed.', 'rpm')),
    avg_gear: optional(double('Mean gear.')),
    brake_pct: optional(double('Share of the lap on the brakes.', '%')),
    drs_pct: optional(
      double('Share of the lap with DRS open. NULL from 2026, which has no DRS.', '%'),
    ),
    teammate_lap_delta_ms: time(
      "Lap time minus the teammate's on the same lap; negative is quicker.",
    ),
    teammate_sector1_delta_ms: time("Sector 1 minus the teammate's."),
    teammate_sector2_delta_ms: time("Sector 2 minus the teammate's."),
    teammate_sector3_delta_ms: time("Sector 3 minus the teammate's."),
    pit_time_ms: time(
      'Time in the pit lane, on the lap that entered it. Over 120 s it is no pit stop.',
    ),
    tyre_life_laps: optional(smallint('Age of the tyres at the end of the lap.', 'laps')),
    track_temp_c: optional(double('Track temperature.', '°C')),
    stint: optional(smallint("Number of the driver's stint, from 1.")),
    position: optional(smallint('Position at the end of the lap, in races and sprints.')),
    qualifying_part: optional(smallint('1, 2 or 3 for Q1 to Q3.')),

    lap_kind: text<LapKind>(`The first that applies of ${LAP_KINDS.join(', ')}.`, 10),
    is_complete: flag(
      'Whether the lap has its time, three sectors and four traps, after the rules. OpenF1 has three traps.',
    ),
    is_clean_for_both: flag(
      "Whether this lap and the teammate's of the same number are both clean.",
    ),
    is_lap_time_filled: filled('the lap time'),
    is_sector1_filled: filled('sector 1'),
    is_sector2_filled: filled('sector 2'),
    is_sector3_filled: filled('sector 3'),
    is_speed_s1_filled: filled('the trap in sector 1'),
    is_speed_s2_filled: filled('the trap in sector 2'),
    is_speed_fl_filled: filled('the trap at the finish line'),
    is_speed_ls_filled: filled('the trap on the longest straight'),
    is_stint_filled: filled('the stint'),
    is_stop: added(
      4,
      flag(
        'Whether it ended in a pit stop, timed or not. A retirement, a red flag or a stay over 120 s is none.',
      ),
    ),
    is_stoppage: added(
      6,
      flag('Whether its time includes standing under a red flag. If so, it enters no mean.'),
    ),
    is_long_run: added(
      6,
      flag('In practice, whether it is one of five or more steady laps, well off the best.'),
    ),
    pace_basis: added(6, paceBasis),
    corrected_lap_ms: added(
      6,
      time("A clean lap's time at mid-race fuel, on the field's average tyres, in free air."),
    ),
    pace_gap_pct: added(
      6,
      double(
        "Against the session's median driver; negative is quicker. Outside races, on the best lap only.",
        '%',
      ),
    ),
    tyre_wear_ms: added(
      6,
      double("On a clean lap, its stint's loss with each lap of tyre age, without fuel.", 'ms'),
    ),
    tyre_effect_ms: added(
      6,
      time(
        "On a clean lap, what its tyres cost against the field's average ones: its time less driver, fuel and traffic.",
      ),
    ),
    traffic_loss_ms: added(6, time('On a clean lap, the time lost to the car ahead on the road.')),
    pit_loss_ms: added(
      6,
      time('On an in-lap on a clear track, the time that it and the out-lap lost to the stop.'),
    ),
    gap_to_leader_ms: added(
      6,
      time(
        "To the leader, at the end of the lap. Outside races, on a driver's best lap of a part: to the quickest.",
      ),
    ),
    gap_ahead_ms: added(6, time('To the car one place ahead, at the end of the lap.')),
    start_of_day_ms: added(
      9,
      time('When it began, since midnight UTC, if its file dates each lap.'),
    ),
    stop_kind: stopKind,
    is_lap_time_official: added(11, flag('Whether its time is filled from the official laps.')),
    is_position_official: added(11, flag('Whether its position is filled from the official laps.')),
    is_part_official: added(11, flag('Whether its qualifying part is told by the official times.')),
    is_voided: added(
      11,
      flag(
        "In qualifying, whether it is quicker than the driver's official best, so did not count.",
      ),
    ),
    start_clock_ms: added(
      11,
      time("When it began on the session's clock, if its file has that and no dates."),
    ),
    air_temp_c: added(12, double('Air temperature.', '°C')),
    humidity_pct: added(12, double('Relative humidity.', '%')),
    wind_speed_mps: added(12, double('Wind speed.', 'm/s')),
    wind_direction_deg: added(12, smallint("The wind's direction, clockwise from north.", '°')),
    stationary_time_ms: added(12, time('On an in-lap, the time that the car stood in its box.')),
    pirelli_compound: pirelliCompound,
  },
});
