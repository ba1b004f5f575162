// What the pivot table shows, and how the link says so.
import type { CubeInfo } from '../../../cube/model/describe.ts';
import type { Row, Value } from '../../api.ts';
import type { Choice } from '../../events.ts';
import { navigate, type Changes } from '../../url-state.ts';
import { keeping, valuesIn, withFilter } from './filters.ts';
import { weekendFilters } from './weekend.ts';

export interface Sort {
  /** A measure, or one of the rows' dimensions. */
  member: string;
  isDescending: boolean;
  /** The column whose figures are sorted by, if not the totals. */
  head?: Value;
}

/** A figure, as the measure and the filters that pick it out of the table. */
export interface Cell {
  measure: string;
  where: string[];
}

export interface Pivot {
  cube: CubeInfo;
  rows: string[];
  column: string | null;
  measures: string[];
  /** Filters in the cube's short form. */
  where: string[];
  subtotals: boolean;
  sort: Sort | null;
  top: number | null;
  /** The kind of chart, or null for the one that fits best. */
  chart: string | null;
  /** The measure that the chart draws, if the user chose one. */
  plot: string | null;
  /** The cell whose rows are open. */
  cell: Cell | null;
}

function sortIn(params: URLSearchParams, shown: string[], hasColumn: boolean): Sort | null {
  const [, sign, member = ''] = /^(-?)(\w+)$/.exec(params.get('order') ?? '') ?? [];
  const [head] = (hasColumn && valuesIn(params.get('order_in') ?? '')) || [];
  return shown.includes(member) ? { member, isDescending: sign === '-', head } : null;
}

export function pivotOf(
  cubes: readonly [CubeInfo, ...CubeInfo[]],
  params: URLSearchParams,
  choice: Choice,
): Pivot {
  const cube = cubes.find(({ name }) => name === params.get('cube')) ?? cubes[0];
  const chosen = (
    parameter: string,
    members: readonly { name: string }[],
    byDefault: string[] = [],
  ): string[] =>
    [...new Set(params.has(parameter) ? params.getAll(parameter) : byDefault)].filter((name) =>
      members.some((member) => member.name === name),
    );
  const rows = chosen('rows', cube.dimensions, ['team', 'driver']);
  const column = chosen('columns', cube.dimensions, ['tyre']).find((name) => !rows.includes(name));
  const named = chosen(
    'measures',
    cube.measures,
    cube.name === 'laps' ? ['pace', 'lap_count'] : [],
  );
  const measures = named.length > 0 ? named : cube.measures.slice(0, 2).map(({ name }) => name);
  const [opened] = chosen('cell', cube.measures);
  return {
    cube,
    rows,
    column: column ?? null,
    measures,
    where: params.has('where')
      ? params.getAll('where').filter(Boolean)
      : weekendFilters(cube, params, choice),
    subtotals: params.get('subtotals') !== 'no',
    sort: sortIn(params, [...rows, ...measures], column !== undefined),
    top: /^[1-9]\d{0,4}$/.test(params.get('top') ?? '') ? Number(params.get('top')) : null,
    chart: params.get('chart'),
    plot: measures.find((name) => name === params.get('plot')) ?? null,
    cell: opened ? { measure: opened, where: params.getAll('cell_where') } : null,
  };
}

/** The whole question, so that the link depends on no default. An empty list is an empty parameter. */
export function linkTo(pivot: Pivot): Changes {
  const { cube, rows, column, measures, where, subtotals, sort, top, chart, plot, cell } = pivot;
  return {
    cube: cube.name,
    rows: rows.length > 0 ? rows : '',
    columns: column ?? '',
    measures,
    where: where.length > 0 ? where : '',
    subtotals: subtotals ? null : 'no',
    order: sort && `${sort.isDescending ? '-' : ''}${sort.member}`,
    order_in: sort?.head === undefined ? null : JSON.stringify(sort.head),
    top: top === null ? null : String(top),
    chart,
    plot,
    cell: cell?.measure ?? null,
    cell_where: cell?.where ?? null,
    filters: null,
    drill: null,
  };
}

/** Goes to another question. Open rows close, as their cell may be gone, and so may a sorted column. */
export function change(pivot: Pivot, changes: Partial<Pivot>): void {
  const isColumnGone = 'column' in changes && pivot.sort?.head !== undefined;
  navigate(linkTo({ ...pivot, cell: null, ...(isColumnGone && { sort: null }), ...changes }));
}

/** Less is better of a time, a gap or a place, and more of most else. */
export function bestFirst(cube: CubeInfo, member: string, head?: Value): Sort {
  const measure = cube.measures.find(({ name }) => name === member);
  const isLessBetter =
    measure?.unit === 's' ||
    measure?.format !== undefined ||
    /^(position|grid)_(?!to|f)/.test(member);
  return { member, isDescending: measure !== undefined && !isLessBetter, head };
}

const IN_RACES = keeping('session', 'race');

/** What is most often asked of a cube. Any other opens with its first measures, by driver. */
const OPENINGS: Record<string, Partial<Pivot>> = {
  laps: { measures: ['pace_gap_pct', 'lap_count'], where: IN_RACES },
  stints: { rows: ['tyre'], measures: ['length_avg', 'stint_count'], where: IN_RACES },
  drives: { measures: ['pace_gap_pct', 'drive_count'], where: IN_RACES },
  results: { rows: ['driver_name'], measures: ['wins', 'podiums', 'poles', 'starts'] },
  pit_stops: { rows: ['team'], measures: ['pit_time_median', 'pit_stop_count'] },
  qualifying: { rows: ['driver_name'], measures: ['firsts', 'qualifying_count'] },
  standings: { rows: ['driver_name'], measures: ['driver_titles', 'driver_points'] },
};

/** A new question, which takes over no filter from the last one. */
export function opening(cube: CubeInfo): Pivot {
  const { measures = cube.measures.slice(0, 2).map(({ name }) => name), ...usual } =
    OPENINGS[cube.name] ?? {};
  return {
    cube,
    rows: [cube.dimensions.some(({ name }) => name === 'driver') ? 'driver' : 'season'],
    column: null,
    measures,
    where: [],
    subtotals: true,
    sort: bestFirst(cube, measures[0] ?? ''),
    top: null,
    chart: null,
    plot: null,
    cell: null,
    ...usual,
  };
}

/** The dimension below the last of the rows: in its hierarchy, or else on the usual way down to a lap. */
export function levelBelow({ cube, rows, column }: Pivot): string | undefined {
  const name = rows.at(-1) ?? '';
  const paths = [
    ...cube.hierarchies.map(({ levels }) => levels),
    ['season', 'grand_prix', 'team', 'driver', 'stint', 'lap_number'],
  ];
  const below = paths.flatMap((levels) =>
    levels.includes(name) ? levels.slice(levels.indexOf(name) + 1) : [],
  );
  return below.find(
    (level) =>
      !rows.includes(level) &&
      level !== column &&
      cube.dimensions.some((dimension) => dimension.name === level),
  );
}

export function drillDown({ rows, where }: Pivot, row: Row, below: string): Partial<Pivot> {
  return {
    rows: [...rows, below],
    where: rows.reduce(
      (all, member) =>
        withFilter(all, { member, values: [row[member] ?? null], isExcluding: false }),
      where,
    ),
  };
}
