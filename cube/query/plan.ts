// A query with every name looked up and every limit checked.
import { indexBy, unique } from '../../common/collections.ts';
import { thousands } from '../../common/text.ts';
import type { Cube, Dimension } from '../model/model.ts';
import type { AliasesOf } from './aliases.ts';
import { lookUp, QueryError, quoted } from './errors.ts';
import { leavesOf, readFilters, type MembersOf, type Tests } from './filters.ts';
import { QUERY_LIMITS, type Query } from './query.ts';
import { measuresOfCircuit, pitfallsOf } from './warnings.ts';

const DATE_UNITS = ['day', 'week', 'month', 'quarter', 'year'] as const;
export type DateUnit = (typeof DATE_UNITS)[number];

export interface Grouping {
  /** The grouping's column name in the answer. */
  name: string;
  member: string;
  dimension: Dimension;
  dateUnit?: DateUnit;
}

export interface Ordering {
  name: string;
  isDescending: boolean;
}

export interface Plan {
  cube: Cube;
  by: Grouping[];
  measures: string[];
  tests: Tests;
  order: Ordering[];
  /** The measures, shown or sorted by, that mislead if a row pools several circuits. */
  ofCircuit: string[];
  /** Whether each row also tells from which day to which its facts are. */
  tellsSpans?: boolean;
  /** Null for no limit. */
  limit: number | null;
  offset: number;
}

function groupings(cube: Cube, name: string): Grouping[] {
  const [head = '', part, ...more] = name.split('.');
  const plain = (member: string): Grouping => ({
    name: member,
    member,
    dimension: lookUp(cube.dimensions, member, `dimension of ${cube.name} called`),
  });
  if (Object.hasOwn(cube.measures, name))
    throw new QueryError(`${name} is a measure. Only dimensions can be grouped by.`);
  if (Object.hasOwn(cube.hierarchies, head) && more.length === 0) {
    const { levels } = lookUp(cube.hierarchies, head, 'hierarchy');
    const depth =
      part === undefined
        ? 1
        : lookUp(
            Object.fromEntries(levels.map((level, above) => [level, above + 1])),
            part,
            `level of ${head} called`,
          );
    return levels.slice(0, depth).map(plain);
  }
  if (part === undefined || more.length > 0 || plain(head).dimension.type !== 'date')
    return [plain(name)];
  const dateUnit = DATE_UNITS.find((unit) => unit === part);
  if (!dateUnit)
    throw new QueryError(
      `A date can be grouped by ${DATE_UNITS.join(', ')}, not by ${quoted(part)}.`,
    );
  return [{ ...plain(head), name, dateUnit }];
}

export function ordering(text: string): Ordering {
  const [, sign, name = text, direction] =
    /^([+-]?)([\w.]+)(?:[: ](asc|desc))?$/i.exec(text.trim()) ?? [];
  return { name, isDescending: sign === '-' || direction?.toLowerCase() === 'desc' };
}

function checkedCount(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new QueryError(`${name} must be a whole number from 0 to the limit of ${thousands(most)}.`);
}

export function planQuery(
  cube: Cube,
  query: Query,
  membersOf: MembersOf,
  aliasesOf?: AliasesOf,
): Plan {
  const by = [
    ...indexBy(
      (query.by ?? []).flatMap((name) => groupings(cube, name)),
      ({ name }) => name,
    ).values(),
  ];
  if (by.length > QUERY_LIMITS.dimensions)
    throw new QueryError(`A query can group by at most ${QUERY_LIMITS.dimensions} dimensions.`);
  const measures = unique(query.measures ?? []);
  for (const name of measures) {
    if (Object.hasOwn(cube.dimensions, name))
      throw new QueryError(`${name} is a dimension, not a measure. Group by it.`);
    lookUp(cube.measures, name, `measure of ${cube.name} called`);
  }
  if (by.length + measures.length === 0)
    throw new QueryError('A query needs at least one measure, or one dimension to group by.');

  const order = (query.order ?? []).map(ordering);
  for (const { name } of order.filter(
    ({ name }) => !by.some((grouping) => grouping.name === name),
  )) {
    if (Object.hasOwn(cube.dimensions, name))
      throw new QueryError(`To order by ${name}, group by it too.`);
    lookUp({ ...cube.dimensions, ...cube.measures }, name, `member of ${cube.name} called`);
  }
  const tests = readFilters(cube, query.where, membersOf, aliasesOf);
  const named = [...by, ...tests.rows.flatMap(leavesOf)].map(({ member }) => member);
  tests.warnings.push(...pitfallsOf(cube, measures, named, membersOf));
  return {
    cube,
    by,
    measures,
    order,
    tests,
    ofCircuit: measuresOfCircuit(cube, [...measures, ...order.map(({ name }) => name)]),
    limit: checkedCount('limit', query.limit ?? QUERY_LIMITS.rows, QUERY_LIMITS.rows),
    offset: checkedCount('offset', query.offset ?? 0, 1e9),
  };
}
