import { grandPrixId } from '../../racing/grand-prix-names.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { isoDate, isoDateTime } from '../../common/time.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimSession } from '../../schema/tables/shared-dimensions.ts';
import type { WeekendFormat } from '../layouts/values.ts';
import { formatKey } from './format.ts';
import { resolveGrandPrix, type GrandPrix, type GrandPrixDetails } from './grand-prix.ts';
import { mergeDescriptions, type Members } from './members.ts';
import { scheduleKey } from './schedule.ts';

export type Session = RowOf<typeof dimSession>;

/** A session is known by season, Grand Prix and kind. Not by round: rounds get renumbered. */
export interface SessionEvent {
  season: number;
  grandPrix: string;
  kind: SessionKind;
  round: number | null;
  startMs: number | null;
  localDayMs: number | null;
  raceDayMs: number | null;
  format: WeekendFormat | null;
}

export interface Events {
  sessions: Members<Session>;
  grandsPrix: Members<GrandPrix>;
  /** The id of the name of each Grand Prix key, from before this load too. */
  grandPrixIds: Map<number, string>;
}

export function resolveSession(
  { sessions, grandsPrix, grandPrixIds }: Events,
  event: SessionEvent,
  details: GrandPrixDetails,
  hasTiming: boolean,
): Session {
  const isOfWeekend = (row: Session): boolean =>
    row.season === event.season &&
    grandPrixIds.get(row.grand_prix_key) === grandPrixId(event.grandPrix);
  const weekend = sessions.rows.filter(isOfWeekend);
  const held = weekend[0] && grandsPrix.byKey(weekend[0].grand_prix_key);
  // Results may fill in a circuit that timing data left unknown, but not move a race.
  const isSettled =
    held && held.circuit !== null && !hasTiming && weekend.some((row) => row.has_timing);
  const isShared = sessions.rows.some(
    (row) => row.grand_prix_key === held?.grand_prix_key && row.season !== event.season,
  );
  const resolved = resolveGrandPrix(
    grandsPrix,
    details,
    hasTiming,
    held && { row: held, isShared },
  );
  const { grand_prix_key } = isSettled ? held : resolved;
  grandPrixIds.set(grand_prix_key, grandPrixId(event.grandPrix));

  const wanted: Session = {
    session_key: 0,
    season: event.season,
    round: event.round,
    kind: event.kind,
    start_utc: event.startMs === null ? null : isoDateTime(event.startMs),
    race_date: event.raceDayMs === null ? null : isoDate(event.raceDayMs),
    grand_prix_key,
    schedule_key: scheduleKey(event.localDayMs),
    format_key: formatKey(event.format),
    has_timing: hasTiming,
    source: null,
    is_provisional: null,
  };
  const session = sessions.resolve(
    wanted,
    (rows) => rows.find((row) => row.kind === event.kind && isOfWeekend(row)),
    (stored) => {
      const merged = mergeDescriptions(stored, wanted);
      // For these two, unknown is the key 0.
      merged.schedule_key ||= stored.schedule_key || wanted.schedule_key;
      merged.format_key ||= stored.format_key || wanted.format_key;
      return merged;
    },
  );
  shareWithinWeekend([...weekend, session], grand_prix_key);
  return session;
}

/** What one session knows of its weekend holds for the others. */
function shareWithinWeekend(weekend: readonly Session[], grandPrixKey: number): void {
  for (const session of weekend) {
    session.grand_prix_key = grandPrixKey;
    for (const other of weekend) {
      session.round ??= other.round;
      session.race_date ??= other.race_date;
      session.format_key ||= other.format_key;
    }
  }
}
