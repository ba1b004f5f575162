// Identifies the session of a group of laps, weighing all the evidence together.
import { isoDate, utcDayMs, yearAt } from '../../common/time.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { nearestTo } from '../../racing/mentions.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { settledMs } from '../read/dates.ts';
import type { IssueLog } from '../read/issues.ts';
import { checkSeason } from '../read/limits.ts';
import type { Calendar } from './calendar.ts';
import { titleOf, type Clues, type EventFlags, type Evidence } from './evidence.ts';
import type { MergedWeekend, WeekendListing } from './merged-weekend.ts';
import { pathParts } from './path-clues.ts';
import { localDayAt, whichKind } from './which-kind.ts';
import { whichSeason } from './which-season.ts';
import { whichWeekend } from './which-weekend.ts';

/** A session is a weekend's place in the calendar, and a kind. */
export interface SessionEvent {
  weekend: MergedWeekend;
  kind: SessionKind;
  startMs: number | null;
  localDayMs: number | null;
}

export function nameOf({ weekend, kind }: Pick<SessionEvent, 'weekend' | 'kind'>): string {
  return `the ${kind} of the ${weekend.season} ${weekend.name}`;
}

/** The session's local date. Dates in files are UTC, so it is capped at the day of the race. */
function localDayOf(
  group: Clues,
  kind: SessionKind,
  listed: MergedWeekend | undefined,
  raceDayMs: number | null,
): number | null {
  if (kind === 'race' && raceDayMs !== null) return raceDayMs;
  const stated = group.laps.find(({ localDate }) => localDate)?.localDate;
  if (stated) return utcDayMs(settledMs(stated));
  const due = listed?.sessions.find((session) => session.kind === kind)?.localDayMs ?? null;
  if (group.startMs === null || (due !== null && !(group.hasLapDates && listed?.known))) return due;
  return Math.min(localDayAt(group.startMs, listed), raceDayMs ?? Infinity);
}

/** What the laps themselves say of their weekend. Any calendar outweighs it. */
function listingOf(
  group: Clues,
  season: number,
  name: string,
  { kind, startMs, localDayMs }: Omit<SessionEvent, 'weekend'>,
): WeekendListing {
  return {
    season,
    name,
    round: group.round || null,
    raceDayMs: kind === 'race' ? localDayMs : null,
    format: kind === 'sprint' || kind === 'sprint_qualifying' ? 'sprint' : null,
    circuit: null,
    sessions: [{ kind, startMs, localDayMs }],
    authority: 'laps',
    source: group,
  };
}

function noteNewWeekend(listed: MergedWeekend, { group, calendar }: Evidence, log: IssueLog): void {
  const { season, name, authority } = listed;
  const nearest = nearestTo(name, knownWeekends(season))?.weekend;
  const twin = calendar
    .around(group.startMs ?? NaN)
    .find(
      (other) => other !== listed && other.listings.some((listing) => listing.authority === 'laps'),
    );
  if (twin)
    log.warn(
      `The ${season} ${name} has the date of ${titleOf(twin)}, ${isoDate(group.startMs ?? 0)}. If they are one race, take one out with "f1dw remove".`,
    );
  else if (nearest && authority === 'laps')
    log.note(
      `The calendar of ${season} has no ${name}, so it is loaded as a weekend of its own. The nearest name there is ${nearest.name}.`,
    );
}

/** Throws `UnidentifiedError` before changing the calendar if the session cannot be told. */
export function identify(
  group: Clues,
  calendar: Calendar,
  flags: EventFlags,
  log: IssueLog,
): SessionEvent {
  const { table, laps } = group;
  const checked = (season: number): number => (
    checkSeason(season, table.file.path, laps[0].line),
    season
  );
  const evidence: Evidence = {
    group,
    flags,
    calendar,
    path: pathParts(table.file),
    warnings: [],
    isFromPath: false,
  };
  if (group.startMs !== null) checked(yearAt(group.startMs));
  const season = checked(whichSeason(evidence));
  const found = whichWeekend(season, evidence);
  const listed = typeof found === 'string' ? undefined : found;
  const kind = whichKind(season, listed, evidence);

  const raceDayMs =
    listed?.raceDayMs ?? calendar.datedAround(group.startMs ?? NaN)?.raceDayMs ?? null;
  const localDayMs = localDayOf(group, kind, listed, raceDayMs);
  if (localDayMs !== null) checked(yearAt(localDayMs));
  const startMs =
    group.startMs ??
    listed?.known?.sessions.find((due) => due.kind === kind && due.localDayMs === localDayMs)
      ?.startMs ??
    null;
  const session = { kind, startMs, localDayMs };
  const weekend = calendar.extend(
    listingOf(group, season, listed?.name ?? (found as string), session),
    listed,
  );

  const event = { ...session, weekend };
  for (const warning of evidence.warnings) log.warn(`${table.file.path}: ${warning}`);
  if (evidence.isFromPath)
    log.note(
      'Names of files and folders helped to tell the sessions. --dry-run lists the session of each file.',
    );
  if (!listed) noteNewWeekend(weekend, evidence, log);
  return event;
}
