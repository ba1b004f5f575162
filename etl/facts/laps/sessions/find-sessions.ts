import { groupBy, isKnown, joined, unique } from '../../../../common/collections.ts';
import { compareText, counted } from '../../../../common/text.ts';
import { DAY_MS } from '../../../../common/time.ts';
import type { Calendar } from '../../../identify/calendar.ts';
import { UnidentifiedError, type EventFlags } from '../../../identify/evidence.ts';
import { identify, nameOf, type SessionEvent } from '../../../identify/identify.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { checkLapNumber, LIMITS, refuse } from '../../../read/limits.ts';
import { mendFastf1Habits } from '../layouts/fastf1.ts';
import type { LapTable, SourceLap } from '../layouts/laps.ts';
import { isOpenf1Record, type Openf1LapRecord } from '../layouts/openf1.ts';
import { lapGroups, type LapGroup } from './lap-groups.ts';
import { withoutLapZero } from './lap-zero.ts';
import { holdsSeveralSessions, severalSessionsText } from './several-sessions.ts';

/** All the laps of one session, from however many files. */
export interface TimedSession {
  event: SessionEvent;
  laps: SourceLap[];
  tables: [LapTable, ...LapTable[]];
}

/** A session as its files have it. OpenF1's records are kept apart, as they are not laps yet. */
export interface FoundSession extends TimedSession {
  openf1Records: Openf1LapRecord[];
}

interface PlacedGroup extends LapGroup {
  event: SessionEvent;
}

function groupsOf(table: LapTable, log: IssueLog): LapGroup[] {
  mendFastf1Habits(table);
  const beyond = table.rows.find(({ lapNumber }) => lapNumber > LIMITS.lapNumber);
  if (beyond) checkLapNumber(beyond.lapNumber, beyond.file.path, beyond.line);
  return lapGroups(table, log);
}

/** Once the flags have placed other files, a file that names a session of its own overrides them. */
function despiteFlags(group: LapGroup, calendar: Calendar, log: IssueLog): SessionEvent | null {
  if (
    group.startMs === null &&
    (group.season === null || (group.grandPrix ?? group.round) === null)
  )
    return null;
  try {
    const event = identify(group, calendar, {}, log);
    log.warn(`${group.table.file.path} holds ${nameOf(event)}; that goes before the flags.`);
    return event;
  } catch (error) {
    if (error instanceof UnidentifiedError) return null;
    throw error;
  }
}

/** A table with a row for each driver, such as their best laps, is a summary of a session and not its laps. */
function isSummary({ table: { file, rows } }: LapGroup): boolean {
  return !file.isNamed && new Set(rows.map(({ driver }) => driver)).size === rows.length;
}

function giveUp(
  group: LapGroup,
  failure: UnidentifiedError,
  placed: readonly PlacedGroup[],
  log: IssueLog,
): void {
  const { table, laps } = group;
  if (failure.isUntold && placed.length > 0 && isSummary(group))
    return log.warn(
      `Skipped ${table.file.path}: it looks like a summary, and does not tell its event.`,
    );
  // A few such rows among many are faulty rows. More, and it is the file that is at fault.
  const rowsPlaced = placed
    .filter((other) => other.table === table)
    .flatMap((other) => other.laps).length;
  const isFew =
    laps.length <= Math.max(failure.isUntold ? 10 : 2, table.rows.length / 100) &&
    rowsPlaced > laps.length;
  const flags =
    failure.isUntold && /--season$/.test(failure.message) && group.grandPrix === null
      ? ' and --grand-prix, or name the file like 2023_Monza_race.csv'
      : '';
  // A flag names one session, so for these rows it would make one of several.
  if (!isFew && failure.isUntold && holdsSeveralSessions(laps))
    refuse(table.file.path, laps[0].line, `${severalSessionsText([table])} Nothing was stored.`);
  if (!isFew)
    refuse(
      table.file.path,
      laps[0].line,
      `cannot tell which session ${counted(laps.length, 'row')} from here ${laps.length === 1 ? 'belongs' : 'belong'} to: ${failure.message}${flags}${failure.isUntold ? '.' : ''} Nothing was stored.`,
    );
  const reason = failure.isUntold
    ? 'the row does not tell its event. Fill in its date and Grand Prix.'
    : failure.message;
  for (const lap of laps) log.record('set_aside', lap, reason);
}

function place(
  groups: readonly LapGroup[],
  calendar: Calendar,
  flags: EventFlags,
  log: IssueLog,
): PlacedGroup[] {
  const placed: PlacedGroup[] = [];
  const failures = new Map<LapGroup, UnidentifiedError>();
  // Groups that name their weekend go first, the largest first: the others may be known only by its date.
  const namelessness = ({ grandPrix }: LapGroup): number => Number(grandPrix === null);
  for (const group of groups.toSorted(
    (a, b) => namelessness(a) - namelessness(b) || b.laps.length - a.laps.length,
  )) {
    try {
      placed.push({ ...group, event: identify(group, calendar, flags, log) });
    } catch (error) {
      if (!(error instanceof UnidentifiedError)) throw error;
      failures.set(group, error);
    }
  }
  const areFlagsUsed =
    placed.length > 0 && [flags.season, flags.grandPrix, flags.session].some(isKnown);
  for (const [group, failure] of failures) {
    // Within one file, a date alone is too little to overrule what the user says of that file.
    const isApart =
      (group.grandPrix ?? group.round) !== null ||
      placed.every(({ table }) => table !== group.table);
    const event =
      areFlagsUsed && isApart && !failure.isUntold ? despiteFlags(group, calendar, log) : null;
    if (event) placed.push({ ...group, event });
    else giveUp(group, failure, placed, log);
  }
  return placed;
}

function merge(groups: [PlacedGroup, ...PlacedGroup[]], log: IssueLog): FoundSession {
  // The largest group speaks for the session, so that one mistyped date cannot move it.
  const [main] = groups.sort((a, b) => b.laps.length - a.laps.length);
  const { startMs } = main;
  const sameDay = groups
    .map((group) => group.startMs)
    .filter(isKnown)
    .filter((ms) => startMs === null || startMs - ms < DAY_MS / 2);
  const rows = withoutLapZero(joined(groups.map(({ laps }) => laps)), log);
  return {
    event: {
      ...main.event,
      startMs: sameDay.length > 0 ? Math.min(...sameDay) : main.event.startMs,
    },
    laps: rows.filter((row) => !isOpenf1Record(row)),
    openf1Records: rows.filter(isOpenf1Record),
    tables: unique(groups.map(({ table }) => table)) as TimedSession['tables'],
  };
}

/** The sessions in the input, in the order in which they were run. */
export function findSessions(
  tables: readonly LapTable[],
  calendar: Calendar,
  flags: EventFlags,
  log: IssueLog,
): FoundSession[] {
  const placed = place(
    tables.flatMap((table) => groupsOf(table, log)),
    calendar,
    flags,
    log,
  );
  return [...groupBy(placed, ({ event }) => event.weekend).values()]
    .flatMap((ofWeekend) => [...groupBy(ofWeekend, ({ event }) => event.kind).values()])
    .map((groups) => merge(groups, log))
    .sort(
      ({ event: a }, { event: b }) =>
        a.weekend.season - b.weekend.season ||
        (a.localDayMs ?? 0) - (b.localDayMs ?? 0) ||
        compareText(nameOf(a), nameOf(b)),
    );
}
