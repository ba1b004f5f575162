// The sessions that the warehouse has anything of, and which of them a link asks for.
import { unique } from '../common/collections.ts';
import { compareText, fold } from '../common/text.ts';
import { SESSION_KINDS } from '../racing/sessions.ts';
import { useQuery, type Loaded, type Row } from './api.ts';

/** In the URL, in place of a Grand Prix. */
export const WHOLE_SEASON = 'all';

export interface SessionInfo {
  season: number;
  grandPrix: string;
  date: string;
  session: string;
  isTimed: boolean;
  /** Whether the session's official result is loaded. */
  isOfficial: boolean;
  isTraced: boolean;
}

/** What a page can be about. */
export interface Scope {
  /** The kinds of session, the usual one first. By default, any. */
  sessions?: readonly string[];
  grandPrix?: 'one' | 'none';
  /** The data that the page needs of the chosen session. */
  needs?: 'laps' | 'traces' | 'anything';
}

export interface Choice {
  season: number;
  /** Null for the whole season. */
  grandPrix: string | null;
  session: string;
  isTimed: boolean;
  isOfficial: boolean;
  isTraced: boolean;
  /** What each picker can offer, given the ones before it. */
  choices: { seasons: string[]; grandsPrix: string[]; sessions: string[] };
  /**
   * A message, if the link asks for something that is not loaded. The other fields then describe
   * the nearest session that is.
   */
  missing: string | null;
}

export const shortName = (grandPrix: unknown): string =>
  String(grandPrix).replace(/ Grand Prix$/i, '');

/**
 * Shortens a driver's label. A code loses the name in brackets that tells it from another driver's,
 * and a full name is cut to the last name.
 */
export const shortDriver = (label: unknown): string =>
  String(label)
    .replace(/ \(.*/, '')
    .replace(/^[\p{L}-]{2,} (?=\p{L})/u, '');

export function sessionTitle(kind: string): string {
  return kind.charAt(0).toUpperCase() + kind.slice(1).replace('_', ' ');
}

const FLAG_OF_CUBE = {
  laps: 'isTimed',
  results: 'isOfficial',
  qualifying: 'isOfficial',
  traces: 'isTraced',
} as const;

const KINDS: readonly string[] = SESSION_KINDS;

/** Every session that has any data, in the order in which they were run. */
export function useSessions(isReady: boolean): {
  sessions?: SessionInfo[];
  needs: Loaded<unknown>[];
} {
  const query = isReady ? { by: ['season', 'grand_prix', 'date', 'session'] } : null;
  const needs = Object.keys(FLAG_OF_CUBE).map((cube) => useQuery(query, cube));
  if (needs.some(({ reply }) => !reply)) return { needs };
  const sessions = new Map<string, SessionInfo>();
  function add({ season, grand_prix, date, session }: Row, has: Partial<SessionInfo>): void {
    const key = JSON.stringify([season, grand_prix, session]);
    const blank = {
      season: Number(season),
      grandPrix: String(grand_prix),
      date: String(date ?? ''),
      session: String(session),
      isTimed: false,
      isOfficial: false,
      isTraced: false,
    };
    sessions.set(key, { ...blank, ...sessions.get(key), ...has });
  }
  Object.values(FLAG_OF_CUBE).forEach((flag, cube) =>
    needs[cube]?.reply?.data.forEach((row) => add(row, { [flag]: true })),
  );
  // Weekends are sorted by their last day, as old qualifying sessions have no date.
  const lastDays = new Map<string, string>();
  const weekendOf = ({ season, grandPrix }: SessionInfo): string => `${season} ${grandPrix}`;
  for (const one of sessions.values())
    if (one.date >= (lastDays.get(weekendOf(one)) ?? '')) lastDays.set(weekendOf(one), one.date);
  const rank = (one: SessionInfo): string =>
    `${one.season} ${lastDays.get(weekendOf(one))} ${one.grandPrix} ${KINDS.indexOf(one.session)}`;
  return {
    needs,
    sessions: [...sessions.values()]
      .map((one) => [rank(one), one] as const)
      .sort(([a], [b]) => compareText(a, b))
      .map(([, one]) => one),
  };
}

/**
 * The session that the URL asks for. What it leaves open defaults to the latest that the page can
 * show, preferring sessions with timed laps.
 */
export function choiceOf(
  params: URLSearchParams,
  all: readonly SessionInfo[],
  scope: Scope,
): Choice {
  const kinds = scope.sessions ?? KINDS.toReversed();
  let missing: string | null = null;
  function narrow(
    rows: readonly SessionInfo[],
    name: 'season' | 'grandPrix' | 'session',
    asked: string | null,
    lacking: string,
  ): readonly SessionInfo[] {
    const found = rows.filter((row) => fold(shortName(row[name])) === fold(shortName(asked ?? '')));
    if (found.length > 0) return found;
    if (asked !== null) missing ??= lacking;
    const shown = rows.filter(({ session }) => kinds.includes(session));
    const timed =
      [
        shown.filter(({ isTraced }) => isTraced && scope.needs === 'traces'),
        shown.filter(({ isTimed }) => isTimed),
      ].find(({ length }) => length > 0) ?? shown;
    const latest =
      timed.findLast(({ session }) => session === kinds[0]) ?? timed.at(-1) ?? rows.at(-1);
    return rows.filter((row) => row[name] === latest?.[name]);
  }

  const ofSeason = narrow(
    all,
    'season',
    params.get('season'),
    `Nothing of ${params.get('season')} is loaded.`,
  );
  const season = Number(ofSeason[0]?.season);
  const grandPrix = params.get('grand_prix');
  const isWholeSeason =
    scope.grandPrix === 'none' || (grandPrix === WHOLE_SEASON && scope.grandPrix !== 'one');
  const ofWeekend = isWholeSeason
    ? ofSeason
    : narrow(
        ofSeason,
        'grandPrix',
        grandPrix === WHOLE_SEASON ? null : grandPrix,
        `No ${grandPrix} of ${season} is loaded.`,
      );

  // A kind of session that this page cannot show is left over from another page, and is ignored.
  const asked = params.get('session');
  const session =
    asked !== null && (kinds.includes(asked) || !KINDS.includes(asked)) ? asked : null;
  const shown = ofWeekend.filter((row) => kinds.includes(row.session));
  const chosen = narrow(
    shown,
    'session',
    session,
    `No ${sessionTitle(session ?? '').toLowerCase()} of this ${isWholeSeason ? 'season' : 'weekend'} is loaded.`,
  );
  return {
    season,
    grandPrix: isWholeSeason ? null : String(ofWeekend[0]?.grandPrix),
    session: chosen[0]?.session ?? kinds[0] ?? '',
    isTimed: chosen.some(({ isTimed }) => isTimed),
    isOfficial: chosen.some(({ isOfficial }) => isOfficial),
    isTraced: chosen.some(({ isTraced }) => isTraced),
    choices: {
      seasons: unique(all.map((row) => String(row.season))),
      grandsPrix: unique(ofSeason.map((row) => row.grandPrix)),
      sessions: KINDS.filter((kind) => shown.some((row) => row.session === kind)),
    },
    missing,
  };
}
