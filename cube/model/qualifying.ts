import { atMost, is } from '../../schema/condition.ts';
import { factQualifying } from '../../schema/tables/history-facts.ts';
import { attribute, count, NO_SUM, statisticsOf } from './declare.ts';
import type { Cube } from './model.ts';
import { SHARED_DIMENSIONS, SHARED_HIERARCHIES, WHO_AND_WHEN } from './shared.ts';

const ofQualifying = statisticsOf(factQualifying);

export const qualifying: Cube = {
  name: 'qualifying',
  title: 'Qualifying',
  description: 'Qualifying results: in part from 1994, and in full from 2003.',
  fact: factQualifying,
  dimensions: { ...SHARED_DIMENSIONS, position: attribute('Position', factQualifying, 'position') },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    qualifying_count: count('Entries', 'Number of qualifying results.'),
    firsts: count(
      'First places',
      'Times fastest in qualifying, before any grid penalty.',
      is('position', 1),
    ),
    top_tens: count('Top tens', 'Times among the ten fastest.', atMost('position', 10)),
    ...ofQualifying('position', 'Position', 'position', NO_SUM),
    ...ofQualifying('q1', 'Q1', 'q1_ms', ['avg', 'min']),
    ...ofQualifying('q2', 'Q2', 'q2_ms', ['avg', 'min']),
    ...ofQualifying('q3', 'Q3', 'q3_ms', ['avg', 'min']),
    ...ofQualifying('best', 'Best lap', 'best_ms', ['avg', 'min']),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'position'],
    values: { q1: 'q1_avg', q2: 'q2_avg', q3: 'q3_avg' },
  },
};
