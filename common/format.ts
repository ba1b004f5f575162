import { thousands } from './text.ts';
import { clockTime } from './time.ts';

export interface Style {
  unit?: string;
  format?: 'time' | 'gap';
}

const DECIMALS: Record<string, number> = {
  'km/h': 1,
  '%': 1,
  '°C': 1,
  rpm: 0,
  m: 1,
  points: 1,
  places: 2,
  laps: 1,
  years: 2,
  score: 4,
};

/** A value as a person should read it, in a table on the terminal or in the dashboard. */
export function formatValue(
  value: string | number | boolean | null | undefined,
  { unit, format }: Style = {},
): string {
  if (value === null || value === undefined) return '–';
  if (typeof value !== 'number') return String(value);
  if (format === 'time') return clockTime(value);
  if (format === 'gap')
    return (
      (value >= 0.0005 ? '+' : '') +
      (unit === 's' ? clockTime(value) : value.toFixed(3).replace(/^-(?=0\.000)/, ''))
    );
  // Without a unit, a whole number is a label, such as a season.
  if (Number.isInteger(value) && unit !== '%') return unit ? thousands(value) : String(value);
  return thousands(value.toFixed(DECIMALS[unit ?? ''] ?? 3));
}
