import { FIRST_SEASON, FIRST_SEASON_OF_CONSTRUCTORS } from '../../racing/sessions.ts';
import { is } from '../../schema/condition.ts';
import { factStanding } from '../../schema/tables/history-facts.ts';
import { attribute, count, different, statisticsOf, total } from './declare.ts';
import type { Cube } from './model.ts';
import { SHARED_DIMENSIONS, SHARED_HIERARCHIES } from './shared.ts';

const DRIVERS = is('championship', 'drivers');
const CONSTRUCTORS = is('championship', 'constructors');

export const standings: Cube = {
  name: 'standings',
  title: 'Standings',
  description:
    "Both championships' tables after every Grand Prix. Each has its own measures, so that no sum takes in both, or the same points twice.",
  fact: factStanding,
  reach: { rows: 'standings', kinds: ['race'], since: FIRST_SEASON },
  dimensions: {
    ...SHARED_DIMENSIONS,
    championship: attribute('Championship', factStanding, 'championship'),
    position: attribute('Position', factStanding, 'position'),
    is_latest: attribute('Latest table', factStanding, 'is_latest'),
    source: attribute('Source', factStanding, 'source'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    driver_points: total(
      "Drivers' points",
      "Points that counted for the drivers' championship.",
      factStanding,
      'points_added',
      DRIVERS,
    ),
    constructor_points: total(
      "Constructors' points",
      "Points that counted for the constructors' championship.",
      factStanding,
      'points_added',
      CONSTRUCTORS,
    ),
    driver_titles: count(
      "Drivers' titles",
      "Drivers' championships won.",
      DRIVERS,
      is('is_champion'),
    ),
    constructor_titles: count(
      "Constructors' titles",
      "Constructors' championships won.",
      CONSTRUCTORS,
      is('is_champion'),
    ),
    leaders: different(
      'Leaders',
      "Different drivers who led the drivers' championship.",
      'driver_key',
      DRIVERS,
      is('position', 1),
    ),
    standing_count: count('Standings', 'Number of rows of the tables.'),
    ...statisticsOf(factStanding)('points_to_date', 'Points to date', 'points_to_date', ['max']),
    ...statisticsOf(factStanding)('wins_to_date', 'Wins to date', 'wins_to_date', ['max']),
    ...statisticsOf(factStanding)('position', 'Position', 'position', ['min', 'max']),
  },
  absences: [
    {
      filter: 'championship=constructors',
      before: FIRST_SEASON_OF_CONSTRUCTORS,
      saying: `The constructors' championship began in ${FIRST_SEASON_OF_CONSTRUCTORS}.`,
    },
  ],
  pitfalls: [
    {
      measures: ['driver_points', 'constructor_points'],
      dimensions: ['is_latest', 'position', 'round'],
      warning:
        'driver_points and constructor_points add up only what was scored in the chosen races. For a table, use points_to_date_max, with championship=drivers or championship=constructors.',
    },
  ],
  detail: {
    dimensions: ['season', 'grand_prix', 'championship', 'position', 'driver', 'team'],
    values: { points: 'points_to_date_max', wins: 'wins_to_date_max' },
  },
};
