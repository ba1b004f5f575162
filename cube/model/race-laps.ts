import { is } from '../../schema/condition.ts';
import { factRaceLap } from '../../schema/tables/history-facts.ts';
import { attribute, average, count, each, statisticsOf, total } from './declare.ts';
import { STATISTICS, type Cube } from './model.ts';
import {
  COVERAGE,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  WHO_AND_WHEN,
  WITHOUT_STOPPAGES,
} from './shared.ts';

export const raceLaps: Cube = {
  name: 'race_laps',
  title: 'Race laps',
  description:
    'The official time and position of every lap of a Grand Prix since 1996, not cleaned.',
  fact: factRaceLap,
  reach: { rows: 'official laps', kinds: ['race'], since: COVERAGE.laps.since },
  dimensions: {
    ...SHARED_DIMENSIONS,
    lap_number: attribute('Lap', factRaceLap, 'lap_number'),
    position: attribute('Position', factRaceLap, 'position'),
    is_stoppage: attribute('Red-flag wait', factRaceLap, 'is_stoppage'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    ...each(
      {
        lap_count: count('Laps', 'Number of laps.'),
        laps_led: count('Laps led', 'Laps ended in the lead.', is('position', 1)),
        positions_gained: total(
          'Places won',
          'Places won between laps, pit stops included.',
          factRaceLap,
          'positions_gained',
        ),
        positions_lost: total(
          'Places lost',
          'Places lost between laps.',
          factRaceLap,
          'positions_lost',
        ),
      },
      { coverage: COVERAGE.laps },
    ),
    ...statisticsOf(factRaceLap)(
      'lap_time',
      'Lap time',
      'lap_time_ms',
      STATISTICS,
      WITHOUT_STOPPAGES,
    ),
    gap_to_leader: average(
      'Gap to the leader',
      'Mean gap at the end of a lap.',
      factRaceLap,
      'gap_to_leader_ms',
    ),
    ...statisticsOf(factRaceLap)('field_gap', 'Gap to the field', 'field_gap_ms', [
      'avg',
      'median',
    ]),
    ...statisticsOf(factRaceLap)('position', 'Position', 'position', ['avg', 'min', 'max']),
  },
  absences: [{ filter: 'lap_count>=', saying: 'Too few laps were driven.' }],
  detail: {
    dimensions: [...WHO_AND_WHEN, 'lap_number', 'position'],
    values: { lap_time: 'lap_time_max' },
  },
};
