// The SQL of each kind of measure, within what DuckDB, MySQL, MariaDB and TiDB share.
import { conditionSql, tallySql } from '../../schema/condition.ts';
import type { Dialect } from '../../schema/ddl.ts';
import type { Measure } from '../model/model.ts';

export interface MeasureContext {
  dialect: Dialect;
  /** The SQL of the dimensions that the query groups by. */
  groups: readonly string[];
  /** Adds an expression to the per-row subquery, and returns its column's name there. */
  perRow(sql: string): string;
}

function onlyIf(conditions: readonly string[], value: string): string {
  return conditions.length > 0 ? `CASE WHEN ${conditions.join(' AND ')} THEN ${value} END` : value;
}

function ownConditions({ where }: Measure): string[] {
  return where ? [conditionSql(where)] : [];
}

/** What a row must meet to take part in a measure. */
export function takesPartSql(measure: Measure): string[] {
  if (measure.aggregate === 'rate') return takesPartSql(measure.whole);
  const columns = [
    ...('column' in measure ? [measure.column] : []),
    ...('over' in measure ? [measure.over] : []),
  ];
  const tallied = measure.aggregate === 'tally' ? [`${tallySql(measure.conditions)} > 0`] : [];
  return [
    ...ownConditions(measure),
    ...tallied,
    ...columns.map((column) => `f.${column} IS NOT NULL`),
  ];
}

/** One row's own value, in the measure's unit. */
export function rowValueSql(measure: Measure): string {
  return scaled(
    'column' in measure ? onlyIf(ownConditions(measure), `f.${measure.column}`) : '1',
    measure,
  );
}

/** `1e0` is a double everywhere. MySQL would otherwise keep four decimals of a quotient of integers. */
function scaled(sql: string, { divisor }: Measure): string {
  return divisor ? `(${sql}) / ${divisor}e0` : sql;
}

function partitionBy(columns: readonly string[]): string {
  return columns.length > 0 ? `PARTITION BY ${columns.join(', ')}` : '';
}

/** MySQL has no median: rank the known values, and average the one or two in the middle. */
function medianSql(value: string, context: MeasureContext): string {
  const row = context.perRow(value);
  if (context.dialect === 'duckdb') return `MEDIAN(${row} * 1e0)`;
  // Descending order puts NULL last. The count needs no order, but gets one for MariaDB 10.11:
  // given a window that is only a prefix of two others, it sorts once for all three and ranks
  // wrongly.
  const window = `${partitionBy(context.groups)} ORDER BY ${value} DESC`;
  const rank = context.perRow(`ROW_NUMBER() OVER (${window})`);
  const count = context.perRow(
    `COUNT(${value}) OVER (${window} ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)`,
  );
  return `AVG(CASE WHEN 2 * ${rank} BETWEEN ${count} AND ${count} + 2 THEN ${row} * 1e0 END)`;
}

/** With x measured from the mean of its own stint, the slope is Σxy / Σx². */
function slopeSql(
  measure: Extract<Measure, { aggregate: 'slope' }>,
  context: MeasureContext,
): string {
  const x = onlyIf(takesPartSql(measure), `f.${measure.over} * 1e0`);
  const within = partitionBy([...context.groups, ...measure.within.map((column) => `f.${column}`)]);
  const centred = context.perRow(`${x} - AVG(${x}) OVER (${within})`);
  return `SUM(${centred} * ${context.perRow(`f.${measure.column}`)}) / NULLIF(SUM(${centred} * ${centred}), 0)`;
}

function aggregateSql(measure: Measure, context: MeasureContext): string {
  const value =
    'column' in measure
      ? onlyIf(ownConditions(measure), `f.${measure.column}`)
      : onlyIf(ownConditions(measure), '1');
  const count = (): string => (measure.where ? `COUNT(${context.perRow(value)})` : 'COUNT(*)');
  switch (measure.aggregate) {
    case 'count': {
      const known = measure.knownIn && context.perRow(`f.${measure.knownIn}`);
      return known ? `CASE WHEN COUNT(${known}) > 0 OR COUNT(*) = 0 THEN ${count()} END` : count();
    }
    case 'share': {
      // NULLIF is avoided here, as inside it MySQL 8.4 and 9 add up a lone group twice.
      const whole = `SUM(${count()}) OVER ()`;
      return `CASE WHEN ${whole} > 0 THEN 100e0 * ${count()} / ${whole} END`;
    }
    case 'rate':
      return `100e0 * ${aggregateSql(measure.part, context)} / NULLIF(${aggregateSql(measure.whole, context)}, 0)`;
    case 'tally':
      return `COALESCE(SUM(${context.perRow(tallySql(measure.conditions))}), 0)`;
    case 'distinct':
      return `COUNT(DISTINCT ${context.perRow(value)})`;
    case 'avg':
      return `AVG(${context.perRow(value)}${context.dialect === 'mysql' ? ' * 1e0' : ''})`;
    case 'stddev':
      return `STDDEV_SAMP(${context.perRow(value)} * 1e0)`;
    case 'median':
      return medianSql(value, context);
    case 'slope':
      return slopeSql(measure, context);
    default:
      return `${measure.aggregate.toUpperCase()}(${context.perRow(value)})`;
  }
}

/** A measure is always aggregated from the rows, so that no level is an average of averages. */
export function measureSql(measure: Measure, context: MeasureContext): string {
  const sql = scaled(aggregateSql(measure, context), measure);
  // Engines add doubles in different orders. Rounding keeps that out of answers, orders and filters.
  return ['count', 'tally', 'distinct'].includes(measure.aggregate) ? sql : `ROUND(${sql}, 9)`;
}
