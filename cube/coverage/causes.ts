// Why a cube lacks a session, or a session lacks a value.
import { groupBy, unique } from '../../common/collections.ts';
import { FIRST_FREE_SEASON, SOURCE_TITLES, type LapOrigin } from '../../racing/sources.ts';
import { parentsOf } from '../../schema/lifetimes.ts';
import { factResult } from '../../schema/tables/history-facts.ts';
import type { Cube, Recorded } from '../model/model.ts';
import { existedIn } from '../model/recorded.ts';
import type { Reason } from '../query/query.ts';
import type { Holdings, Tally } from './holdings.ts';
import type { Session } from './sessions.ts';
import { kindsText, updateCommand } from './wording.ts';

export const UPDATE_HISTORY = 'f1dw update history';

export const notInSource = (message: string): Reason => ({ code: 'not_in_source', message });

export const notLoaded = (command: string, gets: string): Reason => ({
  code: 'not_loaded',
  message: `"${command}" gets ${gets}.`,
  command,
});

export const NOT_IN_DEMO = notInSource('The made-up demo does not have that.');

/** The update that gets something of these timed sessions, and what it takes. */
export function fetchable(sessions: readonly Session[], gets: string): Reason {
  const reason = notLoaded(updateCommand(sessions), gets);
  if (sessions.every(({ season }) => season >= FIRST_FREE_SEASON)) return reason;
  const proviso = `Before ${FIRST_FREE_SEASON}, all but the races' lap times, positions and stops needs an F1 TV subscription.`;
  return { ...reason, message: `${reason.message} ${proviso}` };
}

/** Several reasons as one. What the user can mend comes first, and gives it its code. */
export function together(reasons: readonly Reason[]): Reason {
  const sorted = reasons.toSorted((a, b) => Number(!a.command) - Number(!b.command));
  const message = unique(sorted.map((reason) => reason.message)).join(' ');
  return { code: 'not_in_source', ...sorted[0], message };
}

/** `causeOf` gives null for a session that can be fetched, and `fetched` words those all at once. */
function ofAll(
  sessions: readonly Session[],
  causeOf: (session: Session) => Reason | null,
  fetched: (sessions: Session[]) => Reason,
): Reason {
  const byMessage = groupBy(sessions, (session) => causeOf(session)?.message);
  return together([...byMessage.values()].map((own) => causeOf(own[0]) ?? fetched(own)));
}

/** Why the cube has no rows of these sessions, all of which have been run. */
export function whyNotHeld(
  cube: Cube,
  { loadedSeasons, isDemo }: Holdings,
  sessions: readonly Session[],
): Reason {
  const { fact, reach } = cube;
  const first = Math.min(...loadedSeasons);
  const last = Math.max(...loadedSeasons);
  function causeOf({ kind, season, loaded }: Session): Reason | null {
    if (!reach.kinds.includes(kind))
      return notInSource(`They are on record for only ${kindsText(reach.kinds)}.`);
    if (season < reach.since)
      return notInSource(`No source has ${reach.rows} before ${reach.since}.`);
    // F1DB's penalties come with the history, whatever other results are loaded.
    if (fact.lifetime.derivedFrom?.includes(factResult)) return null;
    if (parentsOf(fact).some((parent) => loaded.includes(parent.name)))
      return notInSource(reach.lacks ?? `The source has no ${reach.rows} of these.`);
    // A dump comes whole, so what it lacks between its first and last seasons cannot be had.
    const isInDump = first <= season && season < last;
    if (fact.family === 'official' && !fact.lifetime.loadedFrom?.includes('results') && isInDump)
      return notInSource(`The official lists lack the ${reach.rows} of some races.`);
    return null;
  }
  return ofAll(sessions, causeOf, (own) => {
    if (isDemo) return NOT_IN_DEMO;
    const gets = 'what is not loaded';
    return fact.family === 'official' ? notLoaded(UPDATE_HISTORY, gets) : fetchable(own, gets);
  });
}

/** Why these loaded sessions do not have something on record. */
export function whyNotRecorded(
  recorded: Recorded,
  tallies: Map<number | null, Tally>,
  { isDemo }: Holdings,
  sessions: readonly Session[],
): Reason {
  const { kinds, era, cause, lacks, isOfHistory, isFetched } = recorded;
  function causeOf({ key, kind, season, members }: Session): Reason | null {
    if (era && !existedIn(recorded, season)) return { code: 'did_not_exist', message: era.saying };
    const told = cause?.reasons[tallies.get(key)?.cause ?? ''];
    if (told) return notInSource(`${told.charAt(0).toUpperCase()}${told.slice(1)}.`);
    if (kinds && !kinds.includes(kind)) return notInSource(`Only ${kindsText(kinds)} have that.`);
    if (lacks) return notInSource(lacks);
    if (isDemo) return NOT_IN_DEMO;
    if (isOfHistory) return notLoaded(UPDATE_HISTORY, 'that');
    const source = SOURCE_TITLES[members.source as LapOrigin];
    const isDue = tallies.get(key)?.known === 0 && isFetched?.(members.source as LapOrigin);
    return source && !isDue ? notInSource(`Laps from ${source} can lack that.`) : null;
  }
  return ofAll(sessions, causeOf, (own) => {
    const reason = fetchable(own, 'fuller ones');
    return { ...reason, message: `The loaded files lack that, and ${reason.message}` };
  });
}
