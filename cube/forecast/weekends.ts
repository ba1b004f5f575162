// The warehouse's weekends, as the forecast sees them.
import type { Finisher, Race, Starter } from '../../analysis/forecast/race.ts';
import { groupBy, indexBy } from '../../common/collections.ts';
import { least } from '../../common/statistics.ts';
import { compareText } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { keyOf, numberIn } from '../query/rows.ts';

export const GRIDS = ['official', 'qualifying'] as const;
export type Grid = (typeof GRIDS)[number];

const WEEKEND = ['season', 'round', 'grand_prix'];
const CAR = ['driver', 'driver_name', 'team', 'team_lineage'];
const PARTS = ['q1_min', 'q2_min', 'q3_min'];

/**
 * The first season that a forecast learns from: 2006, when knock-out qualifying began, or a dozen
 * seasons back for a race before 2010.
 */
const firstSeasonFor = (season: number): number => (season >= 2010 ? 2006 : season - 12);

export interface WeekendLists {
  season: number;
  round: number | null;
  grandPrix: string;
  results: Row[];
  qualifying: Row[];
}

/**
 * The weekends in order, from the earliest that a forecast of season `first` learns from to the end
 * of season `last`.
 */
export async function readWeekends(
  reader: CubeReader,
  first: number,
  last: number,
): Promise<WeekendLists[]> {
  const seasons = `season=${firstSeasonFor(first)}..${last}`;
  const results = await reader.data('results', {
    by: [...WEEKEND, ...CAR, 'grid', 'position', 'position_order', 'outcome'],
    where: [seasons, { member: 'races', op: 'counted' }],
  });
  const qualifying = await reader.data('qualifying', {
    by: [...WEEKEND, ...CAR, 'position'],
    measures: PARTS,
    where: [seasons],
  });
  const [resultsOf, qualifyingOf] = [results, qualifying].map((rows) =>
    groupBy(rows, (row) => keyOf(row, WEEKEND)),
  );
  return [...indexBy([...results, ...qualifying], (row) => keyOf(row, WEEKEND))]
    .map(([key, row]) => ({
      season: Number(row.season),
      round: numberIn(row, 'round'),
      grandPrix: String(row.grand_prix),
      results: resultsOf?.get(key) ?? [],
      qualifying: qualifyingOf?.get(key) ?? [],
    }))
    .sort((a, b) => a.season - b.season || (a.round ?? 99) - (b.round ?? 99));
}

/** The qualifying result worked out from timed laps, for a weekend without the official one. */
export async function timedQualifying(
  reader: CubeReader,
  season: number,
  grandPrix: string,
): Promise<Row[]> {
  const rows = await reader.data('drives', {
    by: [...WEEKEND, ...CAR, 'place'],
    measures: ['best_lap'],
    where: { season, grand_prix: grandPrix, session: 'qualifying' },
  });
  return rows.map((row) => ({ ...row, position: row.place ?? null, q1_min: row.best_lap ?? null }));
}

export const hasStarted = ({ outcome }: Row): boolean => outcome !== 'did_not_start';

/**
 * The cars of `field` in grid order. Those without a grid place start from the pit lane, in the
 * order of qualifying.
 */
export function startersOf(
  field: readonly Row[],
  qualifying: readonly Row[],
  grid: Grid,
): (Starter & { row: Row })[] {
  const quickest = PARTS.map((part) => least(qualifying.map((row) => numberIn(row, part))));
  const qualified = indexBy(qualifying, ({ driver }) => driver);
  const cars = field.map((row) => {
    const own = qualified.get(row.driver);
    const gapsPct = PARTS.map((part, at) => {
      const time = numberIn(own, part);
      const best = quickest[at];
      return time && best && (time / best - 1) * 100;
    });
    return {
      row,
      driver: String(row.driver),
      team: String(row.team_lineage ?? row.team),
      qualifyingPlace: numberIn(own, 'position'),
      qualifyingGapPct: least(gapsPct),
    };
  });
  const placeOf = (row: Row): number => (grid === 'official' && numberIn(row, 'grid')) || 999;
  return cars
    .sort(
      (a, b) =>
        placeOf(a.row) - placeOf(b.row) ||
        (a.qualifyingPlace ?? 999) - (b.qualifyingPlace ?? 999) ||
        compareText(String(a.row.driver_name), String(b.row.driver_name)),
    )
    .map((car, ahead) => ({ ...car, slot: ahead + 1 }));
}

/** Null for a weekend whose race has not been run. */
export function raceOf(
  { season, results, qualifying }: WeekendLists,
  grid: Grid = 'official',
): Race | null {
  const order = results
    .filter(hasStarted)
    .sort((a, b) => Number(a.position_order) - Number(b.position_order));
  const cars = startersOf(order, qualifying, grid).map(({ row, ...car }): Finisher => ({
    ...car,
    place: order.indexOf(row) + 1,
    hasFinished: row.position !== null && row.outcome === 'finished',
  }));
  return cars.length < 2 ? null : { season, cars };
}
