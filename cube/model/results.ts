import { FIRST_SEASON, FIRST_SEASON_OF_VOTE, RACE_KINDS } from '../../racing/sessions.ts';
import { above, is } from '../../schema/condition.ts';
import { factResult } from '../../schema/tables/history-facts.ts';
import { attribute, average, count, different, each, statisticsOf, total } from './declare.ts';
import type { Cube } from './model.ts';
import { GRAND_PRIX, GRANDS_PRIX_ONLY, RECORDS, STARTED, TALLIES, WON } from './records.ts';
import {
  COVERAGE,
  duels,
  entryDimensions,
  MAKERS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  startGains,
  WHO_AND_WHEN,
} from './shared.ts';

const ofResults = statisticsOf(factResult);

export const results: Cube = {
  name: 'results',
  title: 'Results',
  description:
    'The result of every race and sprint since 1950. Points include sprints; starts, wins, podiums and the like do not.',
  fact: factResult,
  reach: { rows: 'results', kinds: RACE_KINDS, since: FIRST_SEASON },
  recorded: [
    MAKERS,
    {
      what: "fans' vote",
      columns: ['driver_of_the_day'],
      era: { first: FIRST_SEASON_OF_VOTE, saying: `The vote began in ${FIRST_SEASON_OF_VOTE}.` },
      kinds: ['race'],
      isOfHistory: true,
    },
  ],
  dimensions: {
    ...SHARED_DIMENSIONS,
    grid: attribute('Grid', factResult, 'grid'),
    position: attribute('Position', factResult, 'position'),
    position_order: attribute('Order', factResult, 'position_order'),
    unclassified_as: attribute('Unclassified as', factResult, 'unclassified_as'),
    is_pit_lane_start: attribute('Pit-lane start', factResult, 'is_pit_lane_start'),
    car_number: attribute('Car number', factResult, 'car_number'),
    status: attribute('Status', factResult, 'status'),
    outcome: attribute('Outcome', factResult, 'outcome'),
    qualifying_position: attribute('Qualifying position', factResult, 'qualifying_position'),
    age: attribute('Age', factResult, 'age_years'),
    ...entryDimensions(factResult),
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
    ...TALLIES,
    sprint_wins: different(
      'Sprint wins',
      'Sprints won.',
      'session_key',
      is('is_grand_prix', false),
      is('position', 1),
    ),
    result_count: count('Results', 'Number of results, of races and sprints.'),
    races: different('Races', 'Grands Prix entered.', 'session_key', GRAND_PRIX),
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
    starts_with_honours_record: different(
      'Starts with a record of honours',
      'The starts that grand_slams is out of.',
      'session_key',
      ...STARTED,
      above('grand_slams', -1),
    ),
    starts_with_qualifying_record: different(
      'Starts with a record of qualifying',
      'The starts that the qualifying cube has.',
      'session_key',
      ...STARTED,
      is('has_qualifying'),
    ),
    starts_with_pit_stop_record: different(
      'Starts with a record of pit stops',
      'The starts that the pit_stops cube has.',
      'session_key',
      ...STARTED,
      above('pit_stops', -1),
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
    ...each(
      {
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
        ...startGains(factResult),
        timed_laps: total('Timed laps', 'Laps with a recorded time.', factResult, 'timed_laps'),
        timed_laps_time: total(
          'Time of the timed laps',
          'The sum of their times.',
          factResult,
          'timed_laps_ms',
        ),
      },
      { coverage: COVERAGE.laps },
    ),
    gap_to_winner: average(
      'Gap to the winner',
      "Mean gap of the cars on the winner's lap.",
      factResult,
      'gap_to_winner_ms',
    ),
    ...duels(
      'Grands Prix that both started and at least one was classified in, ending',
      GRAND_PRIX,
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
    ...each(
      ofResults('fastest_lap', 'Fastest lap', 'fastest_lap_ms', ['avg', 'min'], GRANDS_PRIX_ONLY),
      { coverage: COVERAGE.fastestLaps },
    ),
    ...ofResults('lap_gap', 'Gap from fastest to mean lap', 'lap_gap_pct', ['avg', 'median']),
    ...RECORDS,
  },
  absences: [
    { filter: 'teammate!=null', saying: 'None of these results is from a team of two cars.' },
  ],
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'grid', 'position', 'status'],
    values: { points: 'points', laps: 'laps_completed', laps_led: 'laps_led' },
  },
};
