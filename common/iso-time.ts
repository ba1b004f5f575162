// ISO 8601 as other programs write it. It is apart from time.ts, so that only its users load luxon.
import { DateTime, FixedOffsetZone } from 'luxon';

/**
 * Epoch milliseconds of "2023-03-05T15:00:00+03:00", or null if that is no moment. A space may stand
 * for the T. A text without an offset is `offsetMinutes` ahead of UTC, never in the machine's zone.
 */
export function isoMomentMs(text: string, offsetMinutes = 0): number | null {
  // luxon would read a bare time as a time of today.
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return null;
  // With a locale given, luxon need not ask Intl for the machine's, which is slow to start.
  const options = { zone: FixedOffsetZone.instance(offsetMinutes), locale: 'en-US' };
  const moment = DateTime.fromISO(text.replace(' ', 'T'), options);
  return moment.isValid ? moment.toMillis() : null;
}

/** How far "+04:00", "-0800" or the feed's "04:00:00" is ahead of UTC. Any other text is UTC itself. */
export function utcOffsetMinutes(text: string | null | undefined): number {
  const [, sign, hours, minutes] = /^([+-]?)(\d\d):?(\d\d)/.exec(text ?? '') ?? [];
  return FixedOffsetZone.parseSpecifier(`UTC${sign || '+'}${hours}:${minutes}`)?.offset(0) ?? 0;
}
