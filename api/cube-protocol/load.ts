// From an answer of ours to a reply in Cube's protocol.
import type { MemberInfo } from '../../cube/model/describe.ts';
import type { CubeReader } from '../../cube/cube-reader.ts';
import { annotation, drillMembers } from './meta.ts';
import type { CubeQuery } from './schema.ts';
import { translate } from './translate.ts';

/** Cube's protocol sends numbers as text, and dates as timestamps. */
function wireValue(
  value: string | number | boolean | null,
  { type }: MemberInfo,
): string | boolean | null {
  if (value === null || typeof value === 'boolean') return value;
  return type === 'date' ? `${value}T00:00:00.000` : String(value);
}

export async function load(
  reader: CubeReader,
  given: CubeQuery,
  isMulti: boolean,
): Promise<object> {
  const { cube, query, order } = translate(given);
  const { data, columns, truncated } = await reader.query(cube.name, query);
  const { measures = [], dimensions = [], timeDimensions = [], filters = [] } = given;

  const named = columns.map((column) => ({ full: `${cube.name}.${column.name}`, column }));
  const buckets = named.filter(
    ({ full }) => !measures.includes(full) && !dimensions.includes(full),
  );
  // Older clients look for a time bucket under its dimension's name, without the granularity.
  const aliases = buckets
    .map(({ full, column }) => ({ full: full.replace(/\.\w+$/, ''), column }))
    .filter(({ full }) => !dimensions.includes(full));
  const annotate = (members: typeof named, more = {}): object =>
    Object.fromEntries(
      members.map(({ full, column }) => [full, { ...annotation(cube, column), ...more }]),
    );

  const echoed = {
    measures,
    dimensions,
    filters,
    timeDimensions: timeDimensions.map(({ dateRange, ...rest }) => {
      const [from, to = from] = [dateRange ?? []].flat().map((date) => date.slice(0, 10));
      return {
        ...rest,
        ...(from && { dateRange: [`${from}T00:00:00.000`, `${to}T23:59:59.999`] }),
      };
    }),
    timezone: given.timezone ?? 'UTC',
    order: order.map(([id, direction]) => ({ id, desc: direction === 'desc' })),
    limit: query.limit,
    rowLimit: query.limit,
    offset: query.offset,
  };
  const result = {
    query: echoed,
    data: data.map((row) =>
      Object.fromEntries(
        [...named, ...aliases].map(({ full, column }) => [
          full,
          wireValue(row[column.name] ?? null, column),
        ]),
      ),
    ),
    annotation: {
      measures: annotate(
        named.filter(({ full }) => measures.includes(full)),
        drillMembers(cube),
      ),
      dimensions: annotate(named.filter(({ full }) => dimensions.includes(full))),
      timeDimensions: annotate([...buckets, ...aliases]),
      segments: {},
    },
    lastRefreshTime: `${reader.snapshot.load.loaded_utc.replace(' ', 'T')}.000Z`,
    dbType: reader.snapshot.db.dialect,
    total: given.total ? await reader.count(cube.name, query) : null,
    truncated,
  };
  const queryType = 'regularQuery';
  return isMulti
    ? { queryType, results: [result], pivotQuery: { ...echoed, queryType }, slowQuery: false }
    : result;
}
