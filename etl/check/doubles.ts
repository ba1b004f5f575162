// Finds the duplicates that mislabelled input leaves: one race under two names, two races in one
// round, or two latest standings in a season.
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import { isRealName, nearestTo } from '../../racing/mentions.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { Calendar } from '../identify/calendar.ts';
import { storedSessions, type StoredSession } from '../store/removal.ts';
import type { Verdict } from './invariants.ts';

/**
 * With fewer laps than this, two sessions can have the same total time by chance or by being made
 * up.
 */
const TELLING_LAPS = 100;

function verdict(check: string, details: string[]): Verdict {
  return { check, violations: details.length, details };
}

async function storedTwice(db: Reader): Promise<string[]> {
  const calendar = new Calendar([]);
  const sums = indexBy(
    await db.query(
      'SELECT session_key, SUM(lap_time_ms) AS total FROM fact_lap GROUP BY session_key',
    ),
    (row) => row.session_key,
  );
  function meant({ season, grand_prix }: StoredSession): string {
    const [weekend, another] = calendar.called(season, grand_prix);
    const nearest =
      weekend || isRealName(grand_prix)
        ? undefined
        : nearestTo(grand_prix, calendar.season(season));
    return (!another && weekend?.name) || (nearest?.isTypo && nearest.weekend.name) || grand_prix;
  }
  const totalOf = ({ session_key, laps }: StoredSession): unknown =>
    (laps >= TELLING_LAPS && sums.get(session_key)?.total) || NaN;
  // Made-up races may all be on one day, so a shared date counts only if one race is real.
  const isSameDay = (a: StoredSession, b: StoredSession): boolean =>
    a.date !== null && a.date === b.date && [a, b].some(({ grand_prix }) => isRealName(grand_prix));
  const isOne = (a: StoredSession, b: StoredSession): boolean =>
    totalOf(a) === totalOf(b) ||
    (a.session === b.session && (isSameDay(a, b) || meant(a) === meant(b)));
  const named = ({ grand_prix, session }: StoredSession): string => `"${grand_prix}" (${session})`;
  return [...groupBy(await storedSessions(db), ({ season }) => season)].flatMap(
    ([season, sessions]) =>
      sessions.flatMap((session, index) => {
        const twin = sessions.slice(0, index).find((other) => isOne(other, session));
        return twin
          ? `${season}: ${named(twin)} and ${named(session)} are one session. Take the wrong one out with "f1dw remove".`
          : [];
      }),
  );
}

async function sharedRounds(db: Reader): Promise<string[]> {
  const weekends = await db.query<{ season: number; round: number; name: string }>(
    `SELECT DISTINCT s.season, s.round, g.name FROM dim_session s JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     WHERE s.round IS NOT NULL ORDER BY s.season, s.round, g.name`,
  );
  return [...groupBy(weekends, ({ season, round }) => `${season}: round ${round}`)]
    .filter(([, sharing]) => sharing.length > 1)
    .map(
      ([round, sharing]) =>
        `${round} is ${sharing.map(({ name }) => `"${name}"`).join(' and ')}. Load the history or the season's calendar again.`,
    );
}

interface Outdated {
  session_key: number;
  season: number;
}

/** The standings that are marked as their season's latest, though the warehouse has later ones. */
function outdatedTables(db: Reader): Promise<Outdated[]> {
  return db.query<Outdated>(
    `SELECT s.session_key, s.season FROM dim_session s
     WHERE s.session_key IN (SELECT session_key FROM fact_standing WHERE is_latest)
       AND EXISTS (SELECT 1 FROM dim_session later JOIN load_session l ON l.session_key = later.session_key
         WHERE l.fact_table = 'fact_standing' AND later.season = s.season
           AND (later.race_date > s.race_date OR (later.race_date IS NULL AND later.round > s.round)))`,
  );
}

export async function findDoubles(db: Reader): Promise<Verdict[]> {
  const seasons = unique((await outdatedTables(db)).map(({ season }) => season));
  return [
    verdict('No session is stored twice', await storedTwice(db)),
    verdict('No two races have one round', await sharedRounds(db)),
    verdict(
      'No season has two latest tables',
      seasons.map(
        (season) =>
          `${season}: an older dump was loaded after a newer one. Load the history again.`,
      ),
    ),
  ];
}
