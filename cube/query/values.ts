// The values in a filter, checked against the type of its member.
import { fold } from '../../common/text.ts';
import { epochMsOf, isoDate } from '../../common/time.ts';
import type { Value } from '../../schema/table.ts';
import type { Dimension, DimensionType } from '../model/model.ts';
import { QueryError, quoted } from './errors.ts';

const EXPECTED = {
  number: 'a number',
  boolean: 'true or false',
  date: 'a date such as 2023-03-05',
  text: 'text',
};

function parse(text: string, type: DimensionType): Value | undefined {
  if (type === 'text') return text;
  if (type === 'boolean')
    return /^(true|yes|1)$/i.test(text) ? true : /^(false|no|0)$/i.test(text) ? false : undefined;
  if (type === 'date') {
    const ms = /^[12]\d{3}-\d\d-\d\d$/.test(text) ? epochMsOf(text) : NaN;
    return !Number.isNaN(ms) && isoDate(ms) === text ? text : undefined;
  }
  const [, minutes = '0', seconds] =
    /^(?:(\d{1,4}):)?([+-]?(?:\d{1,30}(?:\.\d*)?|\.\d+)(?:e[+-]?\d\d?)?)$/i.exec(text) ?? [];
  // Rounding to whole nanoseconds makes 1:37.455 exactly the same number as 97.455.
  return seconds === undefined
    ? undefined
    : minutes === '0'
      ? Number(seconds)
      : Math.round((Number(minutes) * 60 + Number(seconds)) * 1e9) / 1e9;
}

export function typedValue(value: unknown, type: DimensionType, member: string): Value {
  if (value === null) return null;
  const isPlain =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  const typed = isPlain ? parse(String(value), type) : undefined;
  if (typed === undefined)
    throw new QueryError(`${member} takes ${EXPECTED[type]}, not ${quoted(value)}.`);
  return typed;
}

export type TextOperator =
  'equals' | 'is' | 'contains' | 'starts_with' | 'ends_with' | 'gt' | 'gte' | 'lt' | 'lte';

const TEXT_TESTS: Record<
  Exclude<TextOperator, 'is'>,
  (member: string, wanted: string) => boolean
> = {
  equals: (member, wanted) => member === wanted,
  contains: (member, wanted) => member.includes(wanted),
  starts_with: (member, wanted) => member.startsWith(wanted),
  ends_with: (member, wanted) => member.endsWith(wanted),
  gt: (member, wanted) => member > wanted,
  gte: (member, wanted) => member >= wanted,
  lt: (member, wanted) => member < wanted,
  lte: (member, wanted) => member <= wanted,
};

/**
 * The members that a text asks for, regardless of case and accents. Matching here, and sending
 * exact members to SQL, is what makes every engine agree, whatever its collations.
 */
export function matchingMembers(
  members: readonly string[],
  op: TextOperator,
  wanted: string,
  { isCalled }: Pick<Dimension, 'isCalled'> = {},
): string[] {
  if (op === 'is') return members.filter((member) => member === wanted);
  const folded = fold(wanted);
  return members.filter(
    (member) =>
      TEXT_TESTS[op](fold(member), folded) || (op === 'equals' && isCalled?.(member, wanted)),
  );
}
