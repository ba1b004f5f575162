// Drivers' and teams' recent form, and the features that the model sees for each car.
import { groupBy } from '../../common/collections.ts';
import { finishersOf, type Race, type Starter } from './race.ts';

/**
 * Qualifying gaps are capped here: a wider one comes from a crash or rain, and not from the car.
 */
const WIDEST_GAP_PCT = 3;
/** For a car without a qualifying time, the gap is estimated from its place. */
const GAP_PER_PLACE_PCT = 0.15;
const USUAL_RETIREMENTS = 0.15;

interface Fading {
  halfLifeRaces: number;
  /** The share of a result's weight that carries over into the next season. */
  winterShare: number;
  /** The value assumed for a newcomer, and how many results that assumption counts as. */
  prior: [value: number, weight: number];
}

/** Means in which older results count for less. */
export class FadingMeans {
  private readonly sums = new Map<string, [total: number, weight: number]>();
  private readonly fading: Fading;

  constructor(fading: Fading) {
    this.fading = fading;
  }

  of(name: string): number {
    const [total, weight] = this.sums.get(name) ?? [0, 0];
    const [value, priorWeight] = this.fading.prior;
    return (total + value * priorWeight) / (weight + priorWeight);
  }

  add(name: string, value: number): void {
    const [total, weight] = this.sums.get(name) ?? [0, 0];
    this.sums.set(name, [total + value, weight + 1]);
  }

  fade(isWinter: boolean): void {
    const share = isWinter ? this.fading.winterShare : 0.5 ** (1 / this.fading.halfLifeRaces);
    for (const [name, [total, weight]] of this.sums)
      this.sums.set(name, [total * share, weight * share]);
  }
}

/** Approximates a place's z-score: first of twenty is about 2, and last about -2. */
export function scoreOf(place: number, cars: number): number {
  const share = (place - 0.5) / cars;
  return Math.log((1 - share) / share) / 1.7;
}

function gapPctOf({ qualifyingGapPct, qualifyingPlace, slot }: Starter): number {
  return Math.min(
    WIDEST_GAP_PCT,
    qualifyingGapPct ?? ((qualifyingPlace ?? slot) - 1) * GAP_PER_PLACE_PCT,
  );
}

/** The model's inputs for one car: those for its pace, and those for its risk of retiring. */
export interface Features {
  pace: number[];
  risk: number[];
}

export class Form {
  private readonly means = {
    team: new FadingMeans({ halfLifeRaces: 5, winterShare: 0.4, prior: [0, 1] }),
    driver: new FadingMeans({ halfLifeRaces: 10, winterShare: 0.7, prior: [0, 1] }),
    teamRisk: new FadingMeans({
      halfLifeRaces: 15,
      winterShare: 0.7,
      prior: [USUAL_RETIREMENTS, 10],
    }),
    driverRisk: new FadingMeans({
      halfLifeRaces: 30,
      winterShare: 0.9,
      prior: [USUAL_RETIREMENTS, 10],
    }),
  };
  private season = 0;

  /** Races must be passed in order, as the first of a new season fades the form. */
  featuresOf({ season, cars }: Race<Starter>): Features[] {
    const { team, driver, teamRisk, driverRisk } = this.means;
    if (season !== this.season) for (const means of Object.values(this.means)) means.fade(true);
    this.season = season;
    const teams = groupBy(cars, (car) => car.team);
    return cars.map((car) => ({
      pace: [
        Math.log(car.slot),
        car.slot / 10,
        Math.log(car.qualifyingPlace ?? car.slot),
        gapPctOf(car),
        Math.min(...(teams.get(car.team) ?? []).map(gapPctOf)),
        team.of(car.team),
        driver.of(car.driver),
        // A quick car that starts far back finishes higher than its grid slot suggests.
        (team.of(car.team) * Math.log(car.slot)) / 2,
      ],
      risk: [1, Math.log(car.slot), teamRisk.of(car.team) * 10, driverRisk.of(car.driver) * 10],
    }));
  }

  add({ cars }: Race): void {
    const { team, driver, teamRisk, driverRisk } = this.means;
    for (const means of Object.values(this.means)) means.fade(false);
    for (const car of cars) {
      teamRisk.add(car.team, Number(!car.hasFinished));
      driverRisk.add(car.driver, Number(!car.hasFinished));
    }
    finishersOf(cars).forEach((car, ahead, { length }) => {
      team.add(car.team, scoreOf(ahead + 1, length));
      driver.add(car.driver, scoreOf(ahead + 1, length));
    });
  }
}

/** Before any race is known: the grid decides, and one car in seven retires. */
export const PRIOR_WEIGHTS: Features = { pace: [-1, -1, 0, 0, 0, 0, 0, 0], risk: [-1.7, 0, 0, 0] };
