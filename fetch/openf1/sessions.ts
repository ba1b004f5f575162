import { minBy } from '../../common/collections.ts';
import { DAY_MS } from '../../common/time.ts';
import { sessionKindOf } from '../../racing/sessions.ts';
import { seasonEndMs } from '../calendar/calendar.ts';
import type { Planned } from '../calendar/meeting.ts';
import type { Upstream } from '../upstream/upstream.ts';
import { table, type ListedSession } from './api.ts';

/** Rain can put a session off by a day. Tests, which have practices too, end earlier than this. */
const LARGEST_MOVE_MS = 2 * DAY_MS;

/** OpenF1's own entry for each session of one season. It has no rounds, so kind and date tell. */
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
