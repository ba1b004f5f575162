// What the names of a file and its folders say: 2019/monaco_grand_prix.csv, 2024_Monza_Q.csv.
import { homedir } from 'node:os';
import { sep } from 'node:path';
import { memoize } from '../../common/collections.ts';
import { phrasesOf, wordsOf } from '../../racing/mentions.ts';
import { SESSION_KINDS, sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import type { InputFile } from '../read/input-file.ts';

/** Folders further up than this are about something else. */
const MOST_FOLDERS = 4;

export interface PathPart {
  text: string;
  /**
   * Whether this is the file's name, or a folder's within the loaded folder. Only such a name can
   * contradict a flag.
   */
  isOwn: boolean;
  season: number | null;
  round: number | null;
  kind: SessionKind | null;
}

function kindIn(text: string, season: number | null): SessionKind | null {
  // "Grand Prix" is in the names of every kind of session, and "race" in many.
  const phrases = [...phrasesOf(text.replace(/grand[\W_]*prix/gi, ' '))].map((phrase) =>
    phrase.replace(/^(sprint)s$/, '$1'),
  );
  const kinds = phrases.map((phrase) => sessionKindOf(phrase, season ?? undefined));
  const named = SESSION_KINDS.filter((kind) => kinds.includes(kind));
  const others = named.filter((kind) => kind !== 'race');
  if (named.includes('sprint_qualifying')) return 'sprint_qualifying';
  if (season === 2021 && named.includes('sprint')) return 'sprint';
  return others.length > 1 ? null : (others[0] ?? named[0] ?? null);
}

/** Memoized, as every session in a file and every file in a folder parses the same names. */
const cluesIn = memoize((name: string): Omit<PathPart, 'isOwn'> => {
  // A full date in a name is ignored, as it may be the day on which the file was saved.
  const text = name
    .replace(/(\.[a-z]{2,7})+$/i, '')
    .replace(/(19|20)\d\d([-_.]?)[01]\d\2[0-3]\d(?!\d)/g, ' ');
  const words = wordsOf(text).join(' ');
  const years = new Set(words.match(/\b(19[5-9]|20\d)\d\b/g));
  const season = years.size === 1 ? Number([...years][0]) : null;
  const [, named, afterYear] =
    /\b(?:round ?|rd ?|r)(\d{1,2})\b|\b20\d\d (\d{1,2})\b(?! \d)/.exec(words) ?? [];
  return {
    text,
    season,
    round: Number(named ?? afterYear) || null,
    kind: kindIn(text, season),
  };
});

/**
 * The parts of a path, the file's name first. The home folder is left out: a user may be called
 * Austin.
 */
export function pathParts({ absolutePath, depth }: InputFile): PathPart[] {
  const within = absolutePath.startsWith(homedir() + sep)
    ? absolutePath.slice(homedir().length)
    : absolutePath;
  const names = within.split(sep).filter(Boolean).reverse();
  return names
    .slice(0, Math.max(MOST_FOLDERS, depth) + 1)
    .map((name, up) => ({ ...cluesIn(name), isOwn: up <= depth }));
}
