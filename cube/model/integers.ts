// Which members are whole numbers, whatever the warehouse holds.
import type { Table } from '../../schema/table.ts';
import type { Dimension, Measure } from './model.ts';

function holdsIntegers(table: Table, column: string): boolean {
  const type = table.columns[column]?.type;
  return type === 'smallint' || type === 'integer';
}

export function isIntegerDimension({ type, table, column }: Dimension): boolean {
  return type === 'number' && holdsIntegers(table, column);
}

/** Of the value that one row brings to a measure: a grid place is whole, though a mean of them is not. */
export function isIntegerInRow(measure: Measure, fact: Table): boolean {
  return !measure.divisor && (!('column' in measure) || holdsIntegers(fact, measure.column));
}

export function isIntegerMeasure(measure: Measure, fact: Table): boolean {
  if (['count', 'tally', 'distinct'].includes(measure.aggregate)) return !measure.divisor;
  return ['min', 'max', 'sum'].includes(measure.aggregate) && isIntegerInRow(measure, fact);
}
