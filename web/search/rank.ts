// Ranks things by how well their names fit what is typed. Not every typed word has to fit, as
// people know names that no source has: Nino Farina was Giuseppe.
import { distance } from 'fastest-levenshtein';
import { unique } from '../../common/collections.ts';
import { foldedWords } from '../../common/text.ts';

export interface Findable {
  names: string[];
  /** Names that it shares with others, and that count for a little less: a race's country. */
  lesserNames?: string[];
  /** Where only some typed words fit, it counts for more if the last of them is this. */
  lastName?: string | null;
  seasons: readonly number[];
  /** Whether a year alone finds it. */
  isEvent?: boolean;
}

const SCORES = { word: 1, start: 0.8, end: 0.6, typo: 0.6, lastName: 0.7, wholeName: 0.2 };
const LESSER_SHARE = 0.9;
const FILLER_SHARE = 0.2;
/** What scores under this share of the best is left out. */
const LEAST_SHARE = 0.62;
/** A shorter word ends, or is one letter from, too many others. */
const LEAST_LOOSE_LETTERS = 4;
const LETTERS_FOR_TWO_TYPOS = 8;
const MOST_WORDS = 12;

/** Words that many names have, or that are often added to one. They only decide between matches. */
const FILLERS = new Set(
  'jr sr de da di del la van von sir team f1 racing scuderia grand prix gp circuit of the'.split(
    ' ',
  ),
);

/** Spellings that taking off accents leaves apart. */
const PLAIN: Record<string, string> = { ø: 'o', ł: 'l', ß: 'ss', æ: 'ae', junior: 'jr' };
const UNPLAIN = new RegExp(Object.keys(PLAIN).join('|'), 'g');

const wordsOf = (text: string): string[] =>
  foldedWords(text).map((word) => word.replace(UNPLAIN, (found) => PLAIN[found] ?? found));

/** The words of some names, and each two run together, for "devries" and "redbull". */
function formsOf(names: readonly string[]): string[] {
  return unique(
    names
      .map(wordsOf)
      .flatMap((words) => [...words, ...words.slice(1).map((word, at) => words[at] + word)]),
  );
}

function isTypo(typed: string, word: string): boolean {
  if (Math.abs(typed.length - word.length) > 2) return false;
  const edits = distance(typed, word);
  if (edits !== 2) return edits < 2;
  // Two letters that are swapped are two edits, but one slip.
  const letters = (text: string): string => [...text].sort().join('');
  return typed.length >= LETTERS_FOR_TWO_TYPOS || letters(typed) === letters(word);
}

function wordScore(typed: string, words: readonly string[]): number {
  if (words.includes(typed)) return SCORES.word;
  if (words.some((word) => word.startsWith(typed))) return SCORES.start;
  if (typed.length < LEAST_LOOSE_LETTERS || /\d/.test(typed)) return 0;
  if (words.some((word) => word.endsWith(typed))) return SCORES.end;
  return words.some((word) => isTypo(typed, word)) ? SCORES.typo : 0;
}

/** A year may be written "2008" or "08", or be half typed. */
function yearScore(typed: string, seasons: readonly number[]): number {
  const years = seasons.map(String);
  if (years.some((year) => year === typed || year.slice(2) === typed)) return SCORES.word;
  return years.some((year) => year.startsWith(typed)) ? SCORES.start : 0;
}

function scorerOf(item: Findable): (typed: readonly string[]) => number {
  const own = formsOf(item.names);
  const lesser = formsOf(item.lesserNames ?? []);
  const last = formsOf([item.lastName ?? '']);
  const wholes = item.names.map((name) => wordsOf(name).join(''));
  return (typed) => {
    const fits = typed.map((word) => {
      const isNumber = /^\d+$/.test(word);
      const asName = Math.max(wordScore(word, own), LESSER_SHARE * wordScore(word, lesser));
      const asYear = isNumber ? yearScore(word, item.seasons) : 0;
      const weight = FILLERS.has(word) && typed.length > 1 ? FILLER_SHARE : 1;
      return { word, isNumber, weight, asName, score: weight * Math.max(asName, asYear) };
    });
    if (fits.some(({ isNumber, score }) => isNumber && score === 0)) return 0;
    const total = fits.reduce((sum, { score }) => sum + score, 0);
    const isWhole = typed.length > 1 && wholes.includes(typed.join(''));
    if (isWhole) return fits.reduce((sum, { weight }) => sum + weight, SCORES.wholeName);
    if (fits.every(({ score }) => score > 0))
      return item.isEvent || fits.some(({ asName }) => asName > 0) ? total : 0;

    // Where a word is not its own, a year or an initial that fits is too little.
    const telling = fits.filter(({ weight }) => weight === 1);
    const isPartial = telling.some(({ score }) => score === 0);
    if (!telling.some(({ word, asName }) => asName > 0 && (word.length > 2 || !isPartial)))
      return 0;
    const isLastName = isPartial && last.includes(telling.at(-1)?.word ?? '');
    return total + (isLastName ? SCORES.lastName : 0);
  };
}

/** A search among `items`. The best fit comes first, and equals stay in the order given. */
export function searchAmong<Item extends Findable>(
  items: readonly Item[],
): (text: string) => Item[] {
  const scorers = items.map((item) => ({ item, scoreOf: scorerOf(item) }));
  return (text) => {
    const typed = unique(wordsOf(text)).slice(0, MOST_WORDS);
    if (typed.length === 0) return [];
    const ranked = scorers
      .map(({ item, scoreOf }) => ({ item, score: scoreOf(typed) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    const least = LEAST_SHARE * (ranked[0]?.score ?? 0);
    return ranked.filter(({ score }) => score >= least).map(({ item }) => item);
  };
}
