import { quoteText } from './ddl.ts';

/** A test of one column of a fact. It is data, so that SQL, Mondrian and DAX can all be derived. */
export interface Condition {
  column: string;
  op: '=' | '<=' | '>';
  /** With `=`, null asks whether the value is unknown. */
  value: string | number | boolean | null;
}

export function is(column: string, value: Condition['value'] = true): Condition {
  return { column, op: '=', value };
}

export function atMost(column: string, value: number): Condition {
  return { column, op: '<=', value };
}

export function above(column: string, value: number): Condition {
  return { column, op: '>', value };
}

/**
 * The SQL for all of `conditions` on the table `alias`. Values are inlined, so must never be a
 * user's.
 */
export function conditionSql(conditions: readonly Condition[], alias = 'f'): string {
  return conditions
    .map(({ column, op, value }) => {
      if (value === null) return `${alias}.${column} IS NULL`;
      return `${alias}.${column} ${op} ${typeof value === 'string' ? quoteText(value) : String(value).toUpperCase()}`;
    })
    .join(' AND ');
}

/** How many of `conditions` hold for a row. */
export function tallySql(conditions: readonly Condition[], alias = 'f'): string {
  return conditions
    .map((condition) => `CASE WHEN ${conditionSql([condition], alias)} THEN 1 ELSE 0 END`)
    .join(' + ');
}
