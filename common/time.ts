export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** "2023-03-05", in UTC. */
export function isoDate(epochMs: number): string {
  return new Date(epochMs).toISOString().slice(0, 10);
}

/** "2023-03-05 15:00:00", in UTC. */
export function isoDateTime(epochMs: number): string {
  return new Date(epochMs).toISOString().slice(0, 19).replace('T', ' ');
}

/** The inverse of `isoDate` and `isoDateTime`. */
export function epochMsOf(iso: string): number {
  return Date.parse(iso.length > 10 ? `${iso.replace(' ', 'T')}Z` : iso);
}

export function pad(value: number, digits = 2): string {
  return String(value).padStart(digits, '0');
}

/** A time as a timing screen shows it: 24.836, 1:37.455, 1:34:50.616. */
export function clockTime(seconds: number): string {
  const ms = Math.round(Math.abs(seconds) * 1000);
  const hours = Math.floor(ms / HOUR_MS);
  const minutes = Math.floor(ms / 60_000) % 60;
  const rest = ((ms % 60_000) / 1000).toFixed(3);
  const sign = seconds < 0 && ms > 0 ? '-' : '';
  if (hours > 0) return `${sign}${hours}:${pad(minutes)}:${rest.padStart(6, '0')}`;
  return minutes > 0 ? `${sign}${minutes}:${rest.padStart(6, '0')}` : sign + rest;
}

export function utcDayMs(epochMs: number): number {
  return Math.floor(epochMs / DAY_MS) * DAY_MS;
}

export function yearAt(epochMs: number): number {
  return new Date(epochMs).getUTCFullYear();
}
