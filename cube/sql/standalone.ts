// SQL for a person to run in any client of the warehouse: on the star, with nothing left to bind.
import { quoteText, type Dialect } from '../../schema/ddl.ts';
import type { Value } from '../../schema/table.ts';
import type { Plan } from '../query/plan.ts';
import { compileQuery } from './compile.ts';
import { starSource } from './fact-sql.ts';

function textSql(text: string, dialect: Dialect): string {
  const inQuotes = quoteText(text);
  if (dialect === 'duckdb') return inQuotes;
  // What a backslash means in MySQL depends on the client's sql_mode. Hexadecimal never does.
  if (/[\\\p{Cc}]/u.test(text)) return `_utf8mb4 X'${Buffer.from(text).toString('hex')}'`;
  return /^[ -~]*$/.test(text) ? inQuotes : `_utf8mb4${inQuotes}`;
}

function literalSql(value: Value, dialect: Dialect): string {
  return typeof value === 'string' ? textSql(value, dialect) : String(value).toUpperCase();
}

export function standaloneSql(plan: Plan, dialect: Dialect): string {
  const whole = { ...plan, limit: null, ofCircuit: [] };
  const { sql, values } = compileQuery(whole, starSource(plan.cube, dialect), true);
  // The lines are broken before the values go in, so that a user's text is never touched.
  const lines = sql.replace(/ (?=(?:FROM|JOIN|WHERE|GROUP BY) |ORDER BY [cs]\d)/g, '\n');
  let bound = 0;
  const filled = lines.replace(/'[^']*'|\?/g, (found) =>
    found === '?' ? literalSql(values[bound++] ?? null, dialect) : found,
  );
  return `${filled}${plan.limit === null ? '' : `\nLIMIT ${plan.limit}`};`;
}
