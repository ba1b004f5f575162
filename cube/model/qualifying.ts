import { atMost, is } from '../../schema/condition.ts';
import { factQualifying } from '../../schema/tables/history-facts.ts';
import { attribute, average, count, NO_SUM, statisticsOf } from './declare.ts';
import type { Cube } from './model.ts';
import { duels, SHARED_DIMENSIONS, SHARED_HIERARCHIES, WHO_AND_WHEN } from './shared.ts';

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
    q1_gap: average('Gap in Q1', 'Mean gap to the quickest in Q1.', factQualifying, 'q1_gap_ms'),
    q2_gap: average('Gap in Q2', 'Mean gap to the quickest in Q2.', factQualifying, 'q2_gap_ms'),
    q3_gap: average('Gap in Q3', 'Mean gap to pole.', factQualifying, 'q3_gap_ms'),
    pace_gap_pct: average(
      'Pace gap',
      "Against the median driver, allowing for the track's change from part to part; negative is quicker. It can be averaged over any circuits.",
      factQualifying,
      'pace_gap_pct',
    ),
    ...duels('Sessions'),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'position'],
    values: { q1: 'q1_avg', q2: 'q2_avg', q3: 'q3_avg' },
  },
};
