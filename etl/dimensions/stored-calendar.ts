import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { epochMsOf } from '../../common/time.ts';
import { authorityRank, type Authority } from '../../racing/precedence.ts';
import type { WeekendListing } from '../identify/merged-weekend.ts';
import { formatOf } from './format.ts';
import { dayMsOf } from './schedule.ts';
import type { Session } from './session.ts';
import type { Star } from './star.ts';

/**
 * What the built-in calendar gave a stored session gets the lowest authority, as that calendar may
 * have been corrected since.
 */
function authorityOf({ calendar }: Session): Authority {
  return calendar === null || calendar === 'known' ? 'laps' : calendar;
}

/** The weekends that the warehouse knows. */
export function storedWeekends(star: Star): WeekendListing[] {
  const weekends = groupBy(
    // What an edited file said of its session must not outweigh what it says now.
    star.sessions.rows.filter((row) => !star.sessions.isForgotten(row)),
    (row) => `${row.season} ${star.grandPrixIds.get(row.grand_prix_key)}`,
  );
  return [...weekends.values()].map((sessions) => {
    const main = minBy(sessions, (row) => -authorityRank(authorityOf(row))) ?? sessions[0];
    const { name, circuit, location, country, circuit_ergast_id } = star.grandsPrix.byKey(
      main.grand_prix_key,
    );
    const raceDate = [main, ...sessions].map((row) => row.race_date).find(isKnown);
    return {
      season: main.season,
      name,
      round: main.round,
      raceDayMs: raceDate ? epochMsOf(raceDate) : null,
      format: formatOf(main.format_key),
      circuit:
        (circuit ?? location) === null
          ? null
          : { ergastId: circuit_ergast_id, name: circuit, location, country },
      sessions: sessions.map((row) => ({
        kind: row.kind,
        startMs: row.start_utc === null ? null : epochMsOf(row.start_utc),
        localDayMs: dayMsOf(row.schedule_key),
      })),
      authority: authorityOf(main),
      source: main,
      storedKeys: new Map(sessions.map((row) => [row.kind, row.session_key])),
    };
  });
}
