import { indexBy } from '../../../../common/collections.ts';
import { utcOffsetMinutes } from '../../../../common/iso-time.ts';
import { certainDate } from '../../../read/dates.ts';
import type { Input } from '../../../read/input.ts';
import { OPENF1_FILES, openf1LapsFile } from '../layouts/openf1.ts';

/** OpenF1's laps have only keys. Its tables of sessions and meetings say what those stand for. */
export function addOpenf1Events(input: Input): void {
  const sessions = indexBy(
    input.of(OPENF1_FILES.sessions).flatMap(({ rows }) => rows),
    (row) => row.sessionKey,
  );
  const meetings = indexBy(
    input.of(OPENF1_FILES.meetings).flatMap(({ rows }) => rows),
    (row) => row.meetingKey,
  );
  for (const lap of input.of(openf1LapsFile).flatMap(({ rows }) => rows)) {
    const session = sessions.get(lap.sessionKey ?? NaN);
    lap.grandPrix ??= meetings.get(lap.meetingKey ?? session?.meetingKey ?? NaN)?.name ?? null;
    if (!session) continue;
    lap.session = session.name ?? lap.session;
    lap.place ??= session.location;
    if (session.startMs === null) continue;
    lap.date = certainDate(session.startMs);
    if (session.offset)
      lap.localDate = certainDate(session.startMs + utcOffsetMinutes(session.offset) * 60_000);
  }
}
