// Each contender's chance of a title, by running the rest of the season many times.
// docs/simulation.md has the method.
import { CholeskyDecomposition } from 'ml-matrix';
import { unique } from '../../common/collections.ts';
import { Random } from '../../common/random.ts';
import { sum } from '../../common/statistics.ts';
import type { Scale } from '../../racing/points.ts';
import { seatsAfter, type Seat } from './field.ts';
import { SPREADS, Strengths, type PastRace } from './strengths.ts';

export const TITLE_LIMITS = { runs: 5000, rounds: 40, cars: 60 } as const;

const SEED = 1991;
/** The standard deviation of a car's showing in one race, about its strength. */
const LUCK = 0.5;
/** A sprint is a third of the distance, and so has fewer retirements. */
const SPRINT_RISK_SHARE = 1 / 3;
/** Drawing a number costs more than using it, so each race reads a stretch of a pool this long. */
const POOL = 1 << 16;

/** A championship at one moment. */
export interface Stage {
  /** How many of the races had been run. */
  racesRun: number;
  /** Those who can still win, in the order of the table. */
  contenders: { name: string; points: number; wins: number }[];
  left: Scale[];
}

export interface TitleJob {
  of: 'driver' | 'team';
  /** In order, with those of earlier seasons first. */
  races: PastRace[];
  /** In order. */
  stages: Stage[];
}

/** The rest of a season, which can be run again and again. Its cars are the seats', then the absent. */
class RestOfSeason {
  private readonly random = new Random(SEED);
  private readonly normals = Float64Array.from({ length: POOL }, () => this.random.noise(1));
  private readonly evens = Float64Array.from({ length: POOL }, () => this.random.next());
  private readonly stage: Stage;
  private readonly means: number[];
  /** Turns independent draws into errors of the means, which teammates largely share. */
  private readonly doubts: number[][];
  private readonly risks: number[];
  private readonly teams: number[];
  /** The contender that each car scores for, or the index after the last. */
  private readonly owners: number[];
  private readonly returns: { seat: number; car: number; chance: number }[];
  private readonly seated: Int32Array;
  private readonly strengths: Float64Array;
  private readonly showings: Float64Array;
  private readonly order: Int32Array;
  private readonly points: Float64Array;
  private readonly wins: Int32Array;

  constructor(stage: Stage, of: TitleJob['of'], seats: Seat[], known: Strengths) {
    const absent = seats.flatMap((one, seat) => (one.absent ? [{ ...one.absent, seat }] : []));
    const cars = [...seats, ...absent].map(({ car }) => car);
    const teams = unique(cars.map(({ team }) => team));
    const names = stage.contenders.map(({ name }) => name);
    this.stage = stage;
    this.means = cars.map((car) => known.meanOf(car));
    // The matrix must be symmetric to the last bit, which rounding does not leave it.
    const covariances = cars.map((a, row) =>
      cars.map((b, column) => (row < column ? known.covarianceOf(a, b) : known.covarianceOf(b, a))),
    );
    this.doubts = new CholeskyDecomposition(covariances).lowerTriangularMatrix.to2DArray();
    this.risks = cars.map((car) => known.riskOf(car));
    this.teams = cars.map(({ team }) => teams.indexOf(team));
    this.owners = cars.map((car) =>
      names.includes(car[of]) ? names.indexOf(car[of]) : names.length,
    );
    this.returns = absent.map(({ seat, chance }, at) => ({ seat, chance, car: seats.length + at }));
    this.seated = new Int32Array(seats.length);
    this.strengths = new Float64Array(cars.length);
    this.showings = new Float64Array(seats.length);
    this.order = new Int32Array(seats.length);
    this.points = new Float64Array(names.length + 1);
    this.wins = new Int32Array(names.length + 1);
  }

  /** Runs it once, and gives the champion's index. */
  champion(): number {
    const { points, wins } = this;
    const { contenders, left } = this.stage;
    this.start();
    for (const scale of left) {
      this.race(scale);
      if (scale.isGrandPrix) this.drift();
    }
    let best = 0;
    for (let at = 1; at < contenders.length; at++)
      if ((points[at]! - points[best]! || wins[at]! - wins[best]!) > 0) best = at;
    return best;
  }

  /** Where in a pool to read up to two numbers for each car. */
  private stretch(): number {
    return Math.floor(this.random.next() * (POOL - 2 * this.strengths.length));
  }

  private start(): void {
    const { normals, strengths, seated } = this;
    this.stage.contenders.forEach(({ points, wins }, at) => {
      this.points[at] = points;
      this.wins[at] = wins;
    });
    for (let seat = 0; seat < seated.length; seat++) seated[seat] = seat;
    const from = this.stretch();
    for (let car = 0; car < strengths.length; car++) {
      const doubt = this.doubts[car]!;
      let strength = this.means[car]!;
      for (let at = 0; at <= car; at++) strength += doubt[at]! * normals[from + at]!;
      strengths[car] = strength;
    }
    this.bringBack();
  }

  private bringBack(): void {
    for (const { seat, car, chance } of this.returns)
      if (this.random.chance(chance)) this.seated[seat] = car;
  }

  private drift(): void {
    const { normals, strengths, teams } = this;
    const { team, driver } = SPREADS;
    const forDrivers = this.stretch();
    const forTeams = forDrivers + strengths.length;
    for (let car = 0; car < strengths.length; car++)
      strengths[car]! +=
        driver.round * normals[forDrivers + car]! + team.round * normals[forTeams + teams[car]!]!;
    this.bringBack();
  }

  private race({ places, fastestLap, isGrandPrix }: Scale): void {
    const { normals, evens, strengths, risks, seated, showings, order, owners, points } = this;
    const riskShare = isGrandPrix ? 1 : SPRINT_RISK_SHARE;
    const from = this.stretch();
    let finishers = 0;
    for (let seat = 0; seat < seated.length; seat++) {
      const car = seated[seat]!;
      if (evens[from + seat]! < riskShare * risks[car]!) continue;
      const showing = strengths[car]! + LUCK * normals[from + seat]!;
      let place = finishers++;
      for (; place > 0 && showings[place - 1]! < showing; place--) {
        showings[place] = showings[place - 1]!;
        order[place] = order[place - 1]!;
      }
      showings[place] = showing;
      order[place] = owners[car]!;
    }
    const scorers = Math.min(finishers, places.length);
    if (scorers === 0) return;
    for (let place = 0; place < scorers; place++) points[order[place]!]! += places[place]!;
    if (isGrandPrix) this.wins[order[0]!]!++;
    // The square gives the winner about a third of the fastest laps, and each lower place fewer.
    points[order[Math.floor(evens[from + seated.length]! ** 2 * scorers)]!]! += fastestLap;
  }
}

/**
 * Counts as percentages in tenths, which sum to 100. Among several contenders none gets all of it:
 * the best placed of the others keeps the last tenth.
 */
export function percentagesOf(counts: readonly number[]): number[] {
  const total = sum(counts);
  const exact = counts.map((count) => (1000 * count) / total);
  const tenths = exact.map(Math.floor);
  const byRemainder = [...exact.keys()].sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));
  for (const at of byRemainder.slice(0, 1000 - sum(tenths))) tenths[at]!++;
  const sure = tenths.indexOf(1000);
  if (sure >= 0 && tenths.length > 1) {
    tenths[sure] = 999;
    tenths[sure === 0 ? 1 : 0] = 1;
  }
  return tenths.map((share) => share / 10);
}

/** For each stage, its contenders' chances in percent. No stage sees a race after it. */
export function titleChances({ of, races, stages }: TitleJob): number[][] {
  const strengths = new Strengths();
  let learnt = 0;
  return stages.map((stage) => {
    const { racesRun, contenders, left } = stage;
    if (contenders.length < 2 || left.length === 0) return percentagesOf(contenders.map(() => 1));
    for (; learnt < racesRun; learnt++) strengths.learn(races[learnt]!);
    const run = races.slice(0, racesRun);
    const seats = seatsAfter(run.filter(({ season }) => season === run.at(-1)?.season));
    const rest = new RestOfSeason(stage, of, seats, strengths);
    const titles = contenders.map(() => 0);
    for (let count = 0; count < TITLE_LIMITS.runs; count++) titles[rest.champion()]!++;
    return percentagesOf(titles);
  });
}
