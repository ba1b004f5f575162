// Finding a Grand Prix or a circuit in whatever people write: "2024_AbuDhabi_GP", "Imola", "Bahrain Grand Prix in Malaysia".
import { distance } from 'fastest-levenshtein';
import { memoize, minBy } from '../common/collections.ts';
import { fold, squash } from '../common/text.ts';
import type { Weekend } from './calendar.ts';
import { KNOWN_CIRCUITS, namesOf, type Circuit } from './circuits.ts';
import { grandPrixId, KNOWN_SPELLINGS, spellingsOf } from './grand-prix-names.ts';

/** The longest name of a circuit has this many words. */
const LONGEST_PHRASE = 6;

export function wordsOf(text: string): string[] {
  const spaced = text.replace(
    /(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll}{2}|GP)|(?<=\p{L}{3})(?=(?:19|20)\d\d)|(?<=(?:19|20)\d\d)(?=\p{L})/gu,
    ' ',
  );
  return fold(spaced).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Every run of a text's words, joined: it matters not whether Abu Dhabi is written as one. */
export const phrasesOf = memoize((text: string): ReadonlySet<string> => {
  const words = wordsOf(text).map((word) => word.replace(/(?<=.{4})(gp|grandprix)$/, ''));
  const runs = words.flatMap((_, from) =>
    Array.from({ length: LONGEST_PHRASE }, (_, more) => words.slice(from, from + more + 1)),
  );
  return new Set(runs.map((run) => run.join('')));
});

export function mentionsName(text: string, name: string): boolean {
  const phrases = phrasesOf(text);
  return spellingsOf(name).some((spelling) => phrases.has(spelling));
}

const spellingsOfCircuit = memoize((circuit: Circuit) => namesOf(circuit).map(squash));

export function mentionsPlace(text: string, places: readonly string[]): boolean {
  const phrases = phrasesOf(text);
  return places.some((place) => phrases.has(squash(place)));
}

export function mentionsCircuit(text: string, { circuit }: Pick<Weekend, 'circuit'>): boolean {
  return circuit !== null && mentionsPlace(text, namesOf(circuit));
}

/** The real Grand Prix that a text names, of whatever season. */
export function grandPrixIn(text: string): string | undefined {
  const named = [...phrasesOf(text)].filter((phrase) => KNOWN_SPELLINGS.has(phrase));
  return KNOWN_SPELLINGS.get(minBy(named, ({ length }) => -length) ?? '');
}

/** Whether a text names a real Grand Prix or circuit. */
export const isRealName = memoize(
  (text: string): boolean =>
    grandPrixIn(text) !== undefined ||
    KNOWN_CIRCUITS.some((circuit) => mentionsCircuit(text, { circuit })),
);

/** The weekend whose name or circuit is nearest to a text, and whether the text is a mere typo of it. */
export function nearestTo<One extends Weekend>(
  text: string,
  weekends: readonly One[],
): { weekend: One; isTypo: boolean } | undefined {
  const written = squash(grandPrixId(text));
  const editsTo = ({ name, circuit }: Weekend): number =>
    Math.min(
      ...[...spellingsOf(name), ...(circuit ? spellingsOfCircuit(circuit) : [])].map((spelling) =>
        distance(written, spelling),
      ),
    );
  const weekend = minBy(weekends, editsTo);
  // Two letters that are swapped count as two edits.
  return (
    weekend && {
      weekend,
      isTypo: written.length >= 5 && editsTo(weekend) <= (written.length < 7 ? 1 : 2),
    }
  );
}
