import { isKnown, unique } from '../../common/collections.ts';
import { DAY_MS, yearAt } from '../../common/time.ts';
import { dependsOnOrder, settledMs, type DateOrder } from '../read/dates.ts';
import type { Input } from '../read/input.ts';
import type { EVENT_FIELDS } from '../read/racing-cells.ts';
import type { CsvTable } from '../read/table-body.ts';
import { calendarFile, listedWeekends } from './calendar-file.ts';
import { Calendar } from './calendar.ts';
import { DateSettler, datesOf } from './date-order.ts';
import type { EventFlags } from './evidence.ts';
import type { WeekendListing } from './merged-weekend.ts';

type EventTable = CsvTable<typeof EVENT_FIELDS>;

/** Whether the calendar has, at a moment, a session that could be this table's. */
function calendarTest(
  { rows, columns }: EventTable,
  calendar: Calendar,
  flags: EventFlags,
): (epochMs: number) => boolean {
  const isRace = !columns.has('session') && (flags.session ?? 'race') === 'race';
  let names: string[] | undefined;
  return (epochMs) => {
    names ??= unique(rows.map(({ grandPrix }) => grandPrix ?? flags.grandPrix)).filter(isKnown);
    const named = names.flatMap((name) => calendar.called(yearAt(epochMs), name));
    const weekends = calendar
      .around(epochMs)
      .filter((weekend) => names?.length === 0 || named.includes(weekend));
    return [...weekends, calendar.datedAround(epochMs)].some(
      (weekend) => weekend && (!isRace || epochMs >= (weekend.raceDayMs ?? 0)),
    );
  };
}

function certainDays(tables: readonly EventTable[]): number[] {
  const certain = tables.flatMap(datesOf).filter((date) => !dependsOnOrder(date));
  return unique(certain.map((date) => Math.floor(settledMs(date) / DAY_MS)));
}

/** Settles every date in the input, and returns the calendar that helped. `others` are from results and the warehouse. */
export function calendarOf(
  input: Input,
  others: { loaded: WeekendListing[]; stored: WeekendListing[] },
  options: EventFlags & { dateOrder?: DateOrder },
): Calendar {
  const lapTables = input.having('laps') as EventTable[];
  const settler = new DateSettler(input.tables, options.dateOrder);
  let lapDays: number[] | undefined;
  const isNearLaps = (ms: number): boolean =>
    (lapDays ??= certainDays(lapTables)).some((day) => Math.abs(day - ms / DAY_MS) <= 3);
  for (const table of input.of(calendarFile)) settler.settle(table, isNearLaps);
  const { named, dated } = listedWeekends(input);
  const calendar = new Calendar([...others.loaded, ...named, ...others.stored], dated);
  for (const table of lapTables) settler.settle(table, calendarTest(table, calendar, options));
  for (const table of input.tables) settler.settle(table);
  return calendar;
}
