import { CORNER_CLASS_NAMES } from '../../racing/corners.ts';
import { factCorner } from '../../schema/tables/trace-facts.ts';
import { attribute, average, count, each, statisticsOf } from './declare.ts';
import type { Cube } from './model.ts';
import {
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  TRACED,
  tracedLapDimensions,
  WHO_AND_WHEN,
} from './shared.ts';

const ofCorners = statisticsOf(factCorner);

/** The names that fans use for the classes of corner. */
const OTHER_NAMES: Record<string, string> = { slow: 'low', fast: 'high' };

const BY_SPEED = CORNER_CLASS_NAMES.map((name, rank) => `WHEN '${name}' THEN ${rank}`).join(' ');

export const corners: Cube = {
  name: 'corners',
  title: 'Corners',
  description:
    'How each traced lap that was driven at pace took each corner. The corners are found from speeds, and their numbers are not the official ones.',
  fact: factCorner,
  reach: {
    ...TRACED,
    rows: 'traced corners',
    lacks: 'Corners need whole traces of laps at pace, and some of the sessions have none.',
  },
  unmixable: 'session',
  dimensions: {
    ...SHARED_DIMENSIONS,
    corner: attribute('Corner', factCorner, 'corner'),
    corner_class: attribute('Corner class', factCorner, 'corner_class', {
      sortBy: { table: factCorner, sql: (fact) => `CASE ${fact}.corner_class ${BY_SPEED} END` },
      isCalled: (member, text) =>
        member ===
        text
          .toLowerCase()
          .replace(/slow|fast/, (word) => OTHER_NAMES[word] ?? word)
          .replace(/[ -]/, '_'),
    }),
    apex_distance: attribute('Apex at', factCorner, 'apex_m'),
    ...tracedLapDimensions(factCorner),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    corner_count: count('Corners', 'Number of times that a corner was taken.'),
    time_lost: average(
      'Time lost',
      "Mean time lost in a corner to the session's quickest traced lap; negative is quicker. It can be averaged over circuits.",
      factCorner,
      'time_lost_ms',
      { format: 'gap', isOfCircuit: false },
    ),
    ...ofCorners('entry_speed', 'Entry speed', 'entry_speed_kph', ['avg', 'max']),
    ...ofCorners('apex_speed', 'Apex speed', 'apex_speed_kph', ['avg', 'min', 'max']),
    ...ofCorners('exit_speed', 'Exit speed', 'exit_speed_kph', ['avg', 'max']),
    ...each(ofCorners('braking_point', 'Braking point', 'braking_m', ['avg', 'min']), {
      isOfCircuit: true,
    }),
    ...ofCorners('corner_time', 'Time in the corner', 'time_ms', ['avg', 'min']),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'lap_number', 'corner', 'corner_class'],
    values: {
      entry_speed: 'entry_speed_avg',
      apex_speed: 'apex_speed_avg',
      exit_speed: 'exit_speed_avg',
      braking_point: 'braking_point_avg',
      corner_time: 'corner_time_avg',
      time_lost: 'time_lost',
    },
  },
};
