// Which session a group of laps is: by its columns, else its dates and the calendar, else the flags.
import { isKnown, minBy } from '../../common/collections.ts';
import { grandPrixId, officialGrandPrixName } from '../../racing/grand-prix-names.ts';
import { SESSION_KINDS, sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import { HOUR_MS, isoDate } from '../../common/time.ts';
import type { SessionEvent } from '../dimensions/session.ts';
import type { IssueLog } from '../read/issues.ts';
import { checkSeason, refuse } from '../read/limits.ts';
import { ergastApiLaps, sixFileLaps } from '../layouts/laps.ts';
import { seasonOf, utcDayMs, type Calendar, type Weekend } from './calendar.ts';
import type { EventFlags } from './flags.ts';
import type { LapGroup } from './lap-groups.ts';

/** The flags that would be needed. */
export type Missing = ('--season' | '--grand-prix')[];

/** How far from its planned start a session may begin and still be recognised. */
const START_TOLERANCE_MS = 1.5 * HOUR_MS;

function grandPrixOf(
  group: LapGroup,
  season: number,
  calendar: Calendar,
  flags: EventFlags,
): string | null {
  const byClue = (clue: string): string | null => {
    if (/^\d+([.,]0)?$/.test(clue)) return calendar.nameOf(season, parseInt(clue));
    const name = officialGrandPrixName(clue, season);
    // "Monza" is a place, but "Sakhir" in 2020 is a Grand Prix of its own.
    return name === clue ? (calendar.nameOf(season, clue) ?? name) : name;
  };
  const { grandPrix, round, place, startMs } = group;
  const fromFile =
    (grandPrix === null ? null : byClue(grandPrix)) ??
    (round === null ? null : calendar.nameOf(season, round)) ??
    (startMs === null
      ? null
      : calendar
          .around(startMs)
          .map((weekend) => weekend.grandPrix)
          .find(isKnown)) ??
    (place === null ? null : calendar.nameOf(season, place));
  return fromFile ?? (flags.grandPrix === undefined ? null : byClue(flags.grandPrix));
}

function kindOf(group: LapGroup, weekend: Weekend, flags: EventFlags, log: IssueLog): SessionKind {
  const { table, laps, session, startMs } = group;
  const { path } = table.file;
  const stated =
    (session === null ? null : sessionKindOf(session, weekend.season)) ?? flags.session;
  if (stated) return stated;
  if (session !== null) {
    refuse(
      path,
      laps[0].line,
      `"${session}" is no session that f1dw knows. Write one of ${SESSION_KINDS.join(', ')}, or add --session.`,
    );
  }
  // The six-file layout holds races unless it says otherwise, and Ergast has no other laps.
  if (table.layout === sixFileLaps || table.layout === ergastApiLaps) return 'race';

  if (startMs !== null) {
    const distanceMs = (known: { startMs: number | null }): number =>
      Math.abs((known.startMs ?? Infinity) - startMs);
    const nearest = minBy(weekend.sessions, distanceMs);
    if (nearest && distanceMs(nearest) < START_TOLERANCE_MS) return nearest.kind;
    if (weekend.raceDayMs !== null && utcDayMs(startMs) < weekend.raceDayMs) {
      refuse(
        path,
        laps[0].line,
        `these laps are from ${isoDate(startMs)}, before the race of ${isoDate(weekend.raceDayMs)}. Add --session to say which session they are.`,
      );
    }
  }
  log.warn(
    `${path} does not name its session, so it is taken as the race. Add --session if it is another.`,
  );
  return 'race';
}

/** Dates in files are UTC, and a weekend's are local: no session is later than its race. */
function localDayOf(group: LapGroup, kind: SessionKind, weekend: Weekend): number | null {
  const stated = group.laps.find(({ localDate }) => localDate)?.localDate;
  if (stated) return utcDayMs(stated.dmy);
  if (kind === 'race' && weekend.raceDayMs !== null) return weekend.raceDayMs;
  const known = weekend.sessions.find((session) => session.kind === kind)?.localDayMs ?? null;
  if (known !== null || group.startMs === null) return known;
  return Math.min(utcDayMs(group.startMs), weekend.raceDayMs ?? Infinity);
}

function warnOfOverruledFlags(
  event: SessionEvent,
  path: string,
  flags: EventFlags,
  log: IssueLog,
): void {
  const overruled = [
    flags.season !== undefined && flags.season !== event.season && '--season',
    flags.grandPrix !== undefined &&
      grandPrixId(officialGrandPrixName(flags.grandPrix, event.season)) !==
        grandPrixId(event.grandPrix) &&
      '--grand-prix',
    flags.session !== undefined && flags.session !== event.kind && '--session',
  ].filter(Boolean);
  if (overruled.length > 0) {
    log.warn(
      `${path} holds the ${event.kind} of the ${event.season} ${event.grandPrix}; that goes before ${overruled.join(' and ')}.`,
    );
  }
}

export function identify(
  group: LapGroup,
  calendar: Calendar,
  flags: EventFlags,
  log: IssueLog,
): SessionEvent | Missing {
  const { table, laps, startMs } = group;
  if (startMs !== null) checkSeason(seasonOf(startMs), table.file.path, laps[0].line);
  const season = group.season ?? (startMs === null ? flags.season : seasonOf(startMs));
  if (season === undefined)
    return (group.grandPrix ?? flags.grandPrix) ? ['--season'] : ['--season', '--grand-prix'];
  checkSeason(season, table.file.path, laps[0].line);

  const name = grandPrixOf(group, season, calendar, flags);
  if (name === null) return ['--grand-prix'];
  const weekend = calendar.weekend(season, name, startMs);
  const kind = kindOf(group, weekend, flags, log);
  const localDayMs = localDayOf(group, kind, weekend);
  if (localDayMs !== null) checkSeason(seasonOf(localDayMs), table.file.path, laps[0].line);
  const isSprintWeekend = kind === 'sprint' || kind === 'sprint_qualifying';
  const event = {
    season,
    grandPrix: name,
    kind,
    round: group.round || weekend.round,
    startMs,
    localDayMs,
    raceDayMs: kind === 'race' ? localDayMs : weekend.raceDayMs,
    format: isSprintWeekend ? 'sprint' : weekend.format,
  } satisfies SessionEvent;
  warnOfOverruledFlags(event, table.file.path, flags, log);
  return event;
}
