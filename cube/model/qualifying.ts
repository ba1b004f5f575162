import { FIRST_SEASON } from '../../racing/sessions.ts';
import { atMost, is } from '../../schema/condition.ts';
import { factQualifying } from '../../schema/tables/history-facts.ts';
import { attribute, average, count, each, NO_SUM, statisticsOf } from './declare.ts';
import type { Cube } from './model.ts';
import {
  COVERAGE,
  duels,
  entryDimensions,
  MAKERS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  WHO_AND_WHEN,
} from './shared.ts';

const ofQualifying = statisticsOf(factQualifying);

const RUINED_LAPS = {
  pooling: 'date',
  warning:
    'This pools sessions, so one ruined lap or a shower between parts can decide the gap to pole. Use qualifying_gap_pct.',
};

export const qualifying: Cube = {
  name: 'qualifying',
  title: 'Qualifying',
  description:
    'Qualifying results: from 1950 with F1DB; else in part from 1994, and in full from 2003.',
  fact: factQualifying,
  reach: { rows: 'qualifying results', kinds: ['qualifying'], since: FIRST_SEASON },
  recorded: [
    MAKERS,
    {
      what: 'timing of Q2 or Q3',
      columns: ['q2_ms', 'q3_ms', 'q2_gap_ms', 'q3_gap_ms'],
      isOfSomeRows: true,
      era: { first: 2006, saying: 'Qualifying has had three parts since 2006.' },
      isOfHistory: true,
    },
  ],
  dimensions: {
    ...SHARED_DIMENSIONS,
    position: attribute('Position', factQualifying, 'position'),
    position_order: attribute('Order', factQualifying, 'position_order'),
    unclassified_as: attribute('Unclassified as', factQualifying, 'unclassified_as'),
    ...entryDimensions(factQualifying),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    ...each(
      {
        qualifying_count: count('Entries', 'Number of qualifying results.'),
        firsts: count(
          'First places',
          'Times fastest in qualifying, before any grid penalty.',
          is('position', 1),
        ),
        top_tens: count('Top tens', 'Times among the ten fastest.', atMost('position', 10)),
        ...ofQualifying('position', 'Position', 'position', NO_SUM),
        ...duels('Sessions'),
      },
      { coverage: COVERAGE.qualifying },
    ),
    ...ofQualifying('q1', 'Q1', 'q1_ms', ['avg', 'min']),
    ...ofQualifying('q2', 'Q2', 'q2_ms', ['avg', 'min']),
    ...ofQualifying('q3', 'Q3', 'q3_ms', ['avg', 'min']),
    ...ofQualifying('best', 'Best lap', 'best_ms', ['avg', 'min']),
    q1_gap: average(
      'Gap in Q1',
      'Mean gap to the quickest classified car in Q1.',
      factQualifying,
      'q1_gap_ms',
    ),
    q2_gap: average(
      'Gap in Q2',
      'Mean gap to the quickest classified car in Q2.',
      factQualifying,
      'q2_gap_ms',
    ),
    q3_gap: average(
      'Gap in Q3',
      'Mean gap to the quickest classified car in Q3.',
      factQualifying,
      'q3_gap_ms',
    ),
    pace_gap_pct: average(
      'Pace gap',
      "Against the median driver, allowing for the track's change from part to part; negative is quicker. It can be averaged over any circuits.",
      factQualifying,
      'pace_gap_pct',
    ),
    gap_to_pole: average(
      'Gap to pole',
      "Mean gap from the time for first place to the driver's in the last part that has one. Rain between parts can make it negative; qualifying_gap_pct allows for that.",
      factQualifying,
      'gap_to_pole_ms',
      { caveat: RUINED_LAPS },
    ),
    gap_to_pole_pct: average(
      'Gap to pole in percent',
      'The same as a share of that time. Over several sessions, use qualifying_gap_pct.',
      factQualifying,
      'gap_to_pole_pct',
      { caveat: RUINED_LAPS },
    ),
    qualifying_gap_pct: average(
      'Qualifying gap',
      'Mean gap to pole, like for like. A ruined lap does not move it, so it can be averaged over a season.',
      factQualifying,
      'qualifying_gap_pct',
    ),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'position'],
    values: { q1: 'q1_avg', q2: 'q2_avg', q3: 'q3_avg' },
  },
};
