import { DateTime, FixedOffsetZone } from 'luxon';
import { sessionKindOf, type SessionKind } from '../../racing/sessions.ts';

export interface PlannedSession {
  kind: SessionKind;
  /** As its source spells it, such as Sprint Shootout. */
  name: string;
  localDate: string;
  startMs: number;
  /** Its folder in the archive, if the source tells. */
  path?: string;
}

/** A Grand Prix weekend. */
export interface Meeting {
  season: number;
  round: number;
  name: string;
  /** Local. */
  raceDate: string;
  format: string;
  country: string | null;
  location: string | null;
  sessions: PlannedSession[];
}

/** One session of a weekend. */
export interface Planned {
  meeting: Meeting;
  session: PlannedSession;
}

export function titleOf({ meeting, session }: Planned): string {
  return `${meeting.season} ${meeting.name} (round ${meeting.round}), ${session.kind}`;
}

/** From a local start and its offset, "+04:00" or "-08:00:00". Nothing for a blank slot or a day of testing. */
export function plannedSession(
  season: number,
  name: string | null,
  localStart: string | null,
  offset: string | null,
): PlannedSession[] {
  const kind = name === 'Practice' ? 'practice_1' : sessionKindOf(name ?? '', season);
  const [, sign = '', hours = 0, minutes = 0] = /^([+-]?)(\d\d):(\d\d)/.exec(offset ?? '') ?? [];
  const zone = FixedOffsetZone.instance(
    Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)),
  );
  const start = DateTime.fromISO(localStart ?? '', { zone, locale: 'en-US' });
  return kind && name && start.isValid
    ? [{ kind, name, localDate: start.toISODate(), startMs: start.toMillis() }]
    : [];
}

/** The schedule's own words for each year's kind of sprint weekend. */
export function formatOf(season: number, sessions: readonly PlannedSession[]): string {
  if (!sessions.some(({ kind }) => kind === 'sprint')) return 'conventional';
  return season < 2023 ? 'sprint' : season === 2023 ? 'sprint_shootout' : 'sprint_qualifying';
}
