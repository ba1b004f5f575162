import { epochMsOf, isoDate, pad } from '../../common/time.ts';
import type { RowOf } from '../../schema/table.ts';
import { UNKNOWN, UNKNOWN_KEY, type dimSchedule } from '../../schema/tables/shared-dimensions.ts';

type Day = RowOf<typeof dimSchedule>;

const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );

export function scheduleKey(dayMs: number | null): number {
  return dayMs === null ? UNKNOWN_KEY : Number(isoDate(dayMs).replaceAll('-', ''));
}

export function dayMsOf(key: number): number | null {
  return key === UNKNOWN_KEY ? null : epochMsOf(String(key).replace(/(\d{4})(\d\d)/, '$1-$2-'));
}

export function yearOf(key: number): number {
  return Math.floor(key / 10_000);
}

function daysOf(year: number): Day[] {
  return MONTHS.flatMap((month_name, index) => {
    const month = index + 1;
    // Day 0 of the next month is the last of this one.
    const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
    return Array.from({ length }, (_, before) => {
      const day = before + 1;
      return {
        schedule_key: year * 10_000 + month * 100 + day,
        date: `${year}-${pad(month)}-${pad(day)}`,
        day,
        month,
        month_name,
        year,
      };
    });
  });
}

/** Whole years, without gaps, as a BI tool wants of its date table. */
export function scheduleRows(years: readonly number[]): Day[] {
  const unknown = {
    schedule_key: UNKNOWN_KEY,
    date: null,
    day: null,
    month: null,
    month_name: UNKNOWN,
    year: null,
  };
  return [unknown, ...years.flatMap(daysOf)];
}
