// How strong each team and driver is, and how sure that is: a Kalman filter over grids and results.
// A car's strength is its team's plus its driver's, in standard deviations of a field's order.
import { FadingMeans, scoreOf } from '../forecast/form.ts';

export interface Car {
  driver: string;
  team: string;
  /** The team under all its names. */
  lineage: string;
}

export interface PastRace {
  season: number;
  isGrandPrix: boolean;
  /** `place` is null for a car that did not finish. */
  cars: (Car & { grid: number | null; place: number | null })[];
}

/** Standard deviations of a strength: of a newcomer's, and of its change in a round and in a winter. */
export const SPREADS = {
  team: { newcomer: 0.7, round: 0.05, winter: 0.45 },
  driver: { newcomer: 0.3, round: 0.03, winter: 0.1 },
};

/** The standard deviation of one grid slot or one result, about the car's strength. */
const EVIDENCE = 0.6;
/** The share of a team's strength that outlasts a winter. */
const WINTER_SHARE = 0.85;
/** A result more standard deviations than this from what was expected counts as only this far. */
const WIDEST_SURPRISE = 2;

const PARTS = ['team', 'driver'] as const;
type Part = (typeof PARTS)[number];

export class Strengths {
  private readonly indexes = { team: new Map<string, number>(), driver: new Map<string, number>() };
  private readonly means: number[] = [];
  private readonly covariances: number[][] = [];
  private readonly risks = new FadingMeans({
    halfLifeRaces: 15,
    winterShare: 0.7,
    prior: [0.15, 10],
  });
  private season = 0;

  /** Races must be passed in order. */
  learn({ season, isGrandPrix, cars }: PastRace): void {
    if (season !== this.season) this.drift('winter');
    this.season = season;
    for (const key of ['grid', 'place'] as const)
      cars
        .filter((car) => car[key] !== null)
        .sort((a, b) => a[key]! - b[key]!)
        .forEach((car, ahead, { length }) => this.observe(car, scoreOf(ahead + 1, length)));
    if (!isGrandPrix) return;
    for (const { lineage, place } of cars) this.risks.add(lineage, Number(place === null));
    this.drift('round');
  }

  meanOf(car: Car): number {
    const [team, driver] = this.indexesOf(car);
    return this.means[team]! + this.means[driver]!;
  }

  covarianceOf(a: Car, b: Car): number {
    const [team, driver] = this.indexesOf(b);
    return this.indexesOf(a)
      .map((at) => this.covariances[at]!)
      .reduce((total, row) => total + row[team]! + row[driver]!, 0);
  }

  /** The chance of not finishing a Grand Prix. */
  riskOf({ lineage }: Car): number {
    return this.risks.of(lineage);
  }

  private indexesOf({ lineage, driver }: Car): [team: number, driver: number] {
    return [this.indexOf('team', lineage), this.indexOf('driver', driver)];
  }

  private indexOf(part: Part, name: string): number {
    const known = this.indexes[part].get(name);
    if (known !== undefined) return known;
    for (const row of this.covariances) row.push(0);
    this.covariances.push([...this.means.map(() => 0), SPREADS[part].newcomer ** 2]);
    this.indexes[part].set(name, this.means.length);
    return this.means.push(0) - 1;
  }

  private drift(span: 'round' | 'winter'): void {
    this.risks.fade(span === 'winter');
    if (span === 'winter')
      for (const at of this.indexes.team.values()) {
        this.means[at]! *= WINTER_SHARE;
        this.covariances.forEach((row, other) => {
          row[at]! *= WINTER_SHARE;
          this.covariances[at]![other]! *= WINTER_SHARE;
        });
      }
    for (const part of PARTS)
      for (const at of this.indexes[part].values())
        this.covariances[at]![at]! += SPREADS[part][span] ** 2;
  }

  private observe(car: Car, score: number): void {
    const [team, driver] = this.indexesOf(car);
    const shared = this.covariances.map((row) => row[team]! + row[driver]!);
    const variance = shared[team]! + shared[driver]! + EVIDENCE ** 2;
    const widest = WIDEST_SURPRISE * Math.sqrt(variance);
    const surprise = Math.max(-widest, Math.min(widest, score - this.meanOf(car)));
    this.covariances.forEach((row, at) => {
      const gain = shared[at]! / variance;
      this.means[at]! += gain * surprise;
      for (let other = 0; other < row.length; other++) row[other]! -= gain * shared[other]!;
    });
  }
}
