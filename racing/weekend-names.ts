// The one answer to "which weekend is this text?", for a file's column or path, a flag and a filter.
import { hasWordsOf } from '../common/text.ts';
import { grandPrixId, grandPrixLineage } from './grand-prix-names.ts';
import { isRealName, mentionsName, mentionsPlace } from './mentions.ts';

/** What a weekend goes by. */
export interface WeekendNames {
  name: string;
  /** What other sources call it. */
  otherNames?: readonly string[];
  /** The names of its circuit and its town. */
  places: readonly string[];
}

export interface Meant<Candidate> {
  /** In the order in which they were given. Whoever asks decides what to do with none, or several. */
  weekends: Candidate[];
  /** False if the text says more than they go by, or is another of their names, so that it may mean something else. */
  isSure: boolean;
}

/** "Brazil" is São Paulo too, but a full name means just that name. */
export function isNameOfGrandPrix(name: string, text: string): boolean {
  return /grand prix$/i.test(text)
    ? grandPrixId(name) === grandPrixId(text)
    : grandPrixLineage(name) === grandPrixLineage(text);
}

/**
 * The weekends that a text means, by the surest way that finds any. With `mayBePart`, some words of a
 * name will do, such as "Marina". That suits what a person types, but not the name of a folder.
 */
export function weekendsCalled<Candidate>(
  text: string,
  candidates: readonly Candidate[],
  namesOf: (candidate: Candidate) => WeekendNames,
  { mayBePart = false } = {},
): Meant<Candidate> {
  const all = ({ name, otherNames = [] }: WeekendNames): string[] => [name, ...otherNames];
  // A made-up name such as "Test" is in too many texts.
  const isNamed = ({ name }: WeekendNames): boolean => isRealName(name) && mentionsName(text, name);
  const isPlaced = ({ places }: WeekendNames): boolean => mentionsPlace(text, places);
  const ways: [isSure: boolean, fits: (weekend: WeekendNames) => boolean][] = [
    [true, (one) => all(one).some((name) => isNameOfGrandPrix(name, text))],
    [false, (one) => all(one).some((name) => grandPrixLineage(name) === grandPrixLineage(text))],
    [
      true,
      (one) => mayBePart && [...all(one), ...one.places].some((name) => hasWordsOf(text, name)),
    ],
    [false, (one) => isNamed(one) && isPlaced(one)],
    [false, isNamed],
    [false, isPlaced],
  ];
  for (const [isSure, fits] of ways) {
    const weekends = candidates.filter((candidate) => fits(namesOf(candidate)));
    if (weekends.length > 0) return { weekends, isSure };
  }
  return { weekends: [], isSure: false };
}
