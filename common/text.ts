import { memoize } from './collections.ts';

/** Text as it is compared: without case, accents or doubled spaces. */
export const fold = memoize((text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .trim(),
);

/** Letters and digits alone, so that `Lap_Number`, `lap number` and `LapNumber` are one. */
export const squash = memoize((text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, ''));

export const foldedWords = memoize(
  (text: string): string[] => fold(text).match(/[\p{L}\d]+/gu) ?? [],
);

/** Whether `name` has every word of `text`, as "Lewis Hamilton" has those of "hamilton". */
export function hasWordsOf(text: string, name: string): boolean {
  const wanted = foldedWords(text);
  return wanted.length > 0 && wanted.every((word) => foldedWords(name).includes(word));
}

export function sameText(a: string | null, b: string | null): boolean {
  return a !== null && b !== null && fold(a) === fold(b);
}

/** An order that no locale can change. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** 48008 as "48,008". By hand, because starting `Intl` takes longer than some commands do. */
export function thousands(value: number | string): string {
  return String(value).replace(/\B(?<!\.\d*)(?=(\d{3})+\b)/g, ',');
}

/** "1 lap", "48,008 laps". */
export function counted(count: number, noun: string): string {
  return `${thousands(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  // The cut must not leave half of a surrogate pair, which a database would refuse.
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' and ');
}
