// The weekends that the warehouse has anything of, and which session a link asks for.
import { preferring, unique } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { Weekend } from '../cube/weekends.ts';
import { SESSION_KINDS, type SessionKind } from '../racing/sessions.ts';
import { useApi, type Loaded } from './api.ts';

export type { Weekend };

/** In the URL, in place of a Grand Prix. */
export const WHOLE_SEASON = 'all';

/** What can be loaded of a session. */
export type Holding = 'timed' | 'official' | 'traced';

const ANYTHING: Holding[] = ['timed', 'official', 'traced'];

/** What a page can be about. */
export interface Scope {
  /** The kinds of session, the usual one first. By default, any. */
  sessions?: readonly SessionKind[];
  grandPrix?: 'one' | 'none';
  /** The page can show a session that has any of these. */
  needs?: readonly Holding[];
}

export interface Choice {
  /** NaN in an empty warehouse. */
  season: number;
  /** Null for the whole season. */
  grandPrix: string | null;
  session: SessionKind;
  isTimed: boolean;
  isOfficial: boolean;
  isTraced: boolean;
  /** Whether the session has what the page needs. */
  canShow: boolean;
  /** What each picker can offer, given the ones before it. */
  choices: { seasons: string[]; grandsPrix: string[]; sessions: SessionKind[] };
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

/** The calendar of every season that has any data, in order. */
export function useWeekends(): Loaded<{ weekends: Weekend[] }> {
  return useApi('weekends');
}

const has = (
  weekend: Weekend,
  holdings: readonly Holding[],
  kinds: readonly SessionKind[] = SESSION_KINDS,
): boolean => holdings.some((holding) => kinds.some((kind) => weekend[holding].includes(kind)));

export const isLoaded = (weekend: Weekend): boolean => has(weekend, ANYTHING);

/** The latest weekend that a page can show, with timed laps and its usual session if any has those. */
function latestOf(
  weekends: readonly Weekend[],
  needs: readonly Holding[],
  kinds: readonly SessionKind[],
): Weekend | undefined {
  const usual = kinds.slice(0, 1);
  const wishes = [
    [needs, kinds],
    [['timed'], kinds],
    [needs, usual],
    [['timed'], usual],
  ] as const;
  return wishes
    .reduce((left, [holdings, of]) => preferring(left, (one) => has(one, holdings, of)), weekends)
    .at(-1);
}

/** The session that a link names, loaded or not. What it leaves open is the latest that the page can show. */
export function choiceOf(params: URLSearchParams, all: readonly Weekend[], scope: Scope): Choice {
  const { sessions: kinds = SESSION_KINDS.toReversed(), needs = ANYTHING } = scope;
  const loaded = all.filter(isLoaded);
  const askedSeason = /^\d{4}$/.exec(params.get('season') ?? '')?.[0];
  const season = Number(askedSeason ?? latestOf(loaded, needs, kinds)?.season);
  const ofSeason = loaded.filter((weekend) => weekend.season === season);

  function grandPrixOf(asked: string | null): string | null {
    if (scope.grandPrix === 'none' || (asked === WHOLE_SEASON && !scope.grandPrix)) return null;
    if (!asked || asked === WHOLE_SEASON)
      return latestOf(ofSeason, needs, kinds)?.grand_prix ?? null;
    const key = fold(shortName(asked));
    return ofSeason.find((one) => fold(shortName(one.grand_prix)) === key)?.grand_prix ?? asked;
  }
  const grandPrix = grandPrixOf(params.get('grand_prix'));
  const chosen = ofSeason.filter((one) => one.grand_prix === (grandPrix ?? one.grand_prix));
  const holds = (holdings: readonly Holding[], kind: SessionKind): boolean =>
    chosen.some((weekend) => has(weekend, holdings, [kind]));

  // A kind of session that this page cannot show is left over from another page, and is ignored.
  const asked = scope.grandPrix === 'none' ? null : params.get('session');
  const session =
    kinds.find((kind) => kind === asked) ??
    kinds.find((kind) => holds(needs, kind)) ??
    kinds.find((kind) => holds(ANYTHING, kind)) ??
    kinds[0] ??
    'race';
  return {
    season,
    grandPrix,
    session,
    isTimed: holds(['timed'], session),
    isOfficial: holds(['official'], session),
    isTraced: holds(['traced'], session),
    canShow: !scope.needs || holds(needs, session),
    choices: {
      seasons: unique(loaded.map((weekend) => String(weekend.season))),
      grandsPrix: ofSeason.map((weekend) => weekend.grand_prix),
      sessions: SESSION_KINDS.filter((kind) => kinds.includes(kind) && holds(ANYTHING, kind)),
    },
  };
}

/** The same weekend on another page: the same session too, unless the page has only another to show. */
export function carriedTo(params: URLSearchParams, all: readonly Weekend[], scope: Scope): Choice {
  const same = choiceOf(params, all, scope);
  if (same.canShow) return same;
  const open = new URLSearchParams(params);
  open.delete('session');
  return choiceOf(open, all, scope);
}
