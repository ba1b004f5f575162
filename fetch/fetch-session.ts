import { unique } from '../common/collections.ts';
import { once } from '../common/promises.ts';
import { FIRST_OPENF1_SEASON, type LapSource } from '../racing/sources.ts';
import { entrantsOf } from '../timing/laps/entrants.ts';
import type { Planned } from './calendar/meeting.ts';
import { WeekendResults } from './jolpica/results.ts';
import type { FetchedSession } from './output/session-files.ts';
import { fromArchive } from './sources/archive.ts';
import { fromJolpica } from './sources/jolpica.ts';
import { fromOpenf1 } from './sources/openf1.ts';
import type { LapFetcher, SessionRequest, SourcedLaps } from './sources/source.ts';
import { UpstreamError } from './upstream/upstream.ts';

const FETCHERS: Record<LapSource, LapFetcher> = {
  archive: fromArchive,
  openf1: fromOpenf1,
  jolpica: fromJolpica,
};

/** Why a source cannot have a session at all, if it cannot. */
export function beyondReach(source: LapSource, { meeting, session }: Planned): string | null {
  if (source === 'openf1' && meeting.season < FIRST_OPENF1_SEASON)
    return `it begins in ${FIRST_OPENF1_SEASON}`;
  return source === 'jolpica' && session.kind !== 'race'
    ? 'it has the laps of Grands Prix only'
    : null;
}

/** Fetches one session from one source, with Jolpica's details added. Only missing laps fail it. */
export async function fetchSession(
  source: LapSource,
  request: SessionRequest,
): Promise<FetchedSession & SourcedLaps> {
  const { upstream, meeting, session, onMissing } = request;
  const jolpica = new WeekendResults(upstream, meeting);
  const entries = once(() => jolpica.entries(session.kind));
  const official = once(async () => jolpica.official(session.kind, await entries()));
  const sourced = await FETCHERS[source](request, { jolpica, entries, official });
  const { laps, listed } = sourced;
  if (laps.length === 0)
    throw new UpstreamError('final', 'it has no laps. The session may have been cancelled');

  const entered = await entries();
  const carNumbers = unique(laps.map(({ carNumber }) => carNumber));
  const hasEveryone = carNumbers.every((number) =>
    entered.some(({ carNumber }) => carNumber === number),
  );
  const entrants = entrantsOf(
    carNumbers,
    listed,
    entered,
    hasEveryone ? [] : await jolpica.people(),
  );
  const circuit = await jolpica.circuit();

  const hasFirstLaps = laps.some(({ number, timeMs }) => number === 1 && timeMs !== null);
  const lacking = [
    session.kind === 'race' && !hasFirstLaps && "lap 1's times",
    entered.length === 0 && "drivers' and teams' details",
    !circuit && 'the circuit',
  ].filter(Boolean);
  if (lacking.length > 0)
    onMissing(lacking.join(', '), `Jolpica: ${jolpica.failures[0] ?? 'it does not have them'}`);
  return { ...sourced, meeting, session, source, entrants, circuit };
}
