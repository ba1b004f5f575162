import { FIRST_SEASON, RACE_KINDS } from '../../racing/sessions.ts';
import { factMessage, factPenalty } from '../../schema/tables/event-facts.ts';
import { attribute, count, total } from './declare.ts';
import type { Cube } from './model.ts';
import { SHARED_DIMENSIONS, SHARED_HIERARCHIES, TIMED, WHO_AND_WHEN } from './shared.ts';

export const messages: Cube = {
  name: 'messages',
  title: 'Messages',
  description:
    'Every message of race control. Its driver is the first that it names: drivers~NOR finds all that name Norris.',
  fact: factMessage,
  reach: { rows: 'messages of race control', ...TIMED },
  unmixable: 'session',
  dimensions: {
    ...SHARED_DIMENSIONS,
    message_number: attribute('Number', factMessage, 'message_number'),
    lap_number: attribute('Lap', factMessage, 'lap_number'),
    time: attribute('Time', factMessage, 'time_utc'),
    category: attribute('Category', factMessage, 'category'),
    drivers: attribute('Drivers named', factMessage, 'drivers'),
    message: attribute('Message', factMessage, 'message'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: { message_count: count('Messages', 'Number of messages.') },
  detail: {
    dimensions: [
      'season',
      'grand_prix',
      'session',
      'time',
      'lap_number',
      'category',
      'drivers',
      'message',
    ],
    values: {},
  },
};

export const penalties: Cube = {
  name: 'penalties',
  title: 'Penalties',
  description:
    "The penalties of races and sprints: those that race control announced, and F1DB's on the grid and after the flag.",
  fact: factPenalty,
  reach: {
    rows: 'penalties',
    kinds: RACE_KINDS,
    since: FIRST_SEASON,
    fullerWith: {
      fact: factMessage,
      what: "Race control's messages",
      measures: ['penalty_count', 'penalty_seconds'],
      without:
        'Without them, only the penalties that moved the grid or were added to the result are known.',
    },
  },
  dimensions: {
    ...SHARED_DIMENSIONS,
    penalty_number: attribute('Number', factPenalty, 'penalty_number'),
    penalty_kind: attribute('Kind of penalty', factPenalty, 'penalty_kind'),
    offence: attribute('Offence', factPenalty, 'offence'),
    lap_number: attribute('Lap', factPenalty, 'lap_number'),
    source: attribute('Source', factPenalty, 'source'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    penalty_count: count('Penalties', 'Number of penalties.'),
    penalty_seconds: {
      ...total(
        'Penalty time',
        'The seconds of time penalties, and of a stop-and-go that names them.',
        factPenalty,
        'penalty_ms',
      ),
      format: undefined,
    },
    grid_places: total(
      'Grid places',
      'The places of grid penalties, as given. One to the back of the grid has none.',
      factPenalty,
      'grid_places',
    ),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'lap_number', 'penalty_kind', 'offence', 'source'],
    values: { penalty_seconds: 'penalty_seconds', grid_places: 'grid_places' },
  },
};
