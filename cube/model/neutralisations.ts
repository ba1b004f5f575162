import { RACE_KINDS } from '../../racing/sessions.ts';
import { is } from '../../schema/condition.ts';
import { factNeutralisation, factNeutralisedCar } from '../../schema/tables/event-facts.ts';
import { attribute, average, count, countKnownIn, total } from './declare.ts';
import type { Cube, Dimension } from './model.ts';
import { ofSession, SHARED_DIMENSIONS, SHARED_HIERARCHIES, TIMED, WHO_AND_WHEN } from './shared.ts';

const REACH = {
  ...TIMED,
  kinds: RACE_KINDS,
  lacks:
    "That takes race control's messages or the laps' track status, and some races have neither.",
};

function periodOf(
  fact: typeof factNeutralisation | typeof factNeutralisedCar,
): Record<string, Dimension> {
  return {
    neutralisation_number: attribute('Number', fact, 'neutralisation_number'),
    neutralisation: attribute('Neutralisation', fact, 'neutralisation'),
    first_lap: attribute('First lap', fact, 'first_lap'),
    last_lap: attribute('Last lap', fact, 'last_lap'),
  };
}

export const neutralisations: Cube = {
  name: 'neutralisations',
  title: 'Neutralisations',
  description: 'Each safety car, virtual safety car and red flag of a timed race or sprint.',
  fact: factNeutralisation,
  reach: { ...REACH, rows: 'safety cars or red flags' },
  unmixable: 'session',
  dimensions: {
    ...ofSession(SHARED_DIMENSIONS),
    ...periodOf(factNeutralisation),
    source: attribute('Source', factNeutralisation, 'source'),
  },
  hierarchies: ofSession(SHARED_HIERARCHIES),
  measures: {
    neutralisation_count: count(
      'Neutralisations',
      'Their number. A VSC that becomes a safety car is one of each.',
    ),
    lap_count: total(
      'Laps',
      'The laps that they touched. One that two of them share counts twice.',
      factNeutralisation,
      'length_laps',
    ),
  },
  detail: {
    dimensions: ['season', 'grand_prix', 'session', 'neutralisation', 'first_lap', 'last_lap'],
    values: { laps: 'lap_count' },
  },
};

export const neutralisedCars: Cube = {
  name: 'neutralised_cars',
  title: 'Cars under a flag',
  description: 'What each safety car, virtual safety car and red flag did to each car.',
  fact: factNeutralisedCar,
  reach: { ...REACH, rows: 'cars under a flag' },
  unmixable: 'session',
  dimensions: {
    ...SHARED_DIMENSIONS,
    ...periodOf(factNeutralisedCar),
    has_stopped: attribute('Stopped', factNeutralisedCar, 'has_stopped'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    car_count: count('Cars', 'Number of cars, once for each neutralisation.'),
    place_gain: total(
      'Places won',
      'Places won, less those lost. A car that stops loses places for now, though its stop was cheap.',
      factNeutralisedCar,
      'place_gain',
    ),
    time_gain: total(
      'Time won',
      'Time won on the median car. A leader whose lead is wiped out loses.',
      factNeutralisedCar,
      'time_gain_ms',
    ),
    pit_stop_count: countKnownIn(
      'has_stopped',
      'Cars that stopped',
      'Those that made a pit stop.',
      is('has_stopped'),
    ),
    pit_loss: average(
      'Pit loss',
      'Mean time that a stop cost over the sectors with the pit lane, against the nearest cars that stayed out.',
      factNeutralisedCar,
      'stop_loss_ms',
      { isOfCircuit: false },
    ),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'neutralisation', 'first_lap', 'has_stopped'],
    values: { place_gain: 'place_gain', time_gain: 'time_gain', pit_loss: 'pit_loss' },
  },
};
