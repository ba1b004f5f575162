import { QueryError, quoted } from './errors.ts';

/** The first and last of "2021" or "1990-1999". */
export function seasonSpan(seasons: string | number): [first: number, last: number] {
  const [, first, last = first] = /^(\d{4})(?:-(\d{4}))?$/.exec(String(seasons)) ?? [];
  if (first && last && last >= first) return [Number(first), Number(last)];
  throw new QueryError(
    `The seasons ${quoted(seasons)} cannot be read. Write them like 2021 or 1990-1999.`,
  );
}
