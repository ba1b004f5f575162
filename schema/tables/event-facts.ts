// What happened in a session: race control's messages, and what is worked out from them and the laps.
import { MESSAGE_CATEGORIES, type MessageCategory } from '../../racing/race-control.ts';
import { fact } from '../fact.ts';
import { flag, foreignKey, integer, optional, SENTENCE_LENGTH, smallint, text } from '../table.ts';
import { factLap } from './fact-lap.ts';
import { factPitStop, factRaceLap, factResult, SHARED_KEYS } from './history-facts.ts';
import { dimTyre } from './lap-dimensions.ts';
import { dimDriver } from './shared-dimensions.ts';

export const factMessage = fact({
  name: 'fact_message',
  since: 12,
  family: 'timed',
  lifetime: { loadedFrom: ['laps'] },
  grain: 'One row per message of race control.',
  key: ['session_key', 'message_number'],
  columns: {
    ...SHARED_KEYS,
    driver_key: foreignKey(dimDriver, 'The first driver that it names, or `Unknown`.'),
    message_number: integer('Its place among the messages of the session, from 1.'),
    lap_number: optional(smallint("In a race, the leader's lap when it was sent.")),
    time_utc: optional(text('When it was sent, in UTC: 2024-10-27 20:03:34.', 19)),
    category: text<MessageCategory>(`By its wording, one of ${MESSAGE_CATEGORIES.join(', ')}.`, 20),
    drivers: optional(text('The codes of all the drivers that it names.', SENTENCE_LENGTH)),
    message: text('Its text.', SENTENCE_LENGTH),
  },
});

export type PenaltyKind = 'time' | 'drive_through' | 'stop_and_go' | 'grid';

export const factPenalty = fact({
  name: 'fact_penalty',
  since: 12,
  family: 'official',
  lifetime: { derivedFrom: [factResult, factMessage], isOfEvents: true },
  grain: 'One row per penalty in a race or sprint, or on its grid.',
  key: ['session_key', 'penalty_number'],
  columns: {
    ...SHARED_KEYS,
    penalty_number: smallint('Its place among the penalties of the session, from 1.'),
    penalty_kind: text<PenaltyKind>('time, drive_through, stop_and_go or grid.', 20),
    offence: optional(
      text('What it was for, in lower case. Only race control says.', SENTENCE_LENGTH),
    ),
    lap_number: optional(smallint("The leader's lap when it was announced.")),
    penalty_ms: optional(integer('The time added, or to be stood still for.', 'ms')),
    grid_places: optional(smallint('Places lost. NULL for the back of the grid.', 'places')),
    source: text<'race_control' | 'f1db'>('Who tells of it: race_control, or else f1db.', 20),
  },
});

export type Neutralisation = 'safety_car' | 'vsc' | 'red_flag';

const { session_key, grand_prix_key, schedule_key } = SHARED_KEYS;

const PERIOD = {
  neutralisation_number: smallint('Its place among those of the race, from 1.'),
  neutralisation: text<Neutralisation>('safety_car, vsc or red_flag.', 10),
  first_lap: smallint("The leader's lap on which it began."),
  last_lap: smallint("The leader's lap on which it ended."),
};

export const factNeutralisation = fact({
  name: 'fact_neutralisation',
  since: 12,
  family: 'timed',
  lifetime: { derivedFrom: [factLap, factMessage], isOfEvents: true },
  grain: 'One row per safety car, virtual safety car and red flag of a race or sprint.',
  key: ['session_key', 'neutralisation_number'],
  columns: {
    session_key,
    grand_prix_key,
    schedule_key,
    ...PERIOD,
    length_laps: smallint('The laps that it touched.', 'laps'),
    source: text<'race_control' | 'laps'>(
      'Who tells of it: race_control, or else the track status of the laps.',
      20,
    ),
  },
});

export const factNeutralisedCar = fact({
  name: 'fact_neutralised_car',
  since: 12,
  family: 'timed',
  lifetime: { derivedFrom: [factLap, factMessage], isOfEvents: true },
  grain: 'One row per neutralisation and car that ran through it.',
  key: ['session_key', 'neutralisation_number', 'driver_key'],
  columns: {
    ...SHARED_KEYS,
    ...PERIOD,
    place_gain: optional(
      smallint('Places won among the cars that ran through it. NULL from lap 1.', 'places'),
    ),
    time_gain_ms: optional(integer('Time won on the median car. NULL from lap 1.', 'ms')),
    has_stopped: optional(flag('Whether the car made a pit stop under it.')),
    stop_loss_ms: optional(
      integer('What that stop cost, against the nearest cars that stayed out.', 'ms'),
    ),
  },
});

export const factOvertake = fact({
  name: 'fact_overtake',
  since: 12,
  family: 'official',
  lifetime: { derivedFrom: [factRaceLap, factPitStop, factLap], isOfEvents: true },
  grain: 'One row per pass for position on the track, in a race or sprint.',
  key: ['session_key', 'overtake_number'],
  columns: {
    ...SHARED_KEYS,
    overtake_number: smallint('Its place among the passes of the race, from 1.'),
    lap_number: smallint('The lap on which it was made.'),
    passed_driver: text('The driver who was passed.'),
    tyre_key: foreignKey(dimTyre, 'The tyres of the car that passed.'),
    tyre_life_laps: optional(smallint('Their age.', 'laps')),
    passed_tyre: optional(text('The tyres of the car that was passed.')),
    passed_tyre_life_laps: optional(smallint('Their age.', 'laps')),
    is_on_lap_chart: flag("Whether the positions at the laps' ends show it."),
    is_timed: optional(flag('Whether the sector lines show it. NULL without sector times.')),
  },
});
