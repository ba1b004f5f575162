import { isoMomentMs, utcOffsetMinutes } from '../../common/iso-time.ts';
import { isoDate } from '../../common/time.ts';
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
  const offsetMinutes = utcOffsetMinutes(offset);
  const startMs = isoMomentMs(localStart ?? '', offsetMinutes);
  if (!kind || !name || startMs === null) return [];
  return [{ kind, name, localDate: isoDate(startMs + offsetMinutes * 60_000), startMs }];
}

/** The schedule's own words for each year's kind of sprint weekend. */
export function formatOf(season: number, sessions: readonly PlannedSession[]): string {
  if (!sessions.some(({ kind }) => kind === 'sprint')) return 'conventional';
  return season < 2023 ? 'sprint' : season === 2023 ? 'sprint_shootout' : 'sprint_qualifying';
}
