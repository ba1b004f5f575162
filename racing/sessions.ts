import { squash } from '../common/text.ts';

/** In the order of a weekend. */
export const SESSION_KINDS = [
  'practice_1',
  'practice_2',
  'practice_3',
  'sprint_qualifying',
  'sprint',
  'qualifying',
  'race',
] as const;

export type SessionKind = (typeof SESSION_KINDS)[number];

const OTHER_NAMES: Record<SessionKind, string[]> = {
  practice_1: ['fp1', 'p1', 'freepractice1'],
  practice_2: ['fp2', 'p2', 'freepractice2'],
  practice_3: ['fp3', 'p3', 'freepractice3'],
  sprint_qualifying: ['sq', 'ss', 'sprintshootout'],
  sprint: ['s', 'sprintrace'],
  qualifying: ['q', 'quali', 'qualy'],
  race: ['r', 'grandprix'],
};

/** The kind that a name such as "FP1" or "Sprint Shootout" meant in a season. */
export function sessionKindOf(name: string, season?: number): SessionKind | null {
  const wanted = squash(name);
  const kind = SESSION_KINDS.find(
    (kind) => squash(kind) === wanted || OTHER_NAMES[kind].includes(wanted),
  );
  // In 2021 the sprint itself was called Sprint Qualifying.
  return kind === 'sprint_qualifying' && season === 2021 ? 'sprint' : (kind ?? null);
}

export const RACE_KINDS: SessionKind[] = ['race', 'sprint'];

/** Whether the cars start together and race, which makes lap 12 the same lap for everyone. */
export function isRace(kind: SessionKind): boolean {
  return kind === 'race' || kind === 'sprint';
}

/** The cars of 2026 have movable wings in place of DRS, and the feed says nothing of those. */
export const LAST_DRS_SEASON = 2025;

/** F1 began to publish the time at rest of a pit stop late in this season. */
export const FIRST_SEASON_OF_STATIONARY_TIMES = 2024;

export const FIRST_SEASON = 1950;

export const FIRST_SEASON_OF_CONSTRUCTORS = 1958;

/** The official laps of Grands Prix are on record from this season. */
export const FIRST_SEASON_OF_LAPS = 1996;

/** Before this there was no Driver of the Day, so nobody failed to be it. */
export const FIRST_SEASON_OF_VOTE = 2016;

/** F1's timing archive goes back no further. */
export const FIRST_TIMED_SEASON = 2018;

/** A race is forecast only if at least this many came before it, to show the drivers' form. */
export const FEWEST_RACES_FOR_FORECAST = 3;
