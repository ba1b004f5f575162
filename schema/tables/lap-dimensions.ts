// The circumstances of a lap.
import { flag, integer, optional, smallint, table, text } from '../table.ts';

export const dimFormat = table({
  name: 'dim_format',
  since: 1,
  grain: 'One row per format of weekend.',
  key: ['format_key'],
  columns: {
    format_key: integer('Key.'),
    name: text('conventional, sprint, testing or Unknown.', 20),
  },
});

export const dimLapNumber = table({
  name: 'dim_lap_number',
  since: 1,
  grain: 'One row per lap number, from 1 to the highest loaded.',
  key: ['lap_number_key'],
  columns: {
    lap_number_key: integer('Key; equal to the lap number.'),
    lap_number: smallint('Lap number.'),
  },
});

export const dimTyre = table({
  name: 'dim_tyre',
  since: 1,
  grain: 'One row per compound, and `Unknown`.',
  key: ['tyre_key'],
  columns: {
    tyre_key: integer('Key.'),
    compound: text('Compound as the source spells it, in capitals.'),
    type: optional(text<'slick' | 'wet'>('slick, or wet for intermediates and full wets.', 20)),
  },
});

export const dimWeather = table({
  name: 'dim_weather',
  since: 1,
  grain: 'One row per state of the weather.',
  key: ['weather_key'],
  columns: {
    weather_key: integer('Key.'),
    name: text('Dry, Rain or Unknown.', 20),
  },
});

export const dimTrackStatus = table({
  name: 'dim_track_status',
  since: 1,
  grain: 'One row per track status.',
  key: ['track_status_key'],
  columns: {
    track_status_key: integer("F1's own code: 1, 2, 4, 5, 6 or 7; 0 is unknown."),
    name: text('Clear, Yellow, Safety car, Red, VSC, VSC ending or Unknown.', 20),
  },
});

export const dimPitStop = table({
  name: 'dim_pit_stop',
  since: 1,
  grain: 'One row per answer to: did the lap end in the pit lane?',
  key: ['pit_stop_key'],
  columns: {
    pit_stop_key: integer('Key.'),
    name: text('Pit stop, No stop or Unknown.', 20),
    is_pit_stop: optional(flag('Whether the lap ended in the pit lane.')),
  },
});

export const dimLapDeleted = table({
  name: 'dim_lap_deleted',
  since: 1,
  grain: "One row per verdict of race control on a lap's time, and reason.",
  key: ['lap_deleted_key'],
  columns: {
    lap_deleted_key: integer('Key.'),
    name: text('Deleted, Kept or Unknown.', 20),
    is_deleted: optional(flag('Whether the time was deleted.')),
    reason: text('The corner, as TURN 10, or N/A.', 20),
  },
});
