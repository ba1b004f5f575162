// Dates in files, in every way that programs and spreadsheets write them.
import { DateTime } from 'luxon';
import { memoize } from '../../common/collections.ts';
import { isoMomentMs, utcOffsetMinutes } from '../../common/iso-time.ts';
import { DAY_MS, HOUR_MS } from '../../common/time.ts';
import { textAs, type CellType } from './cells.ts';

const IN_UTC = { zone: 'utc', locale: 'en-US' };

const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/**
 * A date as written, in epoch milliseconds under each order of day and month; NaN where that order
 * gives no date. The two differ only for the likes of 05/11/2023, which cannot be settled alone.
 */
export type WrittenDate = Record<`${DateOrder}Ms`, number>;

export const certainDate = (epochMs: number): WrittenDate => ({ dmyMs: epochMs, mdyMs: epochMs });

export const epochMsUnder = (order: DateOrder, date: WrittenDate): number => date[`${order}Ms`];

/** For a date whose order has been settled, which makes its two readings the same. */
export const settledMs = (date: WrittenDate): number => date.dmyMs;

const TIME = String.raw`(?:,?[ T]+(\d{1,2}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)? ?([ap]\.? ?m\.?)? ?(Z|UTC|[+-]\d\d:?\d\d)?)?`;
const NUMERIC = new RegExp(String.raw`^(\d{1,4})([-/.]) ?(\d{1,2})[-/.] ?(\d{1,4})${TIME}$`, 'i');
const WORDED = new RegExp(String.raw`^(.*?[a-z]{3}.*?\d)${TIME}$`, 'i');
const WORDED_FORMATS = [
  'd MMM y',
  'd MMMM y',
  'MMM d y',
  'MMMM d y',
  'EEEE MMMM d y',
  'EEEE d MMMM y',
];

/** Excel counts days from the end of 1899, and shows that count when a cell loses its format. */
const EXCEL_DAY = /^\d{5}([.,]\d+)?$/;
const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);

/** Expands a two-digit year. Formula 1 began in 1950, so 50 to 99 are in the 1900s. */
function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 50 ? 2000 : 1900);
}

function dayMs(year: number, month: number, day: number): number {
  return DateTime.fromObject({ year, month, day }, IN_UTC).toMillis();
}

function timeOfDayMs([hours = '0', minutes = '0', seconds = '0', fraction = '0', half, zone]: (
  string | undefined
)[]): number {
  if (Number(hours) > (half ? 12 : 23)) return NaN;
  const hour = half ? (Number(hours) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hours);
  return (
    hour * HOUR_MS +
    Number(minutes) * 60_000 +
    Math.round(Number(`${seconds}.${fraction}`) * 1000) -
    utcOffsetMinutes(zone) * 60_000
  );
}

const wordedDayMs = memoize((words: string): number => {
  const spaced = words.replace(/[-,./ ]+/g, ' ');
  const date = WORDED_FORMATS.map((format) => DateTime.fromFormat(spaced, format, IN_UTC)).find(
    ({ isValid }) => isValid,
  );
  return date ? dayMs(fullYear(date.year), date.month, date.day) : NaN;
});

function parseDate(cell: string): WrittenDate {
  const isoMs = isoMomentMs(cell);
  // luxon cuts off what is finer than a millisecond, and we round it.
  if (isoMs !== null) return certainDate(isoMs + Number(/[.,]\d{3}[5-9]/.test(cell)));
  const numeric = NUMERIC.exec(cell);
  if (numeric) {
    const first = Number(numeric[1]);
    const second = Number(numeric[3]);
    const third = Number(numeric[4]);
    const timeMs = timeOfDayMs(numeric.slice(5));
    if (numeric[1]?.length === 4) return certainDate(dayMs(first, second, third) + timeMs);
    const year = numeric[4]?.length === 2 ? fullYear(third) : third;
    const dmyMs = dayMs(year, second, first) + timeMs;
    // No country puts the month first between dots.
    return numeric[2] === '.'
      ? certainDate(dmyMs)
      : { dmyMs, mdyMs: dayMs(year, first, second) + timeMs };
  }
  if (EXCEL_DAY.test(cell)) {
    return certainDate(
      EXCEL_EPOCH_MS + Math.round((Number(cell.replace(',', '.')) * DAY_MS) / 1000) * 1000,
    );
  }
  const worded = cell.length < 60 && WORDED.exec(cell);
  return certainDate(worded ? wordedDayMs(worded[1] ?? '') + timeOfDayMs(worded.slice(2)) : NaN);
}

export const writtenDate: CellType<WrittenDate> = {
  isMoment: true,
  ...textAs('a date such as 2023-03-05 15:00:00', (cell) => {
    const date = parseDate(cell);
    return Number.isNaN(date.dmyMs) && Number.isNaN(date.mdyMs) ? undefined : date;
  }),
};

/** A date and time in epoch milliseconds. One whose day and month could be swapped needs --date-order. */
export const moment: CellType<number> = {
  expected: 'a moment such as 2023-03-05T15:00:00+00:00, or 05/03/2023 15:00:00 with --date-order',
  isMoment: true,
  parse(cell, { dateOrder }) {
    const date = cell.length < 60 ? parseDate(cell) : undefined;
    if (!date || !dependsOnOrder(date)) return date && settledMs(date);
    const [only, another] = possibleOrders([date]);
    const order = another ? dateOrder : only;
    return order && epochMsUnder(order, date);
  },
};

/** The orders under which every one of `dates` exists. */
export function possibleOrders(dates: readonly WrittenDate[]): DateOrder[] {
  return DATE_ORDERS.filter((order) =>
    dates.every((date) => !Number.isNaN(epochMsUnder(order, date))),
  );
}

export function dependsOnOrder({ dmyMs, mdyMs }: WrittenDate): boolean {
  return dmyMs !== mdyMs;
}
