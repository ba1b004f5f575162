// Explore's filters. The link, the command and the API all have them in the cube's short form.
import type { Value } from '../../api.ts';

export interface ListFilter {
  member: string;
  values: Value[];
  isExcluding: boolean;
}

/** Both ends count. An empty one is open. */
export interface RangeFilter {
  member: string;
  from: string;
  to: string;
}

const isValue = (item: unknown): item is Value => item === null || typeof item !== 'object';

/** Reads values that are written as in JSON. Anything else is no list. */
export function valuesIn(text: string): Value[] | undefined {
  try {
    const items = JSON.parse(`[${text}]`) as unknown[];
    return items.length > 0 && items.every(isValue) ? items : undefined;
  } catch {
    return undefined;
  }
}

/** Reads the forms that this page writes. A link may hold others, which only the cube reads. */
export function readFilter(text: string): ListFilter | RangeFilter | undefined {
  const [, member, sign, rest = ''] = /^(\w+)(==|!=|>=|<=|=)(.+)$/s.exec(text) ?? [];
  if (member === undefined) return undefined;
  if (sign === '>=') return { member, from: rest, to: '' };
  if (sign === '<=') return { member, from: '', to: rest };
  if (sign === '==') return undefined;
  const [, from, to] = /^([\d.:-]*\d)\.\.([\d.:-]+)$/.exec(rest) ?? [];
  if (sign === '=' && from && to) return { member, from, to };
  const values = valuesIn(rest);
  return values && { member, values, isExcluding: sign === '!=' };
}

/** A filter that restricts nothing has no text. */
export function filterTexts(filter: ListFilter | RangeFilter): string[] {
  const { member } = filter;
  if ('values' in filter) {
    const list = JSON.stringify(filter.values).slice(1, -1);
    return list ? [`${member}${filter.isExcluding ? '!=' : '='}${list}`] : [];
  }
  const { from, to } = filter;
  if (from && to) return [`${member}=${from}..${to}`];
  return from ? [`${member}>=${from}`] : to ? [`${member}<=${to}`] : [];
}

export const keeping = (member: string, ...values: Value[]): string[] =>
  filterTexts({ member, values, isExcluding: false });

export const memberOf = (text: string): string => /\w+/.exec(text)?.[0] ?? '';

/** `where` with `filter` in the place of its member's list or range. A member can have one of each. */
export function withFilter(where: readonly string[], filter: ListFilter | RangeFilter): string[] {
  const at = where.findIndex((text) => {
    const other = readFilter(text);
    return other?.member === filter.member && 'values' in other === 'values' in filter;
  });
  return where.toSpliced(at < 0 ? where.length : at, 1, ...filterTexts(filter));
}
