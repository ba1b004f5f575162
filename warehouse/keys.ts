// A fact's keys and grain, checked in SQL: by `f1dw check`, and by DuckDB's key guard before a commit.
import { keyColumn, type Table } from '../schema/table.ts';

/** Counts, as `n`, the keys that find no row in their dimension. */
export function orphansSql(fact: Table, where = 'TRUE'): string {
  const counts = Object.entries(fact.columns).flatMap(([name, { references }]) =>
    references
      ? `COUNT(CASE WHEN ${name} NOT IN (SELECT ${keyColumn(references)} FROM ${references.name}) THEN 1 END)`
      : [],
  );
  return `SELECT ${counts.join(' + ')} AS n FROM ${fact.name} WHERE ${where}`;
}

/** Counts, as `n`, the keys that occur in more than one row. */
export function repeatsSql(fact: Table, where = 'TRUE'): string {
  return `SELECT COUNT(*) AS n FROM (SELECT 1 AS one FROM ${fact.name} WHERE ${where} GROUP BY ${fact.key.join(', ')} HAVING COUNT(*) > 1) repeated`;
}
