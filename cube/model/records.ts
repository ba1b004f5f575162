// The measures of `results` that the record books are made of.
import { FIRST_SEASON_OF_VOTE } from '../../racing/sessions.ts';
import { above, is } from '../../schema/condition.ts';
import { factResult } from '../../schema/tables/history-facts.ts';
import { count, different, each, rate, statisticsOf, total } from './declare.ts';
import type { Measure } from './model.ts';
import { COVERAGE } from './shared.ts';

export const GRAND_PRIX = is('is_grand_prix');
export const STARTED = [GRAND_PRIX, is('is_start')];
export const WON = [GRAND_PRIX, is('position', 1)];
export const GRANDS_PRIX_ONLY = { where: [GRAND_PRIX], saying: 'Without sprints.' };

const ofResults = statisticsOf(factResult);

export const TALLIES = {
  wins: different('Wins', 'Grands Prix won.', 'session_key', ...WON),
  podiums: different('Podiums', 'Places on the podium of a Grand Prix.', 'podium_id'),
  poles: different(
    'Poles',
    "Pole positions, as they are credited. On 2022's sprint weekends that is the fastest qualifier.",
    'session_key',
    GRAND_PRIX,
    is('is_pole'),
  ),
  grid_firsts: different(
    'First on the grid',
    'Grands Prix with first place on the grid.',
    'session_key',
    GRAND_PRIX,
    is('grid', 1),
  ),
  fastest_laps: {
    ...total(
      'Fastest laps',
      'Fastest laps of a Grand Prix. Without F1DB, they are recorded from 2004.',
      factResult,
      'fastest_laps',
      GRAND_PRIX,
    ),
    coverage: COVERAGE.fastestLaps,
  },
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
  finishes: count(
    'Finishes',
    'Those that ended in a classified position.',
    ...STARTED,
    above('position', 0),
  ),
};

const { wins, podiums, poles, starts, car_starts, finishes } = TALLIES;

function longest(what: string, whose: string, column: keyof typeof factResult.columns): Measure {
  return {
    title: `${what} in a row`,
    description: `${whose} longest run of them that ends, or goes on, in the chosen Grands Prix. A missed race ends a run.`,
    unit: 'count',
    aggregate: 'max',
    column,
  };
}

export const RECORDS: Record<string, Measure> = {
  grand_slams: {
    ...total(
      'Grand slams',
      'Grands Prix with pole, the win, the fastest lap and every lap led. From F1DB.',
      factResult,
      'grand_slams',
      GRAND_PRIX,
    ),
    coverage: COVERAGE.honours,
  },
  driver_of_the_day: total(
    'Driver of the Day',
    `Times that the fans' vote was won, which began in ${FIRST_SEASON_OF_VOTE}. From F1DB.`,
    factResult,
    'driver_of_the_day',
    GRAND_PRIX,
  ),
  win_rate_pct: rate('Win rate', 'Wins per Grand Prix started.', wins, starts),
  pole_rate_pct: rate('Pole rate', 'Poles per Grand Prix started.', poles, starts),
  podium_rate_pct: rate('Podium rate', 'Podiums per car that started.', podiums, car_starts),
  finish_rate_pct: rate(
    'Finish rate',
    'Classified finishes per car that started.',
    finishes,
    car_starts,
  ),
  // No warning about pooled circuits: the shortest race and the closest finish are records across
  // them.
  ...each(
    {
      ...ofResults('winning_margin', 'Winning margin', 'winning_margin_ms', ['avg', 'min', 'max'], {
        where: [GRAND_PRIX],
        saying: 'Without sprints, and wins by a lap or more.',
      }),
      ...ofResults('race_time', 'Race time', 'race_time_ms', ['avg', 'min', 'max'], {
        where: [GRAND_PRIX, above('gap_to_winner_ms', -1)],
        saying: "Of the cars on the winner's lap of a Grand Prix.",
      }),
    },
    { isOfCircuit: false },
  ),
  ...ofResults('age', 'Age', 'age_days', ['avg', 'min', 'max'], {
    where: STARTED,
    saying: 'Of those who started a Grand Prix.',
  }),
  win_streak_max: longest('Wins', "A driver's", 'win_streak'),
  pole_streak_max: longest('Poles', "A driver's", 'pole_streak'),
  podium_streak_max: longest('Podiums', "A driver's", 'podium_streak'),
  points_streak_max: longest('Points finishes', "A driver's", 'points_streak'),
  finish_streak_max: longest('Finishes', "A driver's", 'finish_streak'),
  team_win_streak_max: longest('Team wins', "A team's", 'team_win_streak'),
};
