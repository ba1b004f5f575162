import { groupBy } from '../../common/collections.ts';
import { mean, sum } from '../../common/statistics.ts';
import { OUTCOMES, WITHIN, type Chances, type Target, type Race } from './race.ts';

export type Metric =
  'spearman' | 'winners_hit' | 'mae_places' | 'winner_log_loss' | 'podium_brier' | 'top_ten_brier';

/** A race, and what was forecast of each of its cars. */
export interface Trial {
  race: Race;
  chances: readonly Chances[];
}

export function scoresOf({ race: { cars }, chances }: Trial): Record<Metric, number> {
  const all = cars.map((car, at) => ({ ...car, ...chances[at]! }));
  // Ties are broken by grid slot, never by the result, which would give the answer away.
  all.sort((a, b) => a.expectedPlace - b.expectedPlace || a.slot - b.slot);
  const errors = all.map(({ place }, ahead) => ahead + 1 - place);
  const brier = (outcome: Target): number =>
    mean(all.map((car) => (car[outcome] - Number(car.place <= WITHIN[outcome])) ** 2)) ?? 0;
  return {
    spearman: 1 - (6 * sum(errors.map((error) => error ** 2))) / (all.length ** 3 - all.length),
    winners_hit: Number(all[0]?.place === 1),
    mae_places: mean(errors.map(Math.abs)) ?? 0,
    winner_log_loss: -Math.log(all.find(({ place }) => place === 1)?.win ?? 1),
    podium_brier: brier('podium'),
    top_ten_brier: brier('topTen'),
  };
}

/** The standard error of the mean of `values`. */
export function standardError(values: readonly number[]): number | null {
  const centre = mean(values) ?? 0;
  const { length } = values;
  return length < 2
    ? null
    : Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (length - 1) / length);
}

const BAND_EDGES_PCT = [0, 2, 10, 25, 50, 75, 90, 100];

export type Band = {
  outcome: string;
  from_pct: number;
  to_pct: number;
  starts: number;
  forecast_pct: number;
  happened_pct: number;
};

/** For cars that were given about the same chance, how often it came true. */
export function calibrationOf(
  trials: readonly { race: { cars: readonly { place: number }[] }; chances: readonly Chances[] }[],
): Band[] {
  return OUTCOMES.flatMap((outcome) => {
    const cars = trials.flatMap(({ race, chances }) =>
      race.cars.map(({ place }, at) => ({
        pct: 100 * chances[at]![outcome],
        did: place <= WITHIN[outcome],
      })),
    );
    const bands = groupBy(cars, ({ pct }) =>
      BAND_EDGES_PCT.slice(0, -1).findLastIndex((edge) => pct >= edge),
    );
    return [...bands]
      .sort(([a], [b]) => a - b)
      .map(([band, own]) => ({
        outcome: outcome === 'topTen' ? 'top_ten' : outcome,
        from_pct: BAND_EDGES_PCT[band]!,
        to_pct: BAND_EDGES_PCT[band + 1]!,
        starts: own.length,
        forecast_pct: mean(own.map(({ pct }) => pct)) ?? 0,
        happened_pct: mean(own.map(({ did }) => 100 * Number(did))) ?? 0,
      }));
  });
}
