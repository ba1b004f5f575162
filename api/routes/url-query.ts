import type { Filter, Query } from '../../cube/query/query.ts';
import { FORMATS } from '../formats.ts';

type UrlQuery = Omit<Query, 'where'> & { where?: string[]; format?: string[] };

export function list(items?: string[]): string[] | undefined {
  return items
    ?.flatMap((item) => item.split(','))
    .map((item) => item.trim())
    .filter(Boolean);
}

/** `driver=VER&driver=HAM` asks for either. */
function memberFilters(name: string, values: string[]): Filter[] {
  // `pace<90` arrives as a name with no value, and `pace<=90` as the name `pace<`.
  if (/\W/.test(name)) return values.map((value) => (value === '' ? name : `${name}=${value}`));
  // The space keeps a value that begins with = from becoming the sign ==.
  const texts = values.map((value) => `${name}= ${value}`);
  return texts.length > 1 ? [{ or: texts }] : texts;
}

/** In a URL, lists are separated by commas or repeated, and `season=2023` is a filter. */
export function fromUrl(
  { measures, by, order, where = [], format = [], subtotals, limit, offset, ...members }: UrlQuery,
  ...more: Filter[]
): Query {
  const given = Object.entries({
    ...members,
    format: format.filter((value) => !FORMATS.some((known) => known === value)),
  });
  const filters = given.flatMap(([name, values]) => memberFilters(name, [values].flat()));
  return {
    measures: list(measures),
    by: list(by),
    order: list(order),
    where: [...where, ...filters, ...more],
    subtotals,
    limit,
    offset,
  };
}
