// What the pace model finds of a dry race as a whole, which is what the simulator runs on.
import { fact } from '../fact.ts';
import { double, foreignKey, integer, optional, smallint } from '../table.ts';
import { factLap, pirelliCompound } from './fact-lap.ts';
import { SHARED_KEYS } from './history-facts.ts';
import { dimTyre } from './lap-dimensions.ts';

const { session_key, grand_prix_key, schedule_key } = SHARED_KEYS;

export const factRaceModel = fact({
  name: 'fact_race_model',
  since: 14,
  family: 'timed',
  lifetime: { derivedFrom: [factLap] },
  grain: 'One row per dry race or sprint that the pace model could be fitted to.',
  key: ['session_key'],
  columns: {
    session_key,
    grand_prix_key,
    schedule_key,
    fuel_effect_ms: double('What each lap of fuel burnt and rubber laid was worth.', 'ms'),
    pit_loss_ms: optional(integer('The median time that a stop cost on a clear track.', 'ms')),
    passing_gap_ms: integer(
      'How much quicker over a lap a car had to be to pass, going by how many attacks succeeded.',
      'ms',
    ),
    traffic_loss_ms: integer('What a lap cost right behind another car.', 'ms'),
    lap_error_ms: integer("The standard deviation of a clean lap around the model's.", 'ms'),
  },
});

export const factTyreModel = fact({
  name: 'fact_tyre_model',
  since: 14,
  family: 'timed',
  lifetime: { derivedFrom: [factLap] },
  grain: 'One row per such race or sprint and dry tyre that was raced on.',
  key: ['session_key', 'tyre_key'],
  columns: {
    session_key,
    grand_prix_key,
    schedule_key,
    tyre_key: foreignKey(dimTyre, 'The compound.'),
    pirelli_compound: { ...pirelliCompound, since: undefined },
    new_gap_ms: optional(
      integer(
        "When new, its lap time behind the race's quickest new tyre. NULL without a clean lap.",
        'ms',
      ),
    ),
    tyre_wear_ms: optional(double('Lap time lost with each lap of its age, without fuel.', 'ms')),
    oldest_age_laps: smallint('The greatest age that a set of it reached.', 'laps'),
    clean_laps: smallint('The clean laps that were driven on it.', 'laps'),
  },
});
