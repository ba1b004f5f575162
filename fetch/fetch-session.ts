import { unique } from '../common/collections.ts';
import { isRace } from '../racing/sessions.ts';
import { readArchive } from './archive.ts';
import type { Meeting, PlannedSession } from './calendar/meeting.ts';
import type { Topic } from '../timing/feed/feed.ts';
import { WeekendResults } from './jolpica/results.ts';
import { sessionLaps } from '../timing/feed-laps/session-laps.ts';
import { entrantsOf } from '../timing/laps/entrants.ts';
import type { FetchedSession } from './output/session-files.ts';
import { UpstreamError, type Upstream } from './upstream/upstream.ts';

export interface SessionRequest {
  meeting: Meeting;
  session: PlannedSession;
  withTelemetry: boolean;
  /** Hears of what stays unknown, and why. */
  onMissing: (what: string, reason: string) => void;
}

/** One session, from the archive and Jolpica. Only its timing is indispensable. */
export async function fetchSession(
  upstream: Upstream,
  request: SessionRequest,
): Promise<FetchedSession> {
  const { meeting, session, withTelemetry, onMissing } = request;
  const racing = isRace(session.kind);
  const without: Topic[] = [
    ...(withTelemetry ? [] : (['telemetry'] as const)),
    ...(racing ? [] : (['totalLaps'] as const)),
  ];
  const feed = await readArchive(upstream, { ...request, without });
  if (feed.sessionStatuses?.at(-1)?.value === 'Started') {
    throw new UpstreamError(
      'final',
      'its feed ends while it is still running. Fetch it again when it is over, with --refresh',
    );
  }

  const jolpica = new WeekendResults(upstream, meeting);
  const entries = await jolpica.entries(session.kind);
  const official = await jolpica.official(session.kind, entries);
  const { laps, warnings } = sessionLaps(feed, racing, official);
  if (laps.length === 0)
    throw new UpstreamError('final', 'its feed has no laps. The session may have been cancelled');

  const carNumbers = unique(laps.map(({ carNumber }) => carNumber));
  const hasEveryone = carNumbers.every((number) =>
    entries.some(({ carNumber }) => carNumber === number),
  );
  const entrants = entrantsOf(
    carNumbers,
    feed.drivers ?? new Map(),
    entries,
    hasEveryone ? [] : await jolpica.people(),
  );
  const circuit = await jolpica.circuit();

  const lacking = [
    session.kind === 'race' && official.firstLapsMs.size === 0 && "lap 1's times",
    entries.length === 0 && "drivers' and teams' details",
    !circuit && 'the circuit',
  ].filter(Boolean);
  if (lacking.length > 0)
    onMissing(lacking.join(', '), `Jolpica: ${jolpica.failures[0] ?? 'it does not have them'}`);
  return {
    meeting,
    session,
    laps,
    warnings,
    entrants,
    circuit,
    totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
  };
}
