import { minBy } from '../../common/collections.ts';
import { DAY_MS } from '../../common/time.ts';
import { sessionKindOf } from '../../racing/sessions.ts';
import { seasonEndMs } from '../calendar/calendar.ts';
import type { Planned } from '../calendar/meeting.ts';
import type { Upstream } from '../upstream/upstream.ts';
import { table, type ListedSession } from './api.ts';

/**
 * How far a session's start may be from the schedule's. Rain can put one off by a day. Pre-season
 * tests, which have practice sessions too, are further away than this.
 */
const LARGEST_MOVE_MS = 2 * DAY_MS;

/**
 * OpenF1's entry for each planned session of one season. It has no round numbers, so sessions are
 * matched by kind and date.
 */
export async function findSessions(
  upstream: Upstream,
  planned: readonly Planned[],
): Promise<(ListedSession | undefined)[]> {
  const season = planned[0]?.meeting.season ?? 0;
  const { content: rows } = await upstream.get(
    table('sessions', [`year=${season}`], seasonEndMs(season)),
  );
  return planned.map(({ session }) => {
    const listed = rows.flatMap(({ sessionKey: key, startMs, name, isCancelled }) =>
      key !== null &&
      startMs !== null &&
      !isCancelled &&
      sessionKindOf(name ?? '', season) === session.kind
        ? { key, startMs }
        : [],
    );
    const distanceMs = ({ startMs }: ListedSession): number => Math.abs(startMs - session.startMs);
    return minBy(
      listed.filter((other) => distanceMs(other) < LARGEST_MOVE_MS),
      distanceMs,
    );
  });
}
