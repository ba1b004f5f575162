// Filters as people type them: season=2023, tyre!=SOFT,WET, lap_number=10..20, team~bull, pace<90.
import { QueryError, quoted } from './errors.ts';
import type { Comparison, Filter, Operator } from './query.ts';

const SIGNS: Record<string, Operator> = {
  '==': 'is',
  '!=': 'not_equals',
  '!~': 'not_contains',
  '>=': 'gte',
  '<=': 'lte',
  '=': 'equals',
  '~': 'contains',
  '>': 'gt',
  '<': 'lt',
};

const SIGN = Object.keys(SIGNS).join('|');
const COMPARISON = new RegExp(String.raw`^\s*(\w+)\s*(${SIGN})(.*)$`, 's');
const OR = new RegExp(String.raw` or (?=[a-z]\w* *(?:${SIGN}))`, 'i');

/** `isMember` says whether a text with a comma in it is one value, and not a list. */
function parseComparison(
  text: string,
  isMember: (member: string, value: string) => boolean,
): Comparison {
  const [, member, sign = '', rest = ''] = COMPARISON.exec(text) ?? [];
  const op = SIGNS[sign];
  if (member === undefined || op === undefined) {
    throw new QueryError(
      `The filter ${quoted(text)} cannot be read. Write it like season=2023, tyre!=SOFT,WET, lap_number=10..20, team~bull or pace<90.`,
    );
  }
  const value = rest.trim();
  if (!sign.endsWith('=') || /[<>]/.test(sign) || op === 'is' || isMember(member, value))
    return { member, op, values: [value] };
  const range = /^(-?[\d.:-]*\d)\.\.(-?\d[\d.:-]*)$/.exec(value.slice(0, 100));
  if (range && op === 'equals') return { member, op: 'between', values: range.slice(1) };
  return {
    member,
    op,
    values: value.split(',').map((item) => (item.trim() === 'null' ? null : item.trim())),
  };
}

/** Reads a list of texts in double quotes, written as in JSON. It may also have null. */
function quotedList(text: string): (string | null)[] | undefined {
  if (!text.includes('"')) return undefined;
  try {
    const items = JSON.parse(`[${text}]`) as unknown[];
    return items.every((item) => item === null || typeof item === 'string') ? items : undefined;
  } catch {
    return undefined;
  }
}

/** driver="VER","HAM" means exactly those texts, and driver!="VER","HAM" all others. */
function parseExact(text: string): Filter | undefined {
  const [, member = '', sign, rest = ''] = COMPARISON.exec(text) ?? [];
  const values = sign === '=' || sign === '!=' ? quotedList(rest) : undefined;
  const exact: Comparison | undefined = values && { member, op: 'is', values };
  return exact && sign === '!=' ? { not: exact } : exact;
}

export function parseShortForm(
  text: string,
  isMember: (member: string, value: string) => boolean,
): { or: Filter[] } {
  const [, member = '', , value = ''] = COMPARISON.exec(text) ?? [];
  const parts = parseExact(text) || isMember(member, value.trim()) ? [text] : text.split(OR);
  return { or: parts.map((part) => parseExact(part) ?? parseComparison(part, isMember)) };
}
