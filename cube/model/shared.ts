// The members that cubes have in common.
import { unique } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import {
  FIRST_SEASON,
  FIRST_SEASON_OF_LAPS,
  FIRST_TIMED_SEASON,
  SESSION_KINDS,
  sessionKindOf,
} from '../../racing/sessions.ts';
import { teamId } from '../../racing/teams.ts';
import { isNameOfGrandPrix } from '../../racing/weekend-names.ts';
import { is, type Condition } from '../../schema/condition.ts';
import type { factQualifying, factResult } from '../../schema/tables/history-facts.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import {
  dimDriver,
  dimGrandPrix,
  dimSchedule,
  dimSession,
  dimTeam,
} from '../../schema/tables/shared-dimensions.ts';
import type { factCorner, factTrace } from '../../schema/tables/trace-facts.ts';
import { grandsPrixCalled } from '../query/grands-prix.ts';
import { attribute, average, count, total } from './declare.ts';
import type { Caveat, Coverage, Dimension, Hierarchy, Measure, Recorded } from './model.ts';

/** By round; where that is unknown, by month and day. */
const BY_ROUND = {
  table: dimSession,
  sql: (session: string) => `COALESCE(${session}.round, ${session}.schedule_key % 10000)`,
};

export const SHARED_DIMENSIONS: Record<string, Dimension> = {
  season: attribute('Season', dimSession, 'season'),
  decade: attribute('Decade', dimSession, 'decade'),
  round: attribute('Round', dimSession, 'round'),
  session: attribute('Session', dimSession, 'kind', {
    isCalled: (member, text) => sessionKindOf(text) === member,
  }),
  grand_prix: attribute('Grand Prix', dimGrandPrix, 'name', {
    description: 'Name of the Grand Prix. Sorts by round.',
    sortBy: BY_ROUND,
    knownBy: ['location', 'circuit'],
    isCalled: isNameOfGrandPrix,
    findCalled: grandsPrixCalled,
  }),
  circuit: attribute('Circuit', dimGrandPrix, 'circuit', { knownBy: ['location', 'grand_prix'] }),
  circuit_layout: attribute('Circuit layout', dimSession, 'layout'),
  circuit_class: attribute('Circuit class', dimSession, 'circuit_class'),
  conditions: attribute('Conditions', dimSession, 'conditions'),
  location: attribute('Location', dimGrandPrix, 'location', { knownBy: ['circuit'] }),
  country: attribute('Country', dimGrandPrix, 'country'),
  date: attribute('Date', dimSchedule, 'date', { description: 'Local date of the session.' }),
  year: attribute('Year', dimSchedule, 'year'),
  month: attribute('Month', dimSchedule, 'month'),
  day: attribute('Day', dimSchedule, 'day'),
  driver: attribute('Driver', dimDriver, 'label', {
    description:
      'The code. An earlier holder of a code has the name after it; a driver without a code, the name alone.',
    knownBy: ['driver_name'],
    isCalled: (member, text) => fold(member).startsWith(`${fold(text)} (`),
  }),
  driver_name: attribute('Driver name', dimDriver, 'full_name', { knownBy: ['driver'] }),
  driver_nationality: attribute('Driver nationality', dimDriver, 'nationality'),
  team: attribute('Team', dimTeam, 'name', {
    description: 'The name that the team raced under.',
    knownBy: [],
    isCalled: (member, text) => teamId(member) === teamId(text),
    // Ergast has Lotus of 2010, Team Lotus, Lotus-Climax and five more.
    isRelated: (member, other) => other.startsWith(`${member}-`) || other === `Team ${member}`,
  }),
  team_nationality: attribute('Team nationality', dimTeam, 'nationality'),
  team_lineage: attribute('Team lineage', dimTeam, 'lineage'),
  team_colour: attribute('Team colour', dimTeam, 'colour'),
};

export const SHARED_HIERARCHIES: Record<string, Hierarchy> = {
  calendar: {
    title: 'Calendar',
    description: 'From the year to the day.',
    levels: ['year', 'month', 'day'],
  },
  geography: {
    title: 'Geography',
    description: 'From the country to the race.',
    levels: ['country', 'location', 'grand_prix'],
  },
  drivers: {
    title: 'Drivers',
    description: 'Drivers by nationality.',
    levels: ['driver_nationality', 'driver'],
  },
  teams: {
    title: 'Teams',
    description: 'Teams by nationality.',
    levels: ['team_nationality', 'team'],
  },
};

/** For a fact that belongs to no driver or team, as a safety car does. */
export const ofSession = <Member>(members: Record<string, Member>): Record<string, Member> =>
  Object.fromEntries(Object.entries(members).filter(([name]) => !/^(driver|team)/.test(name)));

export const PIT_STOPS = {
  where: [is('stop_kind', 'stop')],
  saying: 'Passes behind the safety car, red flags and stays over 120 s are left out.',
};

/** Laps with a red flag's wait are left out of the mean, median and deviation. The sum and the highest keep them. */
export const WITHOUT_STOPPAGES = {
  where: [is('is_stoppage', false)],
  saying: "Laps with a red flag's wait are left out.",
  statistics: ['avg', 'median', 'stddev'] as const,
};

export const WET_AND_DRY =
  'Raw pace in a wet race tells more of the weather that each car ran in than of who was quick.';

/** Of tyre wear. */
export const POOLED_COMPOUNDS: Caveat = {
  pooling: 'compound',
  warning:
    "This pools compounds, which wear at different rates: one weekend's hard can be another's soft. Group or filter by compound.",
};

/** Of a fact that has `start_gain`. */
export function startGains(fact: typeof factResult | typeof factDrive): Record<string, Measure> {
  const leftOut = 'Starts from the pit lane and cars that retire on lap 1 are left out.';
  return {
    start_gain: total(
      'Places won at the start',
      `Places won on lap 1, less those lost. ${leftOut}`,
      fact,
      'start_gain',
    ),
    start_gain_avg: average(
      'Places won per start',
      `The mean of the same. ${leftOut}`,
      fact,
      'start_gain',
    ),
  };
}

/** The reach of a cube of timed sessions. */
export const TIMED = { kinds: SESSION_KINDS.toReversed(), since: FIRST_TIMED_SEASON };

/** Traces are compared most in qualifying, where each car is at its quickest. */
export const TRACED = { ...TIMED, kinds: unique(['qualifying' as const, ...TIMED.kinds]) };

/** Only F1DB says whose engines and tyres a car had. */
export const MAKERS: Recorded = {
  what: 'entry list',
  columns: ['engine_maker', 'tyre_maker'],
  isOfSomeRows: true,
  isOfHistory: true,
};

/** Of a fact that has `is_ahead_of_teammate`. */
export function duels(what: string, ...where: Condition[]): Record<string, Measure> {
  return {
    teammate_wins: count(
      'Ahead of the teammate',
      `${what} ahead of the teammate.`,
      is('is_ahead_of_teammate'),
      ...where,
    ),
    teammate_losses: count(
      'Behind the teammate',
      `${what} behind the teammate.`,
      is('is_ahead_of_teammate', false),
      ...where,
    ),
  };
}

/** Of a fact that says who entered what. */
export function entryDimensions(
  fact: typeof factResult | typeof factQualifying,
): Record<string, Dimension> {
  return {
    engine_maker: attribute('Engine maker', fact, 'engine_maker', { knownBy: [] }),
    tyre_maker: attribute('Tyre maker', fact, 'tyre_maker', { knownBy: [] }),
    teammate: attribute('Teammate', fact, 'teammate', { knownBy: [] }),
    source: attribute('Source', fact, 'source'),
  };
}

export function tracedLapDimensions(
  fact: typeof factTrace | typeof factCorner,
): Record<string, Dimension> {
  return {
    lap_number: attribute('Lap', fact, 'lap_number'),
    is_best: attribute('Best lap', fact, 'is_best'),
    is_dry: attribute('Dry', fact, 'is_dry'),
    straight_pct: attribute('Straights', dimSession, 'straight_pct'),
    low_corner_pct: attribute('Low corners', dimSession, 'low_corner_pct'),
    medium_low_corner_pct: attribute('Medium-low corners', dimSession, 'medium_low_corner_pct'),
    medium_high_corner_pct: attribute('Medium-high corners', dimSession, 'medium_high_corner_pct'),
    high_corner_pct: attribute('High corners', dimSession, 'high_corner_pct'),
  };
}

const GET_F1DB = '"f1dw update history" gets F1DB';

export const COVERAGE = {
  fastestLaps: {
    startsWith: 'starts_with_fastest_lap_record',
    why: `Ergast has fastest laps from 2004. ${GET_F1DB}, which has them all`,
    since: FIRST_SEASON,
  },
  honours: {
    startsWith: 'starts_with_honours_record',
    why: `Only F1DB records this. ${GET_F1DB}, or its latest release`,
    since: FIRST_SEASON,
  },
  laps: {
    startsWith: 'starts_with_lap_times',
    why: "The laps of races are in Ergast's and Jolpica's dumps, from 1996",
    since: FIRST_SEASON_OF_LAPS,
  },
  qualifying: {
    startsWith: 'starts_with_qualifying_record',
    why: `Ergast has qualifying in full from 2003. ${GET_F1DB}, which has it all`,
    since: FIRST_SEASON,
  },
  pitStops: {
    startsWith: 'starts_with_pit_stop_record',
    why: 'Ergast has pit stops from 2011, and F1DB from 1994',
    since: 1994,
  },
} satisfies Record<string, Coverage>;

/** What every drill-through into the results begins with. */
export const WHO_AND_WHEN = ['season', 'grand_prix', 'driver', 'team'];
