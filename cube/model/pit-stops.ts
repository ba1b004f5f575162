import { factPitStop } from '../../schema/tables/history-facts.ts';
import { attribute, count, each, statisticsOf } from './declare.ts';
import { STATISTICS, type Cube } from './model.ts';
import {
  COVERAGE,
  PIT_STOPS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  WHO_AND_WHEN,
} from './shared.ts';

export const pitStops: Cube = {
  name: 'pit_stops',
  title: 'Pit stops',
  description: 'Every stop in a Grand Prix since 2011 or, with F1DB, since 1994.',
  fact: factPitStop,
  reach: { rows: 'pit stops', kinds: ['race'], since: COVERAGE.pitStops.since },
  dimensions: {
    ...SHARED_DIMENSIONS,
    stop_number: attribute('Stop', factPitStop, 'stop_number'),
    lap_number: attribute('Lap', factPitStop, 'lap_number'),
    stop_kind: attribute('Kind of stop', factPitStop, 'stop_kind'),
    source: attribute('Source', factPitStop, 'source'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    ...each(
      {
        stop_count: count('Stays in the pit lane', 'Every recorded visit, of whatever stop_kind.'),
        pit_stop_count: count(
          'Pit stops',
          `Number of pit stops. ${PIT_STOPS.saying}`,
          ...PIT_STOPS.where,
        ),
      },
      { coverage: COVERAGE.pitStops },
    ),
    ...statisticsOf(factPitStop)('pit_time', 'Pit-lane time', 'pit_time_ms', STATISTICS, PIT_STOPS),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'stop_number', 'lap_number'],
    values: { pit_time: 'pit_time_avg' },
  },
};
