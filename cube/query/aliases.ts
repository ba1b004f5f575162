// What a filter's text may have meant, where it is no member: Hamilton for HAM, Monza for its circuit.
import { distance } from 'fastest-levenshtein';
import { isKnown, unique } from '../../common/collections.ts';
import { fold, foldedWords, hasWordsOf } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import { isLike, quoted } from './errors.ts';

export interface Aliases {
  member: string;
  /** Its own name first. */
  names: string[];
}

/** A dimension's members, those with the most facts first. Undefined until they have been read. */
export type AliasesOf = (dimension: string) => readonly Aliases[] | undefined;

const MOST_LISTED = 8;

/** The members that a text may mean, the likeliest first. */
export interface Called {
  members: string[];
  /** False if even a single one is only a guess. */
  isSure: boolean;
}

/** The first of `columns` has the member, and the others what else it is known by. */
export function aliasesIn(row: Partial<Row>, columns: readonly string[]): Aliases {
  const names = columns
    .map((name) => row[name])
    .filter(isKnown)
    .map(String);
  return { member: names[0] ?? '', names };
}

export function membersCalled(text: string, all: readonly Aliases[]): Called {
  const matches = all.filter(({ names }) => names.some((name) => hasWordsOf(text, name)));
  return { members: unique(matches.map(({ member }) => member)), isSure: true };
}

/** A member as a message shows it. A code that the text does not spell comes with the name that it does. */
export function calledText(member: string, text: string, all: readonly Aliases[]): string {
  const { names = [] } = all.find((one) => one.member === member) ?? {};
  const name = names.find((one) => hasWordsOf(text, one)) ?? member;
  return name === member ? quoted(member) : `${quoted(member)} (${name})`;
}

function byNearness(text: string, all: readonly Aliases[]): { member: string; isTypo: boolean }[] {
  const short = fold(text.slice(0, 80));
  return all
    .map(({ member, names }) => {
      const forms = names.flatMap((name) => [name, ...foldedWords(name)]);
      return {
        member,
        isTypo: forms.some((form) => isLike(text, form)),
        away: Math.min(...forms.map((form) => distance(short, fold(form)))),
      };
    })
    .sort((a, b) => Number(b.isTypo) - Number(a.isTypo) || a.away - b.away);
}

/** The member that a text is probably a typo of, if there is one. */
export function nearMiss(text: string, all: readonly Aliases[]): string | undefined {
  const [nearest] = byNearness(text, all);
  return nearest?.isTypo ? nearest.member : undefined;
}

/** A hint for a message, which names the members that are nearest to a text. */
export function suggestion(text: string, all: readonly Aliases[]): string {
  const ranked = byNearness(text, all);
  if (ranked[0]?.isTypo) return ` Did you mean ${quoted(ranked[0].member)}?`;
  const members = unique(ranked.map(({ member }) => member));
  if (members.length === 0) return '';
  return members.length <= MOST_LISTED
    ? ` There is: ${members.sort().map(quoted).join(', ')}.`
    : ` The nearest are ${members.slice(0, 3).map(quoted).join(', ')}.`;
}
