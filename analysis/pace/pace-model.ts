// A dry race's lap time as driver + fuel and track + compound + tyre age + traffic. docs/pace-model.md has the method.
import { mean, median } from '../../common/statistics.ts';
import {
  HUBER_DEVIATIONS,
  predicted,
  regress,
  sumOf,
  type Design,
  type Fit,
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
}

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
interface Shared {
  team: number;
  driver: number;
  compound: number;
  wear: number;
}

interface Stint extends Shared {
  start: number;
  end: number;
}

const LEVEL = 0;
const FUEL = 1;
const WEAR = 2;
const TRAFFIC = 3;
const FIRST_BEND = 4;
const TERMS_PER_LAP = 6;

const constantTerms = ({ team, driver, compound }: Shared): number[] => [
  LEVEL,
  team,
  driver,
  compound,
];

const emptyDesign = (laps: number): Design => ({
  width: TERMS_PER_LAP,
  terms: new Int32Array(laps * TERMS_PER_LAP),
  factors: new Float64Array(laps * TERMS_PER_LAP),
});

/** The terms of one race, and how a lap is made of them. */
class Terms {
  readonly priors: Prior[];
  readonly stints: Stint[] = [];
  readonly meanAgeLaps: number;
  readonly bends: number;
  private readonly firstLap: number;
  private readonly spanLaps: number;
  private readonly indexes = new Map<string, number>();

  constructor(laps: readonly RaceLap[], usualMs: number) {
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
    laps.forEach((lap, at) => {
      const last = this.stints.at(-1);
      if (last && isSameStint(lap, laps[last.start]!)) last.end++;
      else this.stints.push(Object.assign(this.sharedBy(lap), { start: at, end: at + 1 }));
    });
  }

  knows({ driver, compound }: Situation): boolean {
    return this.indexes.has(`driver ${driver}`) && this.indexes.has(`compound ${compound}`);
  }

  sharedBy({ team, driver, compound }: Situation): Shared {
    return {
      team: this.term(`team ${team ?? driver}`, PRIORS.team),
      driver: this.term(`driver ${driver}`, PRIORS.driver),
      compound: this.term(`compound ${compound}`, PRIORS.compound),
      wear: this.term(`wear ${compound}`, PRIORS.wearOfCompound),
    };
  }

  describe(lap: Situation, own: Shared, { terms, factors }: Design, row: number): void {
    const sinceFirst = lap.lapNumber - this.firstLap;
    const along = Math.max(0, Math.min(1, sinceFirst / this.spanLaps)) * (this.bends - 1);
    const bend = Math.min(Math.floor(along), this.bends - 2);
    let at = row * TERMS_PER_LAP;
    function add(term: number, factor: number): void {
      terms[at] = term;
      factors[at++] = factor;
    }
    add(FUEL, sinceFirst - this.spanLaps / 2);
    add(FIRST_BEND + bend, bend + 1 - along);
    add(FIRST_BEND + bend + 1, along - bend);
    add(WEAR, lap.tyreAgeLaps - this.meanAgeLaps);
    add(own.wear, lap.tyreAgeLaps - this.meanAgeLaps);
    add(TRAFFIC, wakeOf(lap));
  }

  private term(name: string, prior: Prior): number {
    if (!this.indexes.has(name)) this.indexes.set(name, this.priors.push(prior) - 1);
    return this.indexes.get(name)!;
  }
}

/** The slope that a stint's own laps add to its compound's, as far as they can be trusted. */
function ownWearMs(
  laps: readonly RaceLap[],
  { start, end }: Stint,
  { residuals, weights, noise }: Fit,
): number {
  let meanAge = 0;
  let slopeMs = 0;
  for (let at = start; at < end; at++) meanAge += laps[at]!.tyreAgeLaps / (end - start);
  // Laps that the fit took for mistakes may lie on this line, so they are weighed again.
  for (let round = 0; round < 3; round++) {
    let spread = (noise / PRIORS.wearOfStint.deviation) ** 2;
    let rise = 0;
    for (let at = start; at < end; at++) {
      const age = laps[at]!.tyreAgeLaps - meanAge;
      const residualMs = residuals[at]! / weights[at]!;
      const weight = Math.min(1, (HUBER_DEVIATIONS * noise) / Math.abs(residualMs - slopeMs * age));
      spread += weight * age * age;
      rise += weight * age * residualMs;
    }
    slopeMs = rise / spread;
  }
  return slopeMs;
}

/** As an integer, which unlike a fraction needs no memory of its own. */
const whole = (ms: number): number => Math.round(ms) | 0;

function corrected(
  laps: readonly RaceLap[],
  terms: Terms,
  fit: Fit,
  usualMs: number,
): CorrectedLap[] {
  const { values, levels, residuals } = fit;
  const tyresMs: number[] = [];
  terms.stints.forEach(({ start, end, compound, wear }) => {
    for (let at = start; at < end; at++)
      tyresMs.push(
        values[compound]! +
          (values[WEAR]! + values[wear]!) * (laps[at]!.tyreAgeLaps - terms.meanAgeLaps),
      );
  });
  const meanTyresMs = mean(tyresMs) ?? 0;
  const baseMs =
    usualMs +
    values[LEVEL]! +
    meanTyresMs +
    (mean([...values.subarray(FIRST_BEND, FIRST_BEND + terms.bends)]) ?? 0);
  const result: CorrectedLap[] = [];
  terms.stints.forEach((stint, group) => {
    const { start, end } = stint;
    const paceMs = baseMs + values[stint.team]! + values[stint.driver]! + levels[group]!;
    const wearMs =
      end - start < FEWEST_LAPS_FOR_WEAR
        ? null
        : values[WEAR]! + values[stint.wear]! + ownWearMs(laps, stint, fit);
    for (let at = start; at < end; at++) {
      result.push({
        correctedMs: whole(paceMs + residuals[at]!),
        tyreMs: whole(tyresMs[at]! - meanTyresMs + residuals[at]!),
        trafficLossMs:
          laps[at]!.onRoadMs === null ? null : whole(values[TRAFFIC]! * wakeOf(laps[at]!)),
        wearMs,
      });
    }
  });
  return result;
}

function errorsMs(
  laps: readonly RaceLap[],
  { stints, priors }: Terms,
  fit: Fit,
): Map<string, number> {
  const cars = new Map(stints.map((stint) => [laps[stint.start]!.driver, stint]));
  // Each driver's terms, less the mean of all drivers'.
  const field = new Float64Array(priors.length);
  for (const { team, driver } of cars.values())
    for (const term of [team, driver]) field[term]! -= 1 / cars.size;
  const errors = new Map<string, number>();
  cars.forEach(({ team, driver }, name) => {
    const weights = field.slice();
    weights[team]!++;
    weights[driver]!++;
    errors.set(name, fit.errorOf(weights));
  });
  return errors;
}

/** `laps` are a dry race's clean laps, by driver and then in order. */
export function fitPace(laps: readonly RaceLap[]): PaceModel {
  const timesMs = new Float64Array(laps.map(({ timeMs }) => timeMs));
  const usualMs = median(timesMs) ?? 0;
  const terms = new Terms(laps, usualMs);
  const design = emptyDesign(laps.length);
  terms.stints.forEach((stint) => {
    for (let at = stint.start; at < stint.end; at++) terms.describe(laps[at]!, stint, design, at);
  });
  // No spreads here or in the fit: their objects differ in shape, and V8 would compile its loops again and again.
  const fit = regress({
    width: design.width,
    terms: design.terms,
    factors: design.factors,
    observed: timesMs.map((ms) => ms - usualMs),
    groupEnds: terms.stints.map(({ end }) => end),
    groupTerms: terms.stints.map(constantTerms),
    groupPrior: PRIORS.stint,
    priors: terms.priors,
    noise: { guess: 350.5, least: 10 },
  });
  const oneLap = emptyDesign(1);
  return {
    laps: corrected(laps, terms, fit, usualMs),
    fuelMs: fit.values[FUEL]!,
    errorsMs: errorsMs(laps, terms, fit),
    predictMs(lap) {
      if (!terms.knows(lap)) return null;
      const shared = terms.sharedBy(lap);
      terms.describe(lap, shared, oneLap, 0);
      const group = terms.stints.findIndex(({ start }) => isSameStint(lap, laps[start]!));
      return (
        usualMs +
        sumOf(constantTerms(shared), fit.values) +
        predicted(oneLap, 0, fit.values) +
        (fit.levels[group] ?? 0)
      );
    },
  };
}
