// The fitted parameters that the simulator runs on.
import { RACE_KINDS } from '../../racing/sessions.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { factRaceModel, factTyreModel } from '../../schema/tables/model-facts.ts';
import { attribute, average, count, PER_LAP, statisticsOf, total } from './declare.ts';
import type { Cube, Measure } from './model.ts';
import { COMPOUND } from './recorded.ts';
import {
  ofSession,
  POOLED_COMPOUNDS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  TIMED,
} from './shared.ts';

const REACH = {
  ...TIMED,
  kinds: RACE_KINDS,
  lacks: 'The pace model needs a dry race, with its tyres and enough clean laps.',
};

const ofRace = (
  title: string,
  column: keyof typeof factRaceModel.columns,
  more?: Parameters<typeof average>[4],
): Measure =>
  average(title, factRaceModel.columns[column].description, factRaceModel, column, more);

export const raceModels: Cube = {
  name: 'race_models',
  title: 'Race models',
  description: 'What fuel, stops, traffic and passing were worth in each dry race or sprint.',
  fact: factRaceModel,
  reach: { ...REACH, rows: 'race models' },
  unmixable: 'session',
  dimensions: ofSession(SHARED_DIMENSIONS),
  hierarchies: ofSession(SHARED_HIERARCHIES),
  measures: {
    race_count: count('Races', 'Number of races and sprints.'),
    fuel_effect: ofRace('Fuel and track', 'fuel_effect_ms', PER_LAP),
    pit_loss: ofRace('Pit loss', 'pit_loss_ms'),
    passing_gap: ofRace('Advantage needed to pass', 'passing_gap_ms', { format: undefined }),
    traffic_loss: ofRace('Loss in traffic', 'traffic_loss_ms'),
    lap_error: ofRace('Scatter of a lap', 'lap_error_ms'),
  },
  detail: {
    dimensions: ['season', 'grand_prix', 'session'],
    values: { fuel_effect: 'fuel_effect', pit_loss: 'pit_loss', passing_gap: 'passing_gap' },
  },
};

export const tyreModels: Cube = {
  name: 'tyre_models',
  title: 'Tyre models',
  description: 'How quick each tyre was when new in each dry race or sprint, and how it wore.',
  fact: factTyreModel,
  reach: { ...REACH, rows: 'tyre models' },
  recorded: [COMPOUND],
  unmixable: 'session',
  dimensions: {
    ...ofSession(SHARED_DIMENSIONS),
    tyre: attribute('Tyre', dimTyre, 'compound'),
    compound: attribute('Compound', factTyreModel, 'pirelli_compound'),
  },
  hierarchies: ofSession(SHARED_HIERARCHIES),
  measures: {
    tyre_count: count('Tyres', 'Number of tyres, once for each race.'),
    new_gap: average(
      'Gap when new',
      "Mean lap time behind the race's quickest new tyre.",
      factTyreModel,
      'new_gap_ms',
    ),
    tyre_wear: average(
      'Tyre wear',
      'Lap time lost with each lap of tyre age, without fuel. Each race counts once.',
      factTyreModel,
      'tyre_wear_ms',
      { ...PER_LAP, caveat: POOLED_COMPOUNDS },
    ),
    ...statisticsOf(factTyreModel)('oldest_age', 'Oldest set', 'oldest_age_laps', ['max']),
    clean_lap_count: total('Clean laps', 'Number of clean laps.', factTyreModel, 'clean_laps'),
  },
  detail: {
    dimensions: ['season', 'grand_prix', 'session', 'tyre', 'compound'],
    values: { new_gap: 'new_gap', tyre_wear: 'tyre_wear', oldest_age: 'oldest_age_max' },
  },
};
