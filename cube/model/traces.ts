import { is } from '../../schema/condition.ts';
import { factTrace } from '../../schema/tables/trace-facts.ts';
import { attribute, count, statisticsOf } from './declare.ts';
import type { Cube } from './model.ts';
import {
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  TRACED,
  tracedLapDimensions,
  WHO_AND_WHEN,
} from './shared.ts';

const ofTraces = statisticsOf(factTrace);

export const traces: Cube = {
  name: 'traces',
  title: 'Traces',
  description: 'Every lap whose telemetry is loaded, and why it has no trace if it has none.',
  fact: factTrace,
  reach: { ...TRACED, rows: 'traces' },
  dimensions: {
    ...SHARED_DIMENSIONS,
    ...tracedLapDimensions(factTrace),
    deleted: attribute('Deleted', factTrace, 'is_deleted'),
    missing_reason: attribute('Why there is no trace', factTrace, 'missing_reason'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    lap_count: count('Laps', 'Number of laps.'),
    trace_count: count('Traces', 'Those that have a trace.', is('missing_reason', null)),
    ...ofTraces('lap_time', 'Lap time', 'lap_time_ms', ['min']),
    ...ofTraces('length', 'Distance', 'length_m', ['avg']),
    ...ofTraces('low_speed', 'Lowest speed', 'min_speed_kph', ['avg', 'min']),
    ...ofTraces('top_speed', 'Top speed', 'max_speed_kph', ['avg', 'max']),
    ...ofTraces('hole_time', 'Time in holes', 'hole_ms', ['sum']),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'lap_number', 'missing_reason'],
    values: { lap_time: 'lap_time_min', length: 'length_avg', top_speed: 'top_speed_max' },
  },
};
