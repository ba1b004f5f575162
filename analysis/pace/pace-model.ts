// A dry race's lap time as driver + fuel and track + compound + tyre age + traffic. docs/pace-model.md has the method.
import { indexBy, joined } from '../../common/collections.ts';
import { mean, median } from '../../common/statistics.ts';
import {
  huberWeight,
  regress,
  valueOf,
  type Combination,
  type Fit,
  type FittedGroup,
  type Prior,
} from './regression.ts';

/** The circumstances of a lap. */
export interface Situation {
  driver: string;
  team: number | null;
  lapNumber: number;
  stint: number;
  compound: string;
  tyreAgeLaps: number;
  /** To the car ahead on the road, as the lap began. */
  onRoadMs: number | null;
}

export interface RaceLap extends Situation {
  timeMs: number;
}

export interface CorrectedLap {
  /** At the fuel load of mid-race, on the field's average tyres, in free air. */
  correctedMs: number;
  /** What its tyres cost, against the field's average ones. */
  tyreMs: number;
  trafficLossMs: number | null;
  /** Of its stint. Null in one that is too short to tell. */
  wearMs: number | null;
}

export interface PaceModel {
  /** In the order of the laps that were fitted. */
  laps: CorrectedLap[];
  /** What a lap of fuel and of rubber on the track is worth; negative is quicker. */
  fuelMs: number;
  /** The standard error of each driver's corrected pace, against the field's. */
  errorsMs: Map<string, number>;
  /** Null for a driver or a compound that was not fitted. */
  predictMs(situation: Situation): number | null;
  /**
   * A lap in free air is `baseMs`, `fuelMs` for each lap of its number, and what its tyres cost. This
   * is a driver's base in one stint or, where that stint was not fitted, in any.
   */
  baseMs(driver: string, stint?: number): number | null;
  /** By compound: a lap on it costs `offsetMs`, and `wearMs` for each lap of its age. The quickest when new has no offset. */
  tyres: Map<string, { offsetMs: number; wearMs: number }>;
  /** What a lap costs right behind another car. */
  trafficMs: number;
  noiseMs: number;
}

/** How far each kind of term is expected to lie from zero, where more is known than usual. */
export type Widths = Partial<Record<'team' | 'driver' | 'compound', Prior>>;

/** In milliseconds, from the races of 2014 to 2023. Fuel is a share of the lap time. */
const PRIORS = {
  fuel: { share: -0.00062, deviation: 15 },
  wear: { mean: 55, deviation: 30 },
  wearOfCompound: { deviation: 20 },
  compound: { deviation: 500 },
  traffic: { mean: 550, deviation: 200 },
  team: { deviation: 1000 },
  driver: { deviation: 250 },
  /** What is left to each stint: a set of tyres, damage, or a driver who is saving them. */
  stint: { deviation: 0.6, isRelative: true },
  /** The track's and the race's own ups and downs, around the straight line of the fuel. */
  bend: { deviation: 0.5, isRelative: true },
  wearOfStint: { deviation: 25 },
} satisfies Record<string, Prior & { share?: number }>;

const FREE: Prior = { deviation: 100_000 };
const NOISE_MS = { guess: 350.5, least: 10 };
const LAPS_PER_BEND = 6;
const FREE_AIR_MS = 4000;
/** A following car's loss falls by a factor of e with each such gap. */
const WAKE_MS = 1400;
const LAST_WAKE = Math.exp(-FREE_AIR_MS / WAKE_MS);
/** How much of that wake a lap of unknown traffic is taken to have met: the mean of real races. */
const USUAL_WAKE = 0.14;
const FEWEST_LAPS_FOR_WEAR = 3;

function wakeOf({ onRoadMs }: Situation): number {
  if (onRoadMs === null) return USUAL_WAKE;
  return onRoadMs < FREE_AIR_MS ? Math.exp(-onRoadMs / WAKE_MS) - LAST_WAKE : 0;
}

const isSameStint = (a: Situation, b: Situation): boolean =>
  a.driver === b.driver && a.stint === b.stint && a.compound === b.compound;

/** The terms that all laps of one stint have, by their indexes. */
interface StintTerms {
  team: number;
  driver: number;
  compound: number;
  wear: number;
}

interface Stint extends StintTerms {
  laps: [RaceLap, ...RaceLap[]];
}

/** The indexes of the terms that every race has. */
const LEVEL = 0;
const FUEL = 1;
const WEAR = 2;
const TRAFFIC = 3;
const FIRST_BEND = 4;

const constantTerms = ({ team, driver, compound }: StintTerms): Combination =>
  [LEVEL, team, driver, compound].map((term) => ({ term, factor: 1 }));

/** The terms of one race, and how a lap is made of them. */
class Terms {
  readonly priors: Prior[];
  readonly stints: Stint[] = [];
  readonly meanAgeLaps: number;
  readonly bends: number;
  readonly firstLap: number;
  readonly spanLaps: number;
  private readonly widths: Required<Widths>;
  private readonly indexes = new Map<string, number>();

  constructor(laps: readonly RaceLap[], usualMs: number, widths: Widths) {
    this.widths = { ...PRIORS, ...widths };
    const numbers = laps.map(({ lapNumber }) => lapNumber);
    this.firstLap = Math.min(...numbers);
    this.spanLaps = Math.max(1, Math.max(...numbers) - this.firstLap);
    this.meanAgeLaps = mean(laps.map(({ tyreAgeLaps }) => tyreAgeLaps)) ?? 0;
    this.bends = 1 + Math.max(1, Math.round(this.spanLaps / LAPS_PER_BEND));
    const fuel = { ...PRIORS.fuel, mean: PRIORS.fuel.share * usualMs };
    this.priors = [
      FREE,
      fuel,
      PRIORS.wear,
      PRIORS.traffic,
      ...new Array<Prior>(this.bends).fill(PRIORS.bend),
    ];
    for (const lap of laps) {
      const last = this.stints.at(-1);
      if (last && isSameStint(lap, last.laps[0])) last.laps.push(lap);
      else this.stints.push({ ...this.ofStint(lap), laps: [lap] });
    }
  }

  knows({ driver, compound }: Situation): boolean {
    return this.indexes.has(`driver ${driver}`) && this.indexes.has(`compound ${compound}`);
  }

  ofStint({ team, driver, compound }: Situation): StintTerms {
    return {
      team: this.term(`team ${team ?? driver}`, this.widths.team),
      driver: this.term(`driver ${driver}`, this.widths.driver),
      compound: this.term(`compound ${compound}`, this.widths.compound),
      wear: this.term(`wear ${compound}`, PRIORS.wearOfCompound),
    };
  }

  /** What changes from lap to lap. */
  ofLap(lap: Situation, { wear }: StintTerms): Combination {
    const sinceFirst = lap.lapNumber - this.firstLap;
    const ageLaps = lap.tyreAgeLaps - this.meanAgeLaps;
    // A lap lies between two bends, and has a share of each.
    const along = Math.max(0, Math.min(1, sinceFirst / this.spanLaps)) * (this.bends - 1);
    const bend = Math.min(Math.floor(along), this.bends - 2);
    return [
      { term: FUEL, factor: sinceFirst - this.spanLaps / 2 },
      { term: FIRST_BEND + bend, factor: bend + 1 - along },
      { term: FIRST_BEND + bend + 1, factor: along - bend },
      { term: WEAR, factor: ageLaps },
      { term: wear, factor: ageLaps },
      { term: TRAFFIC, factor: wakeOf(lap) },
    ];
  }

  private term(name: string, prior: Prior): number {
    if (!this.indexes.has(name)) this.indexes.set(name, this.priors.push(prior) - 1);
    return this.indexes.get(name)!;
  }
}

/** The slope that a stint's own laps add to its compound's, as far as they can be trusted. */
function ownWearMs({ laps }: Stint, { residuals }: FittedGroup, noise: number): number {
  const meanAgeLaps = mean(laps.map(({ tyreAgeLaps }) => tyreAgeLaps)) ?? 0;
  let slopeMs = 0;
  // Laps that the fit took for mistakes may lie on this line, so they are weighed again.
  for (let round = 0; round < 3; round++) {
    let spread = (noise / PRIORS.wearOfStint.deviation) ** 2;
    let rise = 0;
    laps.forEach(({ tyreAgeLaps }, at) => {
      const ageLaps = tyreAgeLaps - meanAgeLaps;
      const residualMs = residuals[at]!;
      const weight = huberWeight(residualMs - slopeMs * ageLaps, noise);
      spread += weight * ageLaps * ageLaps;
      rise += weight * ageLaps * residualMs;
    });
    slopeMs = rise / spread;
  }
  return slopeMs;
}

/** Never a negative zero. */
const wholeMs = (ms: number): number => Math.round(ms) + 0;

function correctedLaps(
  terms: Terms,
  { values, groups, noise }: Fit,
  usualMs: number,
): CorrectedLap[] {
  const wearOf = ({ wear }: Stint): number => values[WEAR]! + values[wear]!;
  const tyresMs = terms.stints.map((stint) =>
    stint.laps.map(
      (lap) => values[stint.compound]! + wearOf(stint) * (lap.tyreAgeLaps - terms.meanAgeLaps),
    ),
  );
  const meanTyresMs = mean(joined(tyresMs)) ?? 0;
  const meanBendMs = mean(values.slice(FIRST_BEND, FIRST_BEND + terms.bends)) ?? 0;
  const baseMs = usualMs + values[LEVEL]! + meanTyresMs + meanBendMs;
  const byStint = terms.stints.map((stint, number) => {
    const group = groups[number]!;
    const paceMs = baseMs + values[stint.team]! + values[stint.driver]! + group.level;
    const isLongEnough = stint.laps.length >= FEWEST_LAPS_FOR_WEAR;
    const wearMs = isLongEnough ? wearOf(stint) + ownWearMs(stint, group, noise) : null;
    return stint.laps.map((lap, at) => {
      // A lap that went wrong keeps only as much of its mistake as the fit gave weight to.
      const residualMs = group.residuals[at]! * group.weights[at]!;
      return {
        correctedMs: wholeMs(paceMs + residualMs),
        tyreMs: wholeMs(tyresMs[number]![at]! - meanTyresMs + residualMs),
        trafficLossMs: lap.onRoadMs === null ? null : wholeMs(values[TRAFFIC]! * wakeOf(lap)),
        wearMs,
      };
    });
  });
  return joined(byStint);
}

/** By driver, the standard error of the car's and the driver's terms, less the mean of the field's. */
function errorsMs({ stints }: Terms, fit: Fit): Map<string, number> {
  const cars = [...indexBy(stints, ({ laps }) => laps[0].driver)];
  const termsOf = ({ team, driver }: Stint, factor: number): Combination => [
    { term: team, factor },
    { term: driver, factor },
  ];
  const lessField = cars.flatMap(([, car]) => termsOf(car, -1 / cars.length));
  return new Map(
    cars.map(([driver, car]) => [driver, fit.standardErrorOf([...termsOf(car, 1), ...lessField])]),
  );
}

/** The fit as straight lines from lap 0 and from new tyres, which is how a simulator takes it. */
function straightLines(
  terms: Terms,
  { values, groups }: Fit,
  usualMs: number,
): Pick<PaceModel, 'baseMs' | 'tyres'> {
  const lines = [...indexBy(terms.stints, ({ laps }) => laps[0].compound)].map(([name, stint]) => {
    const wearMs = values[WEAR]! + values[stint.wear]!;
    return { name, wearMs, newMs: values[stint.compound]! - wearMs * terms.meanAgeLaps };
  });
  const quickestMs = Math.min(...lines.map(({ newMs }) => newMs));
  const sharedMs =
    usualMs +
    values[LEVEL]! +
    quickestMs +
    (mean(values.slice(FIRST_BEND, FIRST_BEND + terms.bends)) ?? 0) -
    values[FUEL]! * (terms.firstLap + terms.spanLaps / 2);
  return {
    tyres: new Map(
      lines.map(({ name, wearMs, newMs }) => [name, { offsetMs: newMs - quickestMs, wearMs }]),
    ),
    baseMs(driver, stint) {
      const car = terms.stints.find(({ laps }) => laps[0].driver === driver);
      const own = terms.stints.findIndex(
        ({ laps }) => laps[0].driver === driver && laps[0].stint === stint,
      );
      return car
        ? sharedMs + values[car.team]! + values[car.driver]! + (groups[own]?.level ?? 0)
        : null;
    },
  };
}

/** `laps` are a dry race's clean laps, by driver and then in order. */
export function fitPace(laps: readonly RaceLap[], widths: Widths = {}): PaceModel {
  const usualMs = median(laps.map(({ timeMs }) => timeMs)) ?? 0;
  const terms = new Terms(laps, usualMs, widths);
  const fit = regress({
    groups: terms.stints.map((stint) => ({
      terms: constantTerms(stint),
      observations: stint.laps.map((lap) => ({
        value: lap.timeMs - usualMs,
        terms: terms.ofLap(lap, stint),
      })),
    })),
    groupPrior: PRIORS.stint,
    priors: terms.priors,
    noise: NOISE_MS,
  });
  return {
    laps: correctedLaps(terms, fit, usualMs),
    fuelMs: fit.values[FUEL]!,
    errorsMs: errorsMs(terms, fit),
    ...straightLines(terms, fit, usualMs),
    trafficMs: fit.values[TRAFFIC]! * (1 - LAST_WAKE),
    noiseMs: fit.noise,
    predictMs(lap) {
      if (!terms.knows(lap)) return null;
      const stint = terms.stints.findIndex((one) => isSameStint(lap, one.laps[0]));
      const levelMs = fit.groups[stint]?.level ?? 0;
      const own = terms.ofStint(lap);
      return (
        usualMs + valueOf([...constantTerms(own), ...terms.ofLap(lap, own)], fit.values) + levelMs
      );
    },
  };
}
