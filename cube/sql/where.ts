import type { Value } from '../../schema/table.ts';
import type { Test } from '../query/filters.ts';

export interface Operand {
  sql: string;
  placeholder: string;
}

export interface TestContext {
  operand(member: string): Operand;
  /** The conditions for a row to take part in a measure. */
  counted(member: string): string[];
  /** Receives the values to bind, in order. */
  values: Value[];
}

const SIGNS = { gt: '>', gte: '>=', lt: '<', lte: '<=' };

function testSql(test: Test, context: TestContext): string {
  // "Not soft" includes laps on an unknown tyre, which SQL's own NOT would drop.
  if (test.kind === 'not') return `NOT COALESCE(${testSql(test.test, context)}, FALSE)`;
  if ('tests' in test)
    return `(${test.tests.map((inner) => testSql(inner, context)).join(` ${test.kind.toUpperCase()} `)})`;
  if (test.kind === 'counted') return `(${context.counted(test.member).join(' AND ') || 'TRUE'})`;
  const { sql, placeholder } = context.operand(test.member);
  if ('values' in test) {
    context.values.push(...test.values);
    return test.values.length > 0
      ? `${sql} IN (${test.values.map(() => placeholder).join(', ')})`
      : 'FALSE';
  }
  if (!('value' in test)) return `${sql} IS NULL`;
  context.values.push(test.value);
  return `${sql} ${SIGNS[test.kind]} ${placeholder}`;
}

export function whereSql(tests: readonly Test[], context: TestContext): string {
  return tests.length > 0
    ? ` WHERE ${tests.map((test) => testSql(test, context)).join(' AND ')}`
    : '';
}
