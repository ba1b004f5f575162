// Telemetry: the laps that have it, their traces by distance, and the corners found in those.
import { CORNER_CLASS_NAMES, type CornerClass } from '../../racing/corners.ts';
import { fact } from '../fact.ts';
import {
  double,
  flag,
  integer,
  NAME_LENGTH,
  optional,
  smallint,
  table,
  text,
  type Column,
} from '../table.ts';
import { factLap } from './fact-lap.ts';
import { SHARED_KEYS } from './history-facts.ts';

export const TRACE_STEP_M = 5;

const { session_key, driver_key } = SHARED_KEYS;
const trace_id = integer("The lap's number or, where that is unknown, minus its time in ms.");
const speed = (description: string): Column<number | null> =>
  optional(smallint(description, 'km/h'));

const OF_LAP = {
  lap_number: optional(smallint('Number of the lap. Unknown if its laps were not loaded.')),
  is_best: optional(flag("Whether it is the driver's best lap of the session.")),
  is_dry: optional(flag('Whether it was on slicks, and without rain.')),
};

const OF_CORNER = {
  corner: smallint('Our number of the corner, from the line. It is not the official one.'),
  corner_class: text<CornerClass>(
    `${CORNER_CLASS_NAMES.join(', ')}: an apex under 100, 150 or 200 km/h, or above, on the layout's quickest dry laps.`,
    20,
  ),
  apex_m: integer("Distance of the corner's apex from the line.", 'm'),
};

export const factTrace = fact({
  name: 'fact_trace',
  since: 9,
  family: 'timed',
  lifetime: { loadedFrom: ['traces'], tiedTo: factLap },
  grain: 'One row per lap whose telemetry was loaded.',
  key: ['session_key', 'driver_key', 'trace_id'],
  columns: {
    ...SHARED_KEYS,
    trace_id,
    ...OF_LAP,
    is_clean: optional(flag('Whether it is a clean lap.')),
    is_deleted: optional(flag('Whether its time was deleted.')),
    lap_time_ms: integer('Lap time.', 'ms'),
    sector1_ms: optional(integer('Sector 1.', 'ms')),
    sector2_ms: optional(integer('Sector 2.', 'ms')),
    length_m: optional(double('The distance that its speeds add up to.', 'm')),
    min_speed_kph: speed('Its lowest measured speed.'),
    max_speed_kph: speed('Its highest measured speed.'),
    hole_ms: integer('How much of it lies in holes of the recording.', 'ms'),
    missing_reason: optional(text('Why it has no trace, if it has none.')),
    points_hash: text('Hash of its points.', 40),
  },
});

export const factTracePoint = fact({
  name: 'fact_trace_point',
  since: 9,
  family: 'timed',
  lifetime: { partOf: factTrace },
  grain: `One row per traced lap and ${TRACE_STEP_M} m of it, and one for the finish.`,
  key: ['session_key', 'driver_key', 'trace_id', 'distance_m'],
  columns: {
    session_key,
    driver_key,
    trace_id,
    distance_m: integer("From the line, by the lap's own speeds.", 'm'),
    time_ms: integer('Since the start of the lap. In a hole, it is an estimate.', 'ms'),
    is_hole: flag('Whether the recording has a hole here. Then the channels are unknown.'),
    speed_kph: speed('Speed.'),
    throttle_pct: optional(smallint('Throttle.', '%')),
    is_braking: optional(flag('Whether the brake is on.')),
    gear: optional(smallint('Gear.')),
    rpm: optional(smallint('Engine speed.', 'rpm')),
    is_drs_open: optional(flag('Whether DRS is open.')),
    x_dm: optional(integer("Position, in the frame of the lap's source.", 'dm')),
    y_dm: optional(integer('Position.', 'dm')),
  },
});

export const factCorner = fact({
  name: 'fact_corner',
  since: 9,
  family: 'timed',
  lifetime: { derivedFrom: [factTracePoint] },
  grain: 'One row per traced lap that was driven at pace, and corner.',
  key: ['session_key', 'driver_key', 'trace_id', 'corner'],
  columns: {
    ...SHARED_KEYS,
    trace_id,
    ...OF_CORNER,
    ...OF_LAP,
    entry_speed_kph: speed("Speed where the corner's stretch begins."),
    apex_speed_kph: speed('The lowest speed near its apex.'),
    exit_speed_kph: speed('Speed where its stretch ends.'),
    braking_m: optional(integer('How far before the apex the brake went on, if it did.', 'm')),
    time_ms: integer('Time in the stretch.', 'ms'),
    time_lost_ms: integer("That, minus the time there of the session's quickest lap.", 'ms'),
  },
});

export const layoutCorner = table({
  name: 'layout_corner',
  since: 9,
  grain: 'One row per traced circuit layout and corner.',
  key: ['layout', 'corner'],
  columns: {
    layout: text("The session's layout or, where that is unknown, its circuit.", NAME_LENGTH),
    ...OF_CORNER,
    from_m: integer('Where its stretch begins.', 'm'),
    to_m: integer('Where it ends.', 'm'),
    apex_speed_kph: smallint('The apex speed that it is classed by.', 'km/h'),
    time_pct: double("The stretch's share of the lap time.", '%'),
    lap_length_m: integer('Length of the lap on which these distances lie.', 'm'),
  },
});
