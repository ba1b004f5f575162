// From the rows that a compiled query returns to an answer.
import { adviceAsTyped, commandAsTyped } from '../common/command-line.ts';
import type { Row } from '../schema/table.ts';
import type { Span } from './coverage/covered.ts';
import { memberInfo, type MemberInfo } from './model/describe.ts';
import { isIntegerDimension, isIntegerMeasure } from './model/integers.ts';
import { lookUp } from './query/errors.ts';
import type { Plan } from './query/plan.ts';
import type { Answer, Reason } from './query/query.ts';
import { pooledCircuits } from './query/warnings.ts';
import { caveatColumn } from './sql/compile.ts';

export function columnsOf(
  { cube, by, measures }: Plan,
  isInteger = isIntegerMeasure,
): MemberInfo[] {
  return [
    ...by.map(({ name, dimension }) => ({
      ...memberInfo(name, dimension),
      ...(isIntegerDimension(dimension) && { is_integer: true as const }),
    })),
    ...measures.map((name) => {
      const measure = lookUp(cube.measures, name, 'measure');
      return {
        ...memberInfo(name, measure),
        ...(isInteger(measure, cube.fact) && { is_integer: true as const }),
      };
    }),
  ];
}

/**
 * Rounds to the double nearest to nine decimals, which MariaDB's driver can miss by a digit. It
 * also turns -0 into 0.
 */
function settled(value: number): number {
  if (Number.isInteger(value)) return value + 0;
  return Math.abs(value) < 1e6 ? Math.round(value * 1e9) / 1e9 + 0 : Number(value.toPrecision(15));
}

export function answerOf(plan: Plan, rows: readonly Row[], columns: MemberInfo[]): Answer {
  const keys = columns.map(({ name, type }, index) => ({
    name,
    column: `c${index}`,
    isBoolean: type === 'boolean',
  }));
  const data = rows.slice(0, plan.limit ?? undefined).map((stored) => {
    const row: Row = {};
    for (const { name, column, isBoolean } of keys) {
      const value = stored[column] ?? null;
      // MySQL's booleans are numbers.
      row[name] =
        isBoolean && value !== null
          ? Boolean(value)
          : typeof value === 'number'
            ? settled(value)
            : value;
    }
    return row;
  });
  const { warnings } = plan.tests;
  const pooling = rows.some(({ pooled }) => pooled) && pooledCircuits(plan.cube, plan.ofCircuit);
  const caveats = plan.measures
    .filter((name) => rows.some((row) => row[caveatColumn(name)]))
    .map((name) => plan.cube.measures[name]?.caveat?.warning);
  for (const warning of [pooling, ...caveats])
    if (warning && !warnings.includes(warning)) warnings.push(warning);
  return { data, columns, truncated: rows.length > data.length, warnings };
}

/** The answer with only these columns, in this order. */
export function withColumns(answer: Answer, names: readonly string[]): Answer {
  const columns = names.flatMap((name) => answer.columns.filter((column) => column.name === name));
  if (answer.columns.every((column, index) => column === columns[index])) return answer;
  const data = answer.data.map((row) =>
    Object.fromEntries(names.map((name) => [name, row[name] ?? null])),
  );
  return { ...answer, columns, data };
}

/** A day is YYYYMMDD, or 0 if it is unknown, in which case the row may be of any season. */
export function spansOf({ limit }: Plan, rows: readonly Row[]): Span[] {
  const yearOf = (day: Row[string] | undefined): number => Math.floor(Number(day) / 10_000);
  return rows.slice(0, limit ?? undefined).map(({ first_day, last_day }) => {
    if (first_day === null) return null;
    return first_day === 0 ? [0, Infinity] : [yearOf(first_day), yearOf(last_day)];
  });
}

/** The answer, with the commands that it advises as this user would type them. */
export function asTyped(answer: Answer, db?: string): Answer {
  const { warnings, reason, gaps } = answer;
  const typed = <Why extends Reason>(why: Why): Why => ({
    ...why,
    message: adviceAsTyped(why.message, db),
    ...(why.command && { command: commandAsTyped(why.command, db) }),
  });
  return {
    ...answer,
    warnings: warnings.map((warning) => adviceAsTyped(warning, db)),
    ...(reason && { reason: typed(reason) }),
    ...(gaps && { gaps: gaps.map(typed) }),
  };
}
