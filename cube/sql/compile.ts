// Compiles a plan to SQL. It works from a cube's declaration, and knows no particular cube.
import { indexBy, unique } from '../../common/collections.ts';
import { conditionSql } from '../../schema/condition.ts';
import { quoteName, type Dialect } from '../../schema/ddl.ts';
import type { Value } from '../../schema/table.ts';
import type { Caveat, Measure } from '../model/model.ts';
import { lookUp } from '../query/errors.ts';
import { leavesOf } from '../query/filters.ts';
import type { DateUnit, Grouping, Plan } from '../query/plan.ts';
import type { FactSql } from './fact-sql.ts';
import { measureSql, rowValueSql, takesPartSql } from './measures.ts';
import { whereSql } from './where.ts';

/** Its columns are c0, c1, …: the dimensions, then the measures. `pooled`, `first_day` and `last_day` may follow, and a `caveatColumn` for some measures. */
export interface Statement {
  sql: string;
  values: Value[];
}

const MYSQL_DATE_STARTS: Record<DateUnit, (date: string) => string> = {
  day: (date) => date,
  week: (date) => `DATE_SUB(${date}, INTERVAL WEEKDAY(${date}) DAY)`,
  month: (date) => `DATE_SUB(${date}, INTERVAL DAYOFMONTH(${date}) - 1 DAY)`,
  quarter: (date) => `DATE_ADD(MAKEDATE(YEAR(${date}), 1), INTERVAL QUARTER(${date}) - 1 QUARTER)`,
  year: (date) => `MAKEDATE(YEAR(${date}), 1)`,
};

function groupingSql({ member, dateUnit }: Grouping, source: FactSql): string {
  const sql = source.dimension(member);
  if (!dateUnit) return sql;
  return `CAST(${source.dialect === 'mysql' ? MYSQL_DATE_STARTS[dateUnit](sql) : `date_trunc('${dateUnit}', ${sql})`} AS DATE)`;
}

/** Sorts NULL last in both directions, which DuckDB does by default. */
function orderSql(sql: string, isDescending: boolean, dialect: Dialect): string {
  return `${dialect === 'mysql' ? `${sql} IS NULL, ` : ''}${sql}${isDescending ? ' DESC' : ''}`;
}

/** Asks for one row more than the limit, to learn whether the result is cut off. */
function limitSql({ limit, offset }: Plan): string {
  return limit === null ? '' : ` LIMIT ${limit + 1}${offset > 0 ? ` OFFSET ${offset}` : ''}`;
}

const measureOf = ({ cube }: Plan, name: string): Measure => lookUp(cube.measures, name, 'measure');

function rowsWhereSql(plan: Plan, source: FactSql, values: Value[]): string {
  return whereSql(plan.tests.rows, {
    values,
    operand: (member) => ({
      sql: source.dimension(member),
      placeholder: source.placeholder(member),
    }),
    counted: (member) => takesPartSql(measureOf(plan, member)),
  });
}

/** The order asked for, and then every dimension, so that pages never overlap. */
function fullOrder({ order, by }: Plan): Plan['order'] {
  const asked = indexBy(order.toReversed(), ({ name }) => name);
  return unique([...order, ...by].map(({ name }) => name)).map(
    (name) => asked.get(name) ?? { name, isDescending: false },
  );
}

/**
 * SQL that is 1 for a group that pools several circuits or, where those are unknown, Grands Prix.
 */
function pooledSql(source: FactSql, perRow: (sql: string) => string): string {
  const circuit = perRow(source.dimension('circuit'));
  const grandPrix = perRow('f.grand_prix_key');
  return `CASE WHEN MIN(${circuit}) <> MAX(${circuit}) OR (COUNT(${circuit}) < COUNT(*) AND MIN(${grandPrix}) <> MAX(${grandPrix})) THEN 1 ELSE 0 END`;
}

export const caveatColumn = (measure: string): string => `caveat_${measure}`;

/** SQL that is 1 for a group to which a measure's caveat applies. */
function caveatSql(
  measure: Measure,
  caveat: Caveat,
  source: FactSql,
  perRow: (sql: string) => string,
): string {
  const counted = takesPartSql(measure).join(' AND ');
  if ('having' in caveat)
    return `MAX(${perRow(`CASE WHEN ${counted} AND ${conditionSql(caveat.having)} THEN 1 END`)})`;
  const member = perRow(`CASE WHEN ${counted} THEN ${source.dimension(caveat.pooling)} END`);
  return `CASE WHEN MIN(${member}) <> MAX(${member}) THEN 1 END`;
}

/**
 * Three layers: the filtered rows, their groups, and the groups that pass, in order. With `isNamed`,
 * the columns have the members' names, and no caveat follows them.
 */
export function compileQuery(plan: Plan, source: FactSql, isNamed = false): Statement {
  const { dialect } = source;
  const perRowNames = new Map<string, string>();
  const perRow = (sql: string): string =>
    perRowNames.get(sql) ?? (perRowNames.set(sql, `r${perRowNames.size}`).get(sql) as string);

  const groups = plan.by.map((grouping) => groupingSql(grouping, source));
  const dimensions = plan.by.map(({ name }) => name);
  const order = fullOrder(plan);
  const tested = plan.tests.groups.flatMap(leavesOf).map(({ member }) => member);
  const names = unique([
    ...dimensions,
    ...plan.measures,
    ...tested,
    ...order.map(({ name }) => name),
  ]);
  const columnOf = (name: string): string => `c${names.indexOf(name)}`;
  const grouped = names.map((name, index) => {
    const group = groups[index];
    return `${group ? perRow(group) : measureSql(measureOf(plan, name), { dialect, groups, perRow })} AS c${index}`;
  });

  const orderBy = order.flatMap(({ name, isDescending }, index) => {
    const grouping = plan.by.find((candidate) => candidate.name === name);
    const sortKey = grouping && source.sortKey(grouping.member);
    if (!sortKey) return orderSql(columnOf(name), isDescending, dialect);
    // A race's round differs between seasons: take the least among the rows that sort together.
    const together = order
      .slice(0, index + 1)
      .filter((earlier) => dimensions.includes(earlier.name))
      .map((earlier) => perRow(groups[dimensions.indexOf(earlier.name)] ?? ''));
    const least = `MIN(${perRow(sortKey)})`;
    grouped.push(
      `${together.length === groups.length ? least : `MIN(${least}) OVER (PARTITION BY ${together.join(', ')})`} AS s${index}`,
    );
    return [`s${index}`, columnOf(name)].map((column) => orderSql(column, isDescending, dialect));
  });

  const probes = plan.ofCircuit.length > 0 ? ['pooled'] : [];
  if (probes.length > 0) grouped.push(`${pooledSql(source, perRow)} AS pooled`);
  if (plan.tellsSpans) {
    const day = perRow('f.schedule_key');
    probes.push('first_day', 'last_day');
    grouped.push(`MIN(${day}) AS first_day`, `MAX(${day}) AS last_day`);
  }
  for (const name of plan.measures) {
    const measure = measureOf(plan, name);
    if (!measure.caveat || isNamed) continue;
    probes.push(caveatColumn(name));
    grouped.push(`${caveatSql(measure, measure.caveat, source, perRow)} AS ${caveatColumn(name)}`);
  }

  const values: Value[] = [];
  const rowsWhere = rowsWhereSql(plan, source, values);
  const groupsWhere = whereSql(plan.tests.groups, {
    values,
    operand: (member) => ({ sql: columnOf(member), placeholder: '?' }),
    counted: () => [],
  });
  const rows = `SELECT ${[...perRowNames].map(([sql, name]) => `${sql} AS ${name}`).join(', ') || '1 AS r0'} FROM ${source.from()}${rowsWhere}`;
  const groupBy = groups.length > 0 ? ` GROUP BY ${unique(groups.map(perRow)).join(', ')}` : '';
  const asked = [...dimensions, ...plan.measures].map((name) =>
    isNamed ? `${columnOf(name)} AS ${quoteName(name, dialect)}` : columnOf(name),
  );
  const shown = [...asked, ...probes];
  return {
    sql: `SELECT ${shown.join(', ')} FROM (SELECT ${grouped.join(', ')} FROM (${rows}) r${groupBy}) g${groupsWhere}${groups.length > 0 ? ` ORDER BY ${orderBy.join(', ')}` : ''}${limitSql(plan)}`,
    values,
  };
}

/** The rows themselves: each with its dimensions, and its own value of each measure. */
export function compileRows(plan: Plan, source: FactSql): Statement {
  const columns = new Map([
    ...plan.by.map((grouping) => [grouping.name, groupingSql(grouping, source)] as const),
    ...plan.measures.map((name) => [name, rowValueSql(measureOf(plan, name))] as const),
  ]);
  const orderBy = fullOrder(plan).flatMap(({ name, isDescending }) => {
    const sortKey = plan.by.some((grouping) => grouping.name === name)
      ? source.sortKey(name)
      : undefined;
    return [...(sortKey ? [sortKey] : []), columns.get(name) ?? ''].map((sql) =>
      orderSql(`(${sql})`, isDescending, source.dialect),
    );
  });
  const values: Value[] = [];
  const where = rowsWhereSql(plan, source, values);
  const select = [...columns.values()].map((sql, index) => `${sql} AS c${index}`);
  const key = plan.cube.fact.key.map((column) => `f.${column}`);
  return {
    sql: `SELECT ${select.join(', ')} FROM ${source.from()}${where} ORDER BY ${[...orderBy, ...key].join(', ')}${limitSql(plan)}`,
    values,
  };
}
