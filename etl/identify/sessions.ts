import { groupBy, isKnown, unique } from '../../common/collections.ts';
import { grandPrixId, grandPrixLineage } from '../../racing/grand-prix-names.ts';
import { compareText, counted } from '../../common/text.ts';
import { DAY_MS } from '../../common/time.ts';
import type { DateOrder } from '../read/dates.ts';
import type { SessionEvent } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import type { IssueLog } from '../read/issues.ts';
import { checkLapNumber, refuse } from '../read/limits.ts';
import { mendFastf1Habits } from '../layouts/fastf1.ts';
import type { Input } from '../layouts/input.ts';
import type { LapTable, SourceLap } from '../layouts/laps.ts';
import { addOpenf1Events } from './openf1-events.ts';
import { calendarFile } from '../layouts/side-files.ts';
import { Calendar } from './calendar.ts';
import { datesOf, DateSettler } from './date-order.ts';
import { refuseMisspelling, type EventFlags } from './flags.ts';
import { identify, type Missing } from './identify.ts';
import { lapGroups, type LapGroup } from './lap-groups.ts';
import { countedWeekends, listedWeekends, storedWeekends } from './weekends.ts';

/** All the laps of one session, from however many files. */
export interface TimedSession {
  event: SessionEvent;
  laps: SourceLap[];
  tables: [LapTable, ...LapTable[]];
}

interface PlacedGroup extends LapGroup {
  event: SessionEvent;
}

type Options = EventFlags & { dateOrder?: DateOrder };

/** Whether the calendar has, at a moment, a session that could be this table's. */
function calendarTest(
  { rows, columns }: LapTable,
  calendar: Calendar,
  flags: EventFlags,
): (epochMs: number) => boolean {
  const isRace = !columns.has('session') && (flags.session ?? 'race') === 'race';
  let names: string[] | undefined;
  return (epochMs) => {
    names ??= unique(rows.map(({ grandPrix }) => grandPrix ?? flags.grandPrix))
      .filter(isKnown)
      .map(grandPrixLineage);
    const isNamedAlike = (name: string | null): boolean =>
      name === null || names?.length === 0 || names?.includes(grandPrixLineage(name)) === true;
    return calendar
      .around(epochMs)
      .some(
        ({ grandPrix, raceDayMs }) =>
          isNamedAlike(grandPrix) && (!isRace || epochMs >= (raceDayMs ?? 0)),
      );
  };
}

/** Settles every date in the input, and returns the calendar that helped. */
function settleDates(input: Input, lapTables: LapTable[], star: Star, options: Options): Calendar {
  const settler = new DateSettler(input.tables, options.dateOrder);
  const lapDays = unique(
    lapTables
      .flatMap(datesOf)
      .filter(({ dmy, mdy }) => dmy === mdy)
      .map(({ dmy }) => Math.floor(dmy / DAY_MS)),
  );
  for (const table of input.of(calendarFile)) {
    settler.settle(table, (ms) => lapDays.some((day) => Math.abs(day - ms / DAY_MS) <= 3));
  }
  const listed = listedWeekends(input);
  const calendar = new Calendar([...listed, ...storedWeekends(star), ...countedWeekends(listed)]);
  for (const table of lapTables) settler.settle(table, calendarTest(table, calendar, options));
  for (const table of input.tables) settler.settle(table);
  return calendar;
}

function hasLapNumber(lap: SourceLap, log: IssueLog): boolean {
  checkLapNumber(lap.lapNumber, lap.file.path, lap.line);
  if (lap.lapNumber > 0) return true;
  log.record('set_aside', lap, 'laps count from 1. Correct the number.', 'lap number', '0');
  return false;
}

function placeGroups(
  table: LapTable,
  calendar: Calendar,
  flags: EventFlags,
  log: IssueLog,
): PlacedGroup[] {
  mendFastf1Habits(table);
  table.rows = table.rows.filter((lap) => hasLapNumber(lap, log));
  const placed: PlacedGroup[] = [];
  const unplaced = new Map<LapGroup, Missing>();
  for (const group of lapGroups(table, log)) {
    const found = identify(group, calendar, flags, log);
    if (Array.isArray(found)) unplaced.set(group, found);
    else placed.push({ ...group, event: found });
  }
  for (const [{ laps }, missing] of unplaced) {
    // A few such rows among many are faulty rows. More, and it is the file that does not tell.
    if (placed.length === 0 || laps.length > Math.max(10, table.rows.length / 100)) {
      refuse(
        table.file.path,
        laps[0].line,
        `cannot tell which event ${counted(laps.length, 'row')} from here belong to. Add ${missing.join(' and ')}.`,
      );
    }
    for (const lap of laps)
      log.record(
        'set_aside',
        lap,
        'the row does not tell its event. Fill in its date and Grand Prix.',
      );
  }
  return placed;
}

function merge(groups: [PlacedGroup, ...PlacedGroup[]]): TimedSession {
  // The largest group speaks for the session, so that one mistyped date cannot move it.
  const [main, ...others] = groups.sort((a, b) => b.laps.length - a.laps.length);
  const { startMs } = main;
  const sameDay = groups
    .map((group) => group.startMs)
    .filter(isKnown)
    .filter((ms) => startMs === null || startMs - ms < DAY_MS / 2);
  return {
    event: { ...main.event, startMs: sameDay.length > 0 ? Math.min(...sameDay) : null },
    laps: groups.flatMap(({ laps }) => laps),
    tables: [
      main.table,
      ...unique(others.map(({ table }) => table)).filter((table) => table !== main.table),
    ],
  };
}

/** The sessions in the input, in the order in which they were run. */
export function findSessions(
  input: Input,
  star: Star,
  options: Options,
  log: IssueLog,
): TimedSession[] {
  refuseMisspelling(options);
  const tables = input.lapTables;
  addOpenf1Events(input);
  const calendar = settleDates(input, tables, star, options);
  const groups = tables.flatMap((table) => placeGroups(table, calendar, options, log));
  return [
    ...groupBy(
      groups,
      ({ event }) => `${event.season} ${grandPrixId(event.grandPrix)} ${event.kind}`,
    ),
  ]
    .map(([id, sessionGroups]) => ({ id, ...merge(sessionGroups) }))
    .sort(
      (a, b) =>
        a.event.season - b.event.season ||
        (a.event.localDayMs ?? 0) - (b.event.localDayMs ?? 0) ||
        compareText(a.id, b.id),
    );
}
