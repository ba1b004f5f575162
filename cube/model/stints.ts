import { RACE_KINDS } from '../../racing/sessions.ts';
import { is } from '../../schema/condition.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { factStint } from '../../schema/tables/pace-facts.ts';
import {
  attribute,
  average,
  count,
  countKnownIn,
  PER_LAP,
  statisticsOf,
  total,
} from './declare.ts';
import type { Cube } from './model.ts';
import { column, COMPOUND, keyed, ofGaps, ofModel } from './recorded.ts';
import {
  POOLED_COMPOUNDS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  TIMED,
  WHO_AND_WHEN,
} from './shared.ts';

const ofStints = statisticsOf(factStint);

export const stints: Cube = {
  name: 'stints',
  title: 'Stints',
  description:
    'Every stint of a timed race or sprint: its tyres, their wear, and the stop that ended it.',
  fact: factStint,
  reach: {
    ...TIMED,
    rows: 'stints',
    kinds: RACE_KINDS,
    lacks: 'Stints need laps that tell their tyres, and some of those loaded do not.',
  },
  recorded: [
    ofModel('tyre_wear_ms', 'pit_loss_ms', 'base_lap_ms'),
    ofGaps('is_undercut', 'undercut', 'undercut_rival', 'undercut_gain_ms'),
    column('pit data', 'is_stop', 'stop_kind', 'stops'),
    keyed('tyre data', 'tyre_key'),
    COMPOUND,
  ],
  unmixable: 'session',
  absences: [
    {
      filter: 'undercut!=null',
      saying: 'No undercut was tried in these stints, on a clear, dry track.',
    },
  ],
  dimensions: {
    ...SHARED_DIMENSIONS,
    stint: attribute('Stint', factStint, 'stint'),
    tyre: attribute('Tyre', dimTyre, 'compound'),
    tyre_type: attribute('Tyre type', dimTyre, 'type'),
    compound: attribute('Compound', factStint, 'pirelli_compound'),
    first_lap: attribute('First lap', factStint, 'first_lap'),
    last_lap: attribute('Last lap', factStint, 'last_lap'),
    start_age: attribute('Age at the start', factStint, 'start_age_laps'),
    strategy: attribute('Strategy', factStint, 'strategy'),
    stops: attribute('Stops', factStint, 'stops'),
    stop_kind: attribute('Ended by', factStint, 'stop_kind'),
    undercut: attribute('Undercut', factStint, 'undercut'),
    undercut_rival: attribute('Rival', factStint, 'undercut_rival'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    stint_count: count('Stints', 'Number of stints.'),
    car_count: count(
      'Cars',
      'Number of first stints, which is one for each driver and race.',
      is('stint', 1),
    ),
    lap_count: total('Laps', 'Number of laps.', factStint, 'length_laps'),
    clean_lap_count: total('Clean laps', 'Number of clean laps.', factStint, 'clean_laps'),
    ...ofStints('length', 'Length', 'length_laps', ['avg', 'min', 'max', 'median']),
    tyre_wear: average(
      'Tyre wear',
      'Lap time lost with each lap of tyre age, without fuel. Each stint counts once.',
      factStint,
      'tyre_wear_ms',
      { ...PER_LAP, caveat: POOLED_COMPOUNDS },
    ),
    base_lap: average(
      'Base lap',
      'The fitted lap time that the simulator starts from: in free air, before the fuel burnt and the tyres.',
      factStint,
      'base_lap_ms',
    ),
    pit_stop_count: countKnownIn(
      'is_stop',
      'Pit stops',
      'Stints that ended in a pit stop.',
      is('is_stop'),
    ),
    pit_loss: average(
      'Pit loss',
      'Mean time that a stop cost on a clear track.',
      factStint,
      'pit_loss_ms',
    ),
    undercuts_worked: countKnownIn(
      'is_undercut',
      'Undercuts that worked',
      "Stops after which the car was ahead of its rival, at the end of the rival's out-lap.",
      is('undercut', 'worked'),
    ),
    undercuts_failed: countKnownIn(
      'is_undercut',
      'Undercuts that failed',
      'Those after which it was still behind.',
      is('undercut', 'failed'),
    ),
    undercut_gain: average(
      'Gain by the undercut',
      'Mean time gained on the rival.',
      factStint,
      'undercut_gain_ms',
    ),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'stint', 'tyre', 'first_lap', 'strategy', 'undercut'],
    values: { length: 'length_avg', tyre_wear: 'tyre_wear', pit_loss: 'pit_loss' },
  },
};
