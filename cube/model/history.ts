// The cubes over the results since 1950.
import { above, atMost, is, type Condition } from '../../schema/condition.ts';
import type { Table } from '../../schema/table.ts';
import {
  factPitStop,
  factQualifying,
  factRaceLap,
  factResult,
  factStanding,
} from '../../schema/tables/history-facts.ts';
import { attribute, NO_SUM, shownAs, statisticsOf } from './declare.ts';
import { STATISTICS, type Cube, type Measure } from './model.ts';
import { PIT_STOPS, SHARED_DIMENSIONS, SHARED_HIERARCHIES } from './shared.ts';

function count(title: string, description: string, ...where: Condition[]): Measure {
  return {
    title,
    description,
    unit: 'count',
    aggregate: 'count',
    where: where.length > 0 ? where : undefined,
  };
}

/** Counting what is different keeps a shared car, or a driver in two cars, from counting twice. */
function different(
  title: string,
  description: string,
  column: string,
  ...where: Condition[]
): Measure {
  return {
    title,
    description,
    unit: 'count',
    aggregate: 'distinct',
    column,
    where: where.length > 0 ? where : undefined,
  };
}

/** Unknown, not 0, where no row has a record. */
function total(
  title: string,
  description: string,
  fact: Table,
  column: string,
  ...where: Condition[]
): Measure {
  return {
    title,
    description,
    ...shownAs(fact, column),
    aggregate: 'sum',
    column,
    where: where.length > 0 ? where : undefined,
  };
}

const WHO_AND_WHEN = ['season', 'grand_prix', 'driver', 'team'];

const GRAND_PRIX = is('is_grand_prix');
const STARTED = [GRAND_PRIX, is('is_start')];
const WON = [GRAND_PRIX, is('position', 1)];
const GRANDS_PRIX_ONLY = { where: [GRAND_PRIX], saying: 'Without sprints.' };
const ofResults = statisticsOf(factResult);

export const results: Cube = {
  name: 'results',
  title: 'Results',
  description:
    'The result of every race and sprint since 1950. Points include sprints; starts, wins, podiums and the like do not.',
  fact: factResult,
  dimensions: {
    ...SHARED_DIMENSIONS,
    grid: attribute('Grid', factResult, 'grid'),
    position: attribute('Position', factResult, 'position'),
    status: attribute('Status', factResult, 'status'),
    outcome: attribute('Outcome', factResult, 'outcome'),
  },
  hierarchies: {
    ...SHARED_HIERARCHIES,
    ending: {
      title: 'Ending',
      description: 'From the outcome to its cause.',
      levels: ['outcome', 'status'],
    },
  },
  measures: {
    points: total(
      'Points',
      'Points scored in races and sprints, whether or not they counted for the championship.',
      factResult,
      'points',
    ),
    wins: different('Wins', 'Grands Prix won.', 'session_key', ...WON),
    podiums: different('Podiums', 'Places on the podium of a Grand Prix.', 'podium_id'),
    poles: different(
      'Poles',
      'Grands Prix with first place on the grid.',
      'session_key',
      GRAND_PRIX,
      is('grid', 1),
    ),
    fastest_laps: total(
      'Fastest laps',
      'Fastest laps of a Grand Prix. Recorded from 2004.',
      factResult,
      'fastest_laps',
      GRAND_PRIX,
    ),
    sprint_wins: different(
      'Sprint wins',
      'Sprints won.',
      'session_key',
      is('is_grand_prix', false),
      is('position', 1),
    ),
    result_count: count('Results', 'Number of results, of races and sprints.'),
    races: different('Races', 'Grands Prix entered.', 'session_key', GRAND_PRIX),
    starts: different(
      'Starts',
      'Grands Prix started. For a team, a race counts once.',
      'session_key',
      ...STARTED,
    ),
    car_starts: count(
      'Car starts',
      'Starts in a Grand Prix, each car and driver by itself.',
      ...STARTED,
    ),
    starts_with_fastest_lap_record: different(
      'Starts with a record of the fastest lap',
      'The starts that fastest_laps is out of.',
      'session_key',
      ...STARTED,
      above('fastest_laps', -1),
    ),
    starts_with_lap_times: different(
      'Starts with lap times',
      'The starts that laps led are out of.',
      'session_key',
      ...STARTED,
      above('timed_laps', -1),
    ),
    races_with_laps: different(
      'Races with a timed lap',
      'The races that places won and lost are out of.',
      'session_key',
      above('timed_laps', 0),
    ),
    winners: different('Winners', 'Different drivers who won a Grand Prix.', 'driver_key', ...WON),
    retirements: count(
      'Retirements',
      'Starts in a Grand Prix that ended early, classified or not.',
      GRAND_PRIX,
      is('is_retirement'),
    ),
    mechanical_retirements: count(
      'Mechanical retirements',
      'Those recorded as a failure of the car.',
      GRAND_PRIX,
      is('outcome', 'mechanical'),
    ),
    accidents: count(
      'Accidents',
      'Those recorded as an accident, a collision or a spin.',
      GRAND_PRIX,
      is('outcome', 'accident'),
    ),
    unexplained_retirements: count(
      'Unexplained retirements',
      'Those with no recorded cause.',
      GRAND_PRIX,
      is('outcome', 'unknown_retirement'),
    ),
    laps_completed: total(
      'Laps completed',
      'Laps completed in races and sprints.',
      factResult,
      'laps',
    ),
    laps_led: total(
      'Laps led',
      'Laps ended in the lead. Recorded from 1996.',
      factResult,
      'laps_led',
    ),
    positions_gained: total(
      'Places won',
      'Places won between laps. Recorded from 1996.',
      factResult,
      'positions_gained',
    ),
    positions_lost: total(
      'Places lost',
      'Places lost between laps. Recorded from 1996.',
      factResult,
      'positions_lost',
    ),
    timed_laps: total('Timed laps', 'Laps with a recorded time.', factResult, 'timed_laps'),
    timed_laps_time: total(
      'Time of the timed laps',
      'The sum of their times.',
      factResult,
      'timed_laps_ms',
    ),
    ...ofResults('grid', 'Grid', 'grid', ['avg', 'min', 'median'], GRANDS_PRIX_ONLY),
    ...ofResults('position', 'Position', 'position', ['avg', 'min', 'median'], GRANDS_PRIX_ONLY),
    ...ofResults(
      'grid_to_finish',
      'Grid to finish',
      'grid_to_finish',
      ['avg', 'min', 'max'],
      GRANDS_PRIX_ONLY,
    ),
    ...ofResults('fastest_lap', 'Fastest lap', 'fastest_lap_ms', ['avg', 'min'], GRANDS_PRIX_ONLY),
    ...ofResults('lap_gap', 'Gap from fastest to mean lap', 'lap_gap_pct', ['avg', 'median']),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'grid', 'position', 'status'],
    values: { points: 'points', laps: 'laps_completed', laps_led: 'laps_led' },
  },
};

export const raceLaps: Cube = {
  name: 'race_laps',
  title: 'Race laps',
  description:
    'The official time and position of every lap of a Grand Prix since 1996, not cleaned.',
  fact: factRaceLap,
  dimensions: {
    ...SHARED_DIMENSIONS,
    lap_number: attribute('Lap', factRaceLap, 'lap_number'),
    position: attribute('Position', factRaceLap, 'position'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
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
    ...statisticsOf(factRaceLap)('lap_time', 'Lap time', 'lap_time_ms', STATISTICS),
    ...statisticsOf(factRaceLap)('position', 'Position', 'position', ['avg', 'min', 'max']),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'lap_number', 'position'],
    values: { lap_time: 'lap_time_avg' },
  },
};

export const pitStops: Cube = {
  name: 'pit_stops',
  title: 'Pit stops',
  description: 'Every stop in a Grand Prix since 2011.',
  fact: factPitStop,
  dimensions: {
    ...SHARED_DIMENSIONS,
    stop_number: attribute('Stop', factPitStop, 'stop_number'),
    lap_number: attribute('Lap', factPitStop, 'lap_number'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    stop_count: count('Stays in the pit lane', 'Every recorded stop, those under a red flag too.'),
    pit_stop_count: count(
      'Pit stops',
      `Number of pit stops. ${PIT_STOPS.saying}`,
      ...PIT_STOPS.where,
    ),
    ...statisticsOf(factPitStop)('pit_time', 'Pit-lane time', 'pit_time_ms', STATISTICS, PIT_STOPS),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'stop_number', 'lap_number'],
    values: { pit_time: 'pit_time_avg' },
  },
};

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

const [DRIVERS, CONSTRUCTORS] = [is('championship', 'drivers'), is('championship', 'constructors')];

export const standings: Cube = {
  name: 'standings',
  title: 'Standings',
  description:
    "Both championships' tables after every Grand Prix. Each has its own measures, so that no sum takes in both, or the same points twice.",
  fact: factStanding,
  dimensions: {
    ...SHARED_DIMENSIONS,
    championship: attribute('Championship', factStanding, 'championship'),
    position: attribute('Position', factStanding, 'position'),
    is_latest: attribute('Latest table', factStanding, 'is_latest'),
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
  detail: {
    dimensions: ['season', 'grand_prix', 'championship', 'position', 'driver', 'team'],
    values: { points: 'points_to_date_max', wins: 'wins_to_date_max' },
  },
};
