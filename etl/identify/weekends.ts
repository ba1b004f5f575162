// The sources of the calendar.
import { groupBy, isKnown, unique } from '../../common/collections.ts';
import { epochMsOf } from '../../common/time.ts';
import { formatOf } from '../dimensions/format.ts';
import { dayMsOf } from '../dimensions/schedule.ts';
import type { Star } from '../dimensions/star.ts';
import type { Input } from '../layouts/input.ts';
import { calendarFile } from '../layouts/side-files.ts';
import { seasonOf, utcDayMs, type Weekend } from './calendar.ts';

export function listedWeekends(input: Input): Weekend[] {
  return input
    .of(calendarFile)
    .flatMap(({ rows }) => rows)
    .map(({ date, format, round, grandPrix, location }) => ({
      season: seasonOf(date.dmy),
      grandPrix,
      // Tests are round 0.
      round: round || null,
      raceDayMs: utcDayMs(date.dmy),
      format,
      places: [location].filter(isKnown),
      sessions: [],
    }));
}

/** The listed weekends again, numbered by date: a last resort, as the list may be incomplete. */
export function countedWeekends(listed: readonly Weekend[]): Weekend[] {
  const races = listed.filter(({ format }) => format !== 'testing');
  return [...groupBy(races, ({ season }) => season).values()]
    .filter((season) => season.every(({ round }) => round === null))
    .flatMap((season) => {
      const days = unique(season.map(({ raceDayMs }) => raceDayMs ?? 0)).sort((a, b) => a - b);
      return season.map((weekend) => ({
        ...weekend,
        round: days.indexOf(weekend.raceDayMs ?? 0) + 1,
      }));
    });
}

export function storedWeekends(star: Star): Weekend[] {
  return star.sessions.rows.map((session) => {
    const { name, circuit, location } = star.grandsPrix.byKey(session.grand_prix_key);
    return {
      season: session.season,
      grandPrix: name,
      round: session.round,
      raceDayMs: session.race_date === null ? null : epochMsOf(session.race_date),
      format: formatOf(session.format_key),
      places: [circuit, location].filter(isKnown),
      sessions: [
        {
          kind: session.kind,
          startMs: session.start_utc === null ? null : epochMsOf(session.start_utc),
          localDayMs: dayMsOf(session.schedule_key),
        },
      ],
    };
  });
}
