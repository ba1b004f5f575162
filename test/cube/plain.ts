// A cube computed the obvious way, in memory, to hold the engines to.
import fc from 'fast-check';
import { groupBy } from '../../common/collections.ts';

const bare = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;

const holds = (fact, { column, op, value }) =>
  op === '='
    ? fact[column] === value
    : fact[column] !== null && (op === '>' ? fact[column] > value : fact[column] <= value);

/** Each fact with the value of each dimension. */
export function flatten(cube, star) {
  const lookups = new Map();
  const rowOf = (fact, table) => {
    if (table === cube.fact) return fact;
    if (!lookups.has(table))
      lookups.set(table, new Map(star[table.name].map((row) => [row[table.key[0]], row])));
    return lookups.get(table).get(fact[table.key[0]]);
  };
  return star[cube.fact.name].map((fact) => ({
    fact,
    members: Object.fromEntries(
      Object.entries(cube.dimensions).map(([name, { table, column, test }]) => {
        const value = rowOf(fact, table)[column];
        return [name, test && value !== null ? holds(fact, test) : value];
      }),
    ),
  }));
}

function slope(facts, { column, over, within }) {
  let [xy, xx] = [0, 0];
  for (const run of groupBy(
    facts.filter((fact) => fact[over] !== null),
    (fact) => within.map((key) => fact[key]).join(),
  ).values()) {
    const [meanX, meanY] = [
      mean(run.map((fact) => fact[over])),
      mean(run.map((fact) => fact[column])),
    ];
    xy += total(run.map((fact) => (fact[over] - meanX) * (fact[column] - meanY)));
    xx += total(run.map((fact) => (fact[over] - meanX) ** 2));
  }
  return xx === 0 ? null : xy / xx;
}

function measureOf(measure, rows, allRows) {
  const facts = rows
    .map(({ fact }) => fact)
    .filter(
      (fact) =>
        (measure.where ?? []).every((test) => holds(fact, test)) &&
        (!measure.column || fact[measure.column] !== null),
    );
  const values = facts.map((fact) => fact[measure.column]).sort((a, b) => a - b);
  const ifAny = (value) => (values.length > 0 ? value : null);
  const value = {
    count: () =>
      measure.knownIn && rows.length > 0 && rows.every(({ fact }) => fact[measure.knownIn] === null)
        ? null
        : facts.length,
    share: () => (allRows.length > 0 ? (100 * facts.length) / allRows.length : null),
    tally: () =>
      total(facts.map((fact) => measure.conditions.filter((test) => holds(fact, test)).length)),
    distinct: () => new Set(values).size,
    sum: () => ifAny(total(values)),
    avg: () => ifAny(mean(values)),
    min: () => ifAny(values[0]),
    max: () => ifAny(values.at(-1)),
    median: () =>
      ifAny(
        (values[Math.floor((values.length - 1) / 2)] + values[Math.floor(values.length / 2)]) / 2,
      ),
    stddev: (centre = mean(values)) =>
      values.length > 1
        ? Math.sqrt(total(values.map((one) => (one - centre) ** 2)) / (values.length - 1))
        : null,
    rate: ([part, whole] = [measure.part, measure.whole].map((one) => measureOf(one, rows))) =>
      whole > 0 ? (100 * part) / whole : null,
    slope: () => slope(facts, measure),
  }[measure.aggregate]();
  return value === null ? null : value / (measure.divisor ?? 1);
}

function passes(row, filter) {
  if (filter.and) return filter.and.every((inner) => passes(row, inner));
  if (filter.or) return filter.or.some((inner) => passes(row, inner));
  if (filter.not) return !passes(row, filter.not);
  const comparable = (value) => (typeof value === 'string' ? bare(value) : value);
  const [value, values = []] = [comparable(row[filter.member]), filter.values?.map(comparable)];
  const known = value !== null;
  return {
    equals: () => values.includes(value),
    not_equals: () => !values.includes(value),
    contains: () => known && value.includes(values[0]),
    gt: () => known && value > values[0],
    lte: () => known && value <= values[0],
    between: () => known && value >= values[0] && value <= values[1],
    set: () => known,
    not_set: () => !known,
  }[filter.op]();
}

/** The rows of a query, subtotals included, in no particular order. */
export function plainQuery(cube, flat, { measures, by, where, subtotals }) {
  const [onGroups, onRows] = [true, false].map((wanted) =>
    where.filter((filter) => filter.member in cube.measures === wanted),
  );
  const rows = flat.filter(({ members }) => onRows.every((filter) => passes(members, filter)));
  const keyOf = (row, depth) => JSON.stringify(by.slice(0, depth).map((name) => row[name]));
  const level = (depth) =>
    (depth === 0
      ? [rows]
      : [...groupBy(rows, ({ members }) => keyOf(members, depth)).values()]
    ).map((group) => ({
      ...Object.fromEntries(
        by.map((name, index) => [name, index < depth ? group[0].members[name] : null]),
      ),
      ...Object.fromEntries(
        measures.map((name) => [name, measureOf(cube.measures[name], group, rows)]),
      ),
      ...(subtotals && { is_total: depth < by.length || depth === 0, depth }),
    }));
  const details = level(by.length).filter((row) => onGroups.every((filter) => passes(row, filter)));
  const totals = by.flatMap((_, depth) => {
    const shown = new Set(details.map((row) => keyOf(row, depth)));
    return subtotals
      ? level(depth).filter((row) => depth === 0 || shown.has(keyOf(row, depth)))
      : [];
  });
  return [...details, ...totals];
}

export function randomQuery(cube, flat) {
  const dimension = fc.constantFrom(...Object.keys(cube.dimensions));
  const comparison = fc
    .tuple(dimension, fc.nat(), fc.nat(), fc.nat())
    .map(([member, first, second, choice]) => {
      const [a, b] = [first, second].map((index) => flat[index % flat.length].members[member]);
      const { type } = cube.dimensions[member];
      const shouted = (value) =>
        type === 'text' && value !== null ? bare(value).toUpperCase() : value;
      const filters = [
        { op: 'equals', values: [a, shouted(b)] },
        { op: 'not_equals', values: [shouted(a)] },
        { op: 'set' },
        { op: 'not_set' },
      ];
      if (a !== null && type === 'text')
        filters.push({ op: 'contains', values: [shouted([...a].slice(1, 4).join(''))] });
      if (a !== null && b !== null && type !== 'boolean')
        filters.push(
          { op: 'gt', values: [a] },
          { op: 'lte', values: [a] },
          { op: 'between', values: [a, b].sort((x, y) => (x < y ? -1 : 1)) },
        );
      return { member, ...filters[choice % filters.length] };
    });
  const pair = fc.tuple(comparison, comparison);
  const filter = fc.oneof(
    comparison,
    pair.map((or) => ({ or })),
    pair.map((and) => ({ not: { and } })),
  );
  // Each kind of aggregate is as likely as any other, however many measures it has.
  const kinds = [
    ...groupBy(Object.keys(cube.measures), (name) => cube.measures[name].aggregate).values(),
  ];
  const measure = fc.oneof(...kinds.map((names) => fc.constantFrom(...names)));
  return fc
    .record({
      measures: fc.uniqueArray(measure, { minLength: 1, maxLength: 3 }),
      by: fc.uniqueArray(dimension, { maxLength: 3 }),
      where: fc.array(filter, { maxLength: 2 }),
      subtotals: fc.boolean(),
      threshold: fc.option(fc.constantFrom(0.1234567, 31.234567, 91.234567), { freq: 2 }),
      isDescending: fc.boolean(),
    })
    .map(({ threshold, isDescending, ...query }) => ({
      ...query,
      where: [
        ...query.where,
        ...(threshold === null
          ? []
          : [{ member: query.measures[0], op: 'gt', values: [threshold] }]),
      ],
      order: isDescending ? query.by.slice(-1).map((name) => `-${name}`) : [],
    }));
}

/** The first difference between two lists of rows, beyond the rounding of doubles; null if none. */
export function difference(actual, expected) {
  if (actual.length !== expected.length) return `${actual.length} rows for ${expected.length}`;
  const agree = (a, b) =>
    a === b ||
    (typeof a === 'number' &&
      typeof b === 'number' &&
      Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(b) / 1000));
  const index = expected.findIndex((row, at) =>
    Object.keys({ ...row, ...actual[at] }).some((name) => !agree(actual[at][name], row[name])),
  );
  return index < 0
    ? null
    : `row ${index}: ${JSON.stringify(actual[index])} for ${JSON.stringify(expected[index])}`;
}

export function sorted(rows, by) {
  const keyed = rows.map((row) => [
    JSON.stringify([row.depth, ...by.map((name) => row[name])]),
    row,
  ]);
  return keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
}
