// Filters as people type them: season=2023, tyre!=SOFT,WET, lap_number=10..20, team~bull, pace<90.
import { QueryError, quoted } from './errors.ts';
import type { Comparison, Operator } from './query.ts';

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
  const range = /^(-?[\d.-]*\d)\.\.(-?\d[\d.-]*)$/.exec(value.slice(0, 100));
  if (range && op === 'equals') return { member, op: 'between', values: range.slice(1) };
  return {
    member,
    op,
    values: value.split(',').map((item) => (item.trim() === 'null' ? null : item.trim())),
  };
}

export function parseShortForm(
  text: string,
  isMember: (member: string, value: string) => boolean,
): { or: Comparison[] } {
  const [, member = '', , value = ''] = COMPARISON.exec(text) ?? [];
  const parts = isMember(member, value.trim()) ? [text] : text.split(OR);
  return { or: parts.map((part) => parseComparison(part, isMember)) };
}
