// From a query in Cube's protocol to one of ours.
import { unique } from '../../common/collections.ts';
import { CUBES } from '../../cube/model/cubes.ts';
import type { Cube } from '../../cube/model/model.ts';
import { lookUp, QueryError, quoted } from '../../cube/query/errors.ts';
import {
  QUERY_LIMITS,
  type Comparison,
  type Filter,
  type Operator,
  type Query,
} from '../../cube/query/query.ts';
import { unsupported, type CubeQuery } from './schema.ts';

const DEFAULT_LIMIT = 10_000;

const OPERATORS: Record<string, Operator> = {
  equals: 'equals',
  in: 'equals',
  contains: 'contains',
  startsWith: 'starts_with',
  endsWith: 'ends_with',
  gt: 'gt',
  gte: 'gte',
  lt: 'lt',
  lte: 'lte',
  set: 'set',
  inDateRange: 'between',
  onTheDate: 'equals',
  beforeDate: 'lt',
  beforeOrOnDate: 'lte',
  afterDate: 'gt',
  afterOrOnDate: 'gte',
  measureFilter: 'counted',
};

export interface Translation {
  cube: Cube;
  query: Query;
  /** The order in force, in Cube's names. */
  order: [member: string, direction: 'asc' | 'desc'][];
}

/** Members are `cube.member`, all of one cube. */
class Translator {
  readonly cube: Cube;

  constructor(firstMember: string) {
    this.cube = lookUp(CUBES, firstMember.split('.')[0] ?? '', 'cube');
  }

  member(name: unknown): string {
    const prefix = `${this.cube.name}.`;
    if (typeof name === 'string' && name.startsWith(prefix)) return name.slice(prefix.length);
    throw unsupported(`joins between cubes: ${quoted(name)} is not a member of ${this.cube.name}`);
  }

  filter(given: unknown, depth = 1): Filter {
    if (depth > QUERY_LIMITS.filterDepth)
      throw new QueryError(`Filters nest deeper than the limit of ${QUERY_LIMITS.filterDepth}.`);
    const { and, or, member, dimension, operator, values } = (given ?? {}) as Record<
      string,
      unknown
    >;
    if (Array.isArray(and)) return { and: and.map((inner) => this.filter(inner, depth + 1)) };
    if (Array.isArray(or)) return { or: or.map((inner) => this.filter(inner, depth + 1)) };
    if (typeof operator !== 'string')
      throw new QueryError('A filter needs a member and an operator.');

    const positive = operator.replace(/^not(.)/, (_, first: string) => first.toLowerCase());
    const comparison = {
      member: this.member(member ?? dimension),
      op: lookUp(OPERATORS, positive, 'operator'),
      values,
    } as Comparison;
    if (this.cube.dimensions[comparison.member]?.type === 'date' && Array.isArray(values))
      comparison.values = days(values, comparison.op);
    return positive === operator ? comparison : { not: comparison };
  }
}

/** Our dates are whole days, so the time of day is dropped. One date is a range of one day. */
function days(values: unknown[], op?: Operator): Comparison['values'] {
  const dates = values.map((value) =>
    typeof value === 'string' ? value.replace(/T.*/, '') : null,
  );
  return op === 'between' && dates.length === 1 ? [...dates, ...dates] : dates;
}

export function translate(given: CubeQuery): Translation {
  const { measures = [], dimensions = [], timeDimensions = [], filters = [] } = given;
  const buckets = timeDimensions.flatMap(({ dimension, granularity }) =>
    granularity ? `${dimension}.${granularity}` : [],
  );
  const [first] = [...measures, ...dimensions, ...buckets];
  if (first === undefined)
    throw new QueryError(
      'A query needs a measure, a dimension, or a time dimension with a granularity.',
    );
  const translator = new Translator(first);

  const ranges = timeDimensions.flatMap(({ dimension, dateRange }) => {
    if (typeof dateRange === 'string' && !/^\d{4}-/.test(dateRange))
      throw unsupported(`date ranges in words, such as ${quoted(dateRange)}: give two dates`);
    return dateRange
      ? { member: dimension, operator: 'inDateRange', values: [dateRange].flat() }
      : [];
  });
  const byDefault: Translation['order'] = [
    buckets[0] ? [buckets[0], 'asc'] : [first, measures.length > 0 ? 'desc' : 'asc'],
  ];
  const asked = Array.isArray(given.order) ? given.order : Object.entries(given.order ?? {});
  const order = given.order
    ? asked.filter((pair): pair is Translation['order'][number] => pair[1] !== 'none')
    : byDefault;
  const grouped = (name: string): string =>
    dimensions.includes(name)
      ? name
      : (buckets.find((bucket) => bucket.startsWith(`${name}.`)) ?? name);
  return {
    cube: translator.cube,
    order,
    query: {
      measures: measures.map((name) => translator.member(name)),
      by: unique([...dimensions, ...buckets]).map((name) => translator.member(name)),
      where: [...filters, ...ranges].map((filter) => translator.filter(filter)),
      order: order.map(([name, direction]) => `${translator.member(grouped(name))}:${direction}`),
      limit: given.limit ?? DEFAULT_LIMIT,
      offset: given.offset,
    },
  };
}
