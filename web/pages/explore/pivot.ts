// What the pivot table shows, as the URL has it.
import type { CubeInfo } from '../../../cube/model/describe.ts';
import type { Row, Value } from '../../api.ts';
import type { PageFilters } from '../../page-filters.ts';
import type { Changes } from '../../url-state.ts';

export interface Pivot {
  cube: CubeInfo;
  rows: string[];
  column: string | null;
  measures: string[];
  subtotals: boolean;
  /** Which of the shared filters apply: one of `SCOPES`. */
  scope: string;
  /** The members that were drilled into, as filters. */
  drilled: string[];
  /** All of its filters, in the short form that the API takes in a URL. */
  where: string[];
}

export const SCOPES = [
  { value: 'event', label: 'All the filters above' },
  { value: 'season', label: 'Season only' },
  { value: 'none', label: 'None' },
];

export function memberFilter(name: string, value: Value | undefined): string {
  return value === null || value === undefined ? `${name}=null` : `${name}==${value}`;
}

function sharedFilters(
  cube: CubeInfo,
  scope: string,
  { season, grandPrix, session, teams, drivers, isCleanOnly }: PageFilters,
): string[] {
  const event = {
    grand_prix: grandPrix === null ? [] : [grandPrix],
    team: teams,
    driver: drivers,
    ...(['laps', 'stints', 'drives'].includes(cube.name) && { session: [session] }),
    ...(cube.name === 'laps' && { lap_kind: isCleanOnly ? ['clean'] : [] }),
  };
  const members: Record<string, Value[]> =
    scope === 'none' || Number.isNaN(season)
      ? {}
      : { season: [season], ...(scope === 'event' && event) };
  return Object.entries(members)
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => values.map((value) => memberFilter(name, value)).join(' or '));
}

export function pivotOf(
  cubes: readonly [CubeInfo, ...CubeInfo[]],
  params: URLSearchParams,
  selection: PageFilters,
): Pivot {
  const cube = cubes.find(({ name }) => name === params.get('cube')) ?? cubes[0];
  const chosen = (
    parameter: string,
    members: readonly { name: string }[],
    byDefault: string[],
  ): string[] =>
    (params.has(parameter) ? params.getAll(parameter) : byDefault).filter((name) =>
      members.some((member) => member.name === name),
    );
  const rows = chosen('rows', cube.dimensions, ['team', 'driver']);
  const measures = chosen(
    'measures',
    cube.measures,
    cube.name === 'laps' ? ['pace', 'lap_count'] : [],
  );
  const scope = params.get('filters') ?? 'event';
  const drilled = params.getAll('drill');
  return {
    cube,
    rows,
    column:
      chosen('columns', cube.dimensions, ['tyre']).find((name) => !rows.includes(name)) ?? null,
    measures: measures.length > 0 ? measures : cube.measures.slice(0, 2).map(({ name }) => name),
    subtotals: params.get('subtotals') !== 'no',
    scope,
    drilled,
    where: [...sharedFilters(cube, scope, selection), ...drilled],
  };
}

/** The dimension below this one: in its hierarchy, or else on the usual way down to a lap. */
export function levelBelow({ cube, rows, column }: Pivot, name: string): string | undefined {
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

export function drillDown(pivot: Pivot, row: Row, below: string): Changes {
  return {
    rows: [...pivot.rows, below],
    drill: [
      ...new Set([...pivot.drilled, ...pivot.rows.map((name) => memberFilter(name, row[name]))]),
    ],
  };
}

/** The API's path for the same figures, in long form. */
export function apiPath({ cube, rows, column, measures, subtotals, where }: Pivot): string {
  const by = [...rows, ...(column ? [column] : [])];
  const parts = [
    `measures=${measures.join()}`,
    ...(by.length > 0 ? [`by=${by.join()}`] : []),
    ...where.map((filter) => `where=${encodeURIComponent(filter).replaceAll('%3D', '=')}`),
  ];
  return `cubes/${cube.name}/query?${[...parts, ...(subtotals ? ['subtotals=true'] : [])].join('&')}`;
}
