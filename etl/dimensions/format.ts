import type { WeekendFormat } from '../../racing/calendar.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimFormat } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN } from '../../schema/tables/shared-dimensions.ts';

/** A format's index in this list is its key. */
const FORMATS = [null, 'conventional', 'sprint', 'testing'] as const;

export const FORMAT_ROWS: RowOf<typeof dimFormat>[] = FORMATS.map((name, format_key) => ({
  format_key,
  name: name ?? UNKNOWN,
}));

export function formatKey(format: WeekendFormat | null): number {
  return FORMATS.indexOf(format);
}

export function formatOf(key: number): WeekendFormat | null {
  return FORMATS[key] ?? null;
}
