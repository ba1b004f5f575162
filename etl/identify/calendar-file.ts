// The calendars in the input: format.csv, and FastF1's schedule.
import { groupBy, unique } from '../../common/collections.ts';
import { utcDayMs, yearAt } from '../../common/time.ts';
import { officialGrandPrixName } from '../../racing/grand-prix-names.ts';
import { FORMAT_HEADERS } from '../../timing/csv-layout.ts';
import { text, whole } from '../read/cells.ts';
import { settledMs, writtenDate } from '../read/dates.ts';
import type { Input } from '../read/input.ts';
import { field, required, type Layout } from '../read/layout.ts';
import { weekendFormat } from '../read/racing-cells.ts';
import type { DatedListing } from './calendar.ts';
import type { WeekendListing } from './merged-weekend.ts';

/** format.csv, or FastF1's event schedule. */
export const calendarFile = {
  name: 'calendar',
  role: 'calendar',
  marks: [[FORMAT_HEADERS.format, 'EventFormat']],
  fields: {
    date: required(writtenDate, FORMAT_HEADERS.date, 'EventDate'),
    format: field(weekendFormat, FORMAT_HEADERS.format, 'EventFormat'),
    round: field(whole(0, 99), FORMAT_HEADERS.round, 'RoundNumber'),
    grandPrix: field(text, FORMAT_HEADERS.grandPrix, 'EventName'),
    location: field(text, 'Location'),
  },
} satisfies Layout;

export function listedWeekends(input: Input): { named: WeekendListing[]; dated: DatedListing[] } {
  const lines = input
    .of(calendarFile)
    .flatMap(({ rows }) => rows)
    // Pre-season tests are round 0, which is stored as no round.
    .map((row) => ({
      ...row,
      season: yearAt(settledMs(row.date)),
      raceDayMs: utcDayMs(settledMs(row.date)),
      round: row.round || null,
    }));
  const races = groupBy(
    lines.filter(({ format }) => format !== 'testing'),
    ({ season }) => season,
  );
  const named: WeekendListing[] = [];
  const dated: DatedListing[] = [];
  for (const { season, round, raceDayMs, format, grandPrix, location, file } of lines) {
    const ofSeason =
      format !== 'testing' && races.get(season)?.every((race) => race.round === null)
        ? races.get(season)
        : [];
    const days = unique(ofSeason?.map((race) => race.raceDayMs) ?? []).sort((a, b) => a - b);
    const countedRound = days.indexOf(raceDayMs) + 1 || null;
    if (grandPrix === null || round === null)
      dated.push({ season, round, raceDayMs, format, countedRound });
    if (grandPrix === null) continue;
    named.push({
      season,
      name: officialGrandPrixName(grandPrix, season),
      round,
      raceDayMs,
      format,
      circuit: location === null ? null : { ergastId: null, name: null, location, country: null },
      sessions: [],
      authority: 'listed',
      source: file,
    });
  }
  return { named, dated };
}
