import { minBy } from '../../common/collections.ts';
import { HOUR_MS, isoDate, isoDateTime, utcDayMs } from '../../common/time.ts';
import type { DueSession } from '../../racing/calendar.ts';
import { SESSION_KINDS, sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import { conflict, hasRealDrivers, titleOf, UnidentifiedError, type Evidence } from './evidence.ts';
import type { MergedWeekend } from './merged-weekend.ts';

/**
 * A session that starts this close to a scheduled start is that session. Summer time can put a
 * schedule an hour out.
 */
const ON_TIME_MS = 1.5 * HOUR_MS;
/** Spa 2021 began three and a half hours late. */
const LONGEST_DELAY_MS = 5 * HOUR_MS;
/** Laps that begin this close to another session's start contradict the session that was stated. */
const PUNCTUAL_MS = HOUR_MS / 2;

const lateMs = (due: DueSession, startMs: number): number => startMs - (due.startMs ?? NaN);

/** The local day of a moment. Without a known time zone, that is its UTC day. */
export function localDayAt(epochMs: number, weekend: MergedWeekend | undefined): number {
  const isMidnight = epochMs === utcDayMs(epochMs);
  return utcDayMs(epochMs + (isMidnight ? 0 : (weekend?.known?.utcOffsetMs ?? 0)));
}

/** Whether a moment may be in a session before the race of which only the day is known. */
function mayBeUntimed(epochMs: number, weekend: MergedWeekend | undefined): boolean {
  if (!weekend?.known) return false;
  const dayMs = localDayAt(epochMs, weekend);
  return weekend.sessions.some(
    ({ kind, startMs, localDayMs }) => kind !== 'race' && startMs === null && localDayMs === dayMs,
  );
}

function dueAt(startMs: number, weekend: MergedWeekend): DueSession | undefined {
  const timed = weekend.sessions.filter((due) => due.startMs !== null);
  const nearest = minBy(timed, (due) => Math.abs(lateMs(due, startMs)));
  if (nearest && Math.abs(lateMs(nearest, startMs)) < ON_TIME_MS) return nearest;
  if (mayBeUntimed(startMs, weekend)) return undefined;
  const begun = timed.filter(
    (due) => lateMs(due, startMs) > 0 && lateMs(due, startMs) < LONGEST_DELAY_MS,
  );
  return minBy(begun, (due) => lateMs(due, startMs));
}

function checkStated(
  kind: SessionKind,
  says: string,
  weekend: MergedWeekend,
  evidence: Evidence,
): void {
  const { group, warnings } = evidence;
  const { startMs } = group;
  const own = weekend.sessions.find((due) => due.kind === kind);
  if (
    !own &&
    weekend.known &&
    weekend.format === weekend.known.format &&
    weekend.raceDayMs === weekend.known.raceDayMs
  ) {
    const lacking = `${titleOf(weekend)} had no ${kind}`;
    if (hasRealDrivers(group)) throw conflict(says, lacking);
    warnings.push(`${says}, but ${lacking}.`);
  }
  if (startMs === null || !group.hasLapDates) return;
  const other = dueAt(startMs, weekend);
  const isElsewhen = own && Math.abs(lateMs(own, startMs)) > ON_TIME_MS;
  const began = `its laps began at ${isoDateTime(startMs).slice(0, 16)} UTC`;
  if (other && other.kind !== kind && isElsewhen && Math.abs(lateMs(other, startMs)) < PUNCTUAL_MS)
    throw conflict(says, `${began}, when the ${other.kind} was due`);
  if (kind === 'race' && localDayAt(startMs, weekend) < (weekend.raceDayMs ?? 0))
    throw conflict(says, `${began}, before the day of ${titleOf(weekend)}`);
}

function statedKind(
  season: number,
  { group, flags, path }: Evidence,
): { kind: SessionKind; says: string } | undefined {
  const inColumn = sessionKindOf(group.session ?? '', season);
  // "Race" is in too many files' names to contradict anything.
  const named = path.find(({ kind, isOwn }) => isOwn && kind && kind !== 'race');
  const clues = [
    inColumn && { kind: inColumn, says: `its column of sessions says ${group.session}` },
    flags.session && { kind: flags.session, says: `--session says ${flags.session}` },
    flags.session &&
      !inColumn &&
      !group.hasLapDates &&
      named?.kind && { kind: named.kind, says: `the name "${named.text}" says ${named.kind}` },
  ].filter((clue) => typeof clue === 'object' && clue !== null);
  const [first] = clues;
  const other = clues.find(({ kind }) => kind !== first?.kind);
  if (first && other) throw conflict(first.says, other.says);
  return first;
}

export function whichKind(
  season: number,
  weekend: MergedWeekend | undefined,
  evidence: Evidence,
): SessionKind {
  const { group, path, warnings, calendar } = evidence;
  const stated = statedKind(season, evidence);
  if (stated && weekend) checkStated(stated.kind, stated.says, weekend, evidence);
  if (stated) return stated.kind;

  // A date without a time is the weekend's, and says nothing of the session.
  const startMs = group.startMs === utcDayMs(group.startMs ?? NaN) ? null : group.startMs;
  const due = weekend && startMs !== null ? dueAt(startMs, weekend) : undefined;
  if (due && (group.hasLapDates || due.kind !== 'race')) return due.kind;
  if (group.session !== null)
    throw new UnidentifiedError(
      `"${group.session}" is no session that f1dw knows. Write one of ${SESSION_KINDS.join(', ')}, or add --session.`,
    );
  const named = path.find(({ kind }) => kind !== null);
  if (named?.kind && (named.isOwn || named.kind !== 'race')) {
    if (weekend)
      checkStated(named.kind, `the name "${named.text}" says ${named.kind}`, weekend, evidence);
    evidence.isFromPath = true;
    return named.kind;
  }
  const mayBeOther = startMs !== null && mayBeUntimed(startMs, weekend);
  if (due || (group.table.layout.isRaceByDefault && !mayBeOther)) return 'race';

  const raceDayMs = weekend?.raceDayMs ?? calendar.datedAround(startMs ?? NaN)?.raceDayMs;
  if (startMs !== null && raceDayMs !== undefined) {
    if (localDayAt(startMs, weekend) >= raceDayMs) return 'race';
    throw new UnidentifiedError(
      `its laps are from ${isoDate(startMs)}, before the race of ${isoDate(raceDayMs)}. Add --session to say which session they are.`,
    );
  }
  warnings.push(
    'it does not name its session, so it is taken as the race. Add --session if it is another.',
  );
  return 'race';
}
