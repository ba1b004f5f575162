import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import type { Described } from '../model/model.ts';
import { keyOf, numberIn } from '../query/rows.ts';
import { type Kpi, type Sample } from './kpi.ts';

/** The measure behind each figure. */
export const DELTAS = {
  gap: 'teammate_delta_avg',
  sector1_gap: 'teammate_sector1_delta_avg',
  sector2_gap: 'teammate_sector2_delta_avg',
  sector3_gap: 'teammate_sector3_delta_avg',
};

const seconds = (title: string, description: string): Described => ({
  title,
  description,
  unit: 's',
  format: 'time',
});

/** The sample of one driver's row. Both teammates have the same gaps; only `delta` has a sign. */
function sampleOf(row: Row, pair: readonly Row[], isPerDriver: boolean): Sample {
  const gaps = Object.entries(DELTAS).map(
    ([figure, measure]) => [figure, numberIn(row, measure)] as const,
  );
  const delta = numberIn(row, DELTAS.gap);
  const quicker = pair.find((driver) => (numberIn(driver, DELTAS.gap) ?? 0) < 0)?.driver ?? null;
  return {
    members: row,
    figures: {
      ...Object.fromEntries(gaps.map(([figure, value]) => [figure, value && Math.abs(value)])),
      ...(isPerDriver && { delta }),
    },
    laps: numberIn(row, 'lap_count') ?? 0,
    more: { quicker },
  };
}

export const teammateGap: Kpi = {
  title: 'Teammate gap',
  description: 'The mean difference in lap time between the two drivers, over laps clean for both.',
  figures: {
    gap: seconds('Gap', 'Absolute mean delta of the lap.'),
    sector1_gap: seconds('Sector 1', 'Absolute mean delta of sector 1.'),
    sector2_gap: seconds('Sector 2', 'Absolute mean delta of sector 2.'),
    sector3_gap: seconds('Sector 3', 'Absolute mean delta of sector 3.'),
  },
  targets: [{ name: 'target', figure: 'gap', bound: 'at_most', value: 0.4 }],
  hasBaseline: false,
  hasField: false,

  async sample({ season, basis, ask }, level) {
    // Both cars run in the same weather, so wet tyres do no harm here.
    const compared = {
      member: basis === 'clean' ? 'teammate_gap' : DELTAS.gap,
      op: 'counted',
    } as const;
    const rows = await ask(
      season,
      [...Object.values(DELTAS), 'lap_count'],
      ['grand_prix', 'team', 'driver'],
      [compared],
    );
    const pairs = [...groupBy(rows, (row) => keyOf(row, ['grand_prix', 'team'])).values()];
    return pairs.flatMap((pair) =>
      (level.length === 2 ? pair : [pair[0]]).map((row) => sampleOf(row, pair, level.length === 2)),
    );
  },

  /** The quicker driver of a season is the one who was quicker more often, and then by more. */
  summarise(samples) {
    const wins = groupBy(
      samples.filter(({ more }) => isKnown(more?.quicker)),
      ({ more }) => more?.quicker ?? null,
    );
    const best = minBy(
      wins,
      ([, won]) => -won.length * 1e6 - sum(won.map(({ figures }) => figures.gap ?? 0)),
    );
    return { quicker: best?.[0] ?? null };
  },

  whyNoData: ({ basis }) =>
    `No lap that is ${basis === 'clean' ? 'clean' : 'timed'} for both of two teammates.`,
};
