// What a filter's text may have meant, where it is no member: Hamilton for HAM, Monza for its circuit.
import { distance } from 'fastest-levenshtein';
import { memoize, unique } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { isLike, quoted } from './errors.ts';

export interface Aliases {
  member: string;
  /** Its own name first. */
  names: string[];
}

/** A dimension's members, those with the most facts first. Undefined until they have been read. */
export type AliasesOf = (dimension: string) => readonly Aliases[] | undefined;

const MOST_LISTED = 8;

const wordsOf = memoize((text: string): string[] => fold(text).match(/[\p{L}\d]+/gu) ?? []);

export function membersCalled(text: string, all: readonly Aliases[]): string[] {
  const wanted = wordsOf(text);
  const hasWords = (name: string): boolean =>
    wanted.length > 0 && wanted.every((word) => wordsOf(name).includes(word));
  return unique(all.filter(({ names }) => names.some(hasWords)).map(({ member }) => member));
}

/** What would have matched. */
export function suggestion(text: string, all: readonly Aliases[]): string {
  const short = fold(text.slice(0, 80));
  const ranked = all
    .map(({ member, names }) => {
      const forms = names.flatMap((name) => [name, ...wordsOf(name)]);
      return {
        member,
        isNear: forms.some((form) => isLike(text, form)),
        away: Math.min(...forms.map((form) => distance(short, fold(form)))),
      };
    })
    .sort((a, b) => Number(b.isNear) - Number(a.isNear) || a.away - b.away);
  if (ranked[0]?.isNear) return ` Did you mean ${quoted(ranked[0].member)}?`;
  const members = unique(ranked.map(({ member }) => member));
  if (members.length === 0) return '';
  return members.length <= MOST_LISTED
    ? ` There is: ${members.sort().map(quoted).join(', ')}.`
    : ` The nearest are ${members.slice(0, 3).map(quoted).join(', ')}.`;
}
