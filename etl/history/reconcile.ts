// From the claims of all sources, and what the warehouse has, to the batches of the history facts.
import { writeRecords } from '../../analysis/records/records.ts';
import { groupBy } from '../../common/collections.ts';
import type { ResultSource } from '../../racing/sources.ts';
import type { Row } from '../../schema/table.ts';
import { factRaceLap, factResult, factStanding } from '../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import { readOfficialLists } from '../../warehouse/official-lists.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Star } from '../dimensions/star.ts';
import { batchId, contentHash, type FactBatch } from '../facts/batch.ts';
import type { IssueLog } from '../read/issues.ts';
import type { Claim } from './book.ts';
import { inSession } from './keys.ts';
import { Ledger, type Page } from './ledger.ts';
import { matchSources } from './matching.ts';

/** A streak goes on from the season before, and into any later one. */
async function openLedger(db: Reader, star: Star, fromSeason: number): Promise<Ledger> {
  const sessions = star.sessions.rows.filter(({ season }) => season >= fromSeason - 1);
  const overruled = await db.query<{
    fact_table: string;
    session_key: number;
    source: ResultSource;
  }>(
    `SELECT DISTINCT fact_table, session_key, source FROM load_overruled WHERE session_key IN (${sessions.map((row) => row.session_key).join(', ')})`,
  );
  return new Ledger(
    await readOfficialLists(db, sessions),
    new Map(overruled.map((row) => [batchId(row.fact_table, row.session_key), row.source])),
  );
}

/** The rows in one order, and with their session's keys, so that the same list has the same hash. */
function settled({ table, session, rows }: Page): Row[] {
  for (const row of table === factResult ? rows : []) {
    const isOnPodium = row.is_grand_prix && Number(row.position ?? Infinity) <= 3;
    row.podium_id = isOnPodium ? session.session_key * 10 + Number(row.position) : null;
  }
  return inSession(rows, session).sort((a, b) => {
    const column = table.key.find((name) => a[name] !== b[name]) ?? '';
    return Number(a[column] ?? 0) - Number(b[column] ?? 0);
  });
}

type Teams = Map<unknown, Row[string] | undefined>;

const teamsIn = (results?: Page): Teams =>
  new Map(results?.rows.toReversed().map((row) => [row.driver_key, row.team_key]));

/** A lap is of the team that its driver's result is of, whichever source that is from. */
function lapBatch(claim: Omit<Claim, 'source'>, teams: Teams): FactBatch {
  function rows(): Row[] {
    const laps = inSession(claim.rows(), claim.session);
    for (const lap of laps) lap.team_key = teams.get(lap.driver_key) ?? lap.team_key ?? UNKNOWN_KEY;
    return laps;
  }
  return { ...claim, rows, isMerged: claim.origins.length === 0 };
}

function warnOfOlderTables(pages: readonly Page[], log: IssueLog): void {
  const tables = pages.filter(({ table }) => table === factStanding);
  for (const [season, own] of groupBy(tables, ({ session }) => session.season)) {
    const latest = own.find(({ rows }) => rows[0]?.is_latest);
    const isReplaced = own.some(({ source, isMerged }) => source === latest?.source && !isMerged);
    if (latest?.source !== 'jolpica' && latest?.origins.length === 0 && isReplaced)
      log.warn(
        `This dump is older than what the warehouse has of ${season}, whose later races stay. Results that were revised since are the older ones again: load the newer dump to undo that.`,
      );
  }
}

/** `db` is null where nothing stored is kept. */
export async function reconcile(
  db: Reader | null,
  claims: readonly Claim[],
  star: Star,
  log: IssueLog,
): Promise<FactBatch[]> {
  if (claims.length === 0) return [];
  const fromSeason = Math.min(...claims.map(({ session }) => session.season));
  const ledger = db ? await openLedger(db, star, fromSeason) : new Ledger([], new Map());
  const before = new Map(
    ledger.pages.map((page) => [page, { hash: contentHash(settled(page)), teams: teamsIn(page) }]),
  );
  const laps = new Map<number, Omit<Claim, 'source'>>();
  for (const claim of claims) {
    if (claim.table === factRaceLap) laps.set(claim.session.session_key, claim);
    else ledger.enter(claim);
  }
  const { pages } = ledger;
  matchSources(ledger.comparisons, star, log);
  pages.forEach(settled);
  writeRecords(pages, { drivers: star.drivers.rows, sessions: star.sessions.rows, fromSeason });
  warnOfOlderTables(pages, log);
  star.hasUnknownDriver ||= pages.some(({ rows }) =>
    rows.some((row) => row.driver_key === UNKNOWN_KEY),
  );

  const changed = pages
    .map((page) => ({
      page,
      isChanged: contentHash(page.rows) !== before.get(page)?.hash,
    }))
    .filter(({ page, isChanged }) => isChanged || page.origins.length > 0);
  for (const { page } of changed) {
    const { session, table } = page;
    const now = teamsIn(page);
    const then = before.get(page)?.teams ?? new Map<unknown, unknown>();
    const hasMoved =
      table === factResult &&
      [...now].some(([driver, team]) => team !== (then.get(driver) ?? team));
    if (!db || !hasMoved || laps.has(session.session_key)) continue;
    const rows = await readTable(db, factRaceLap, 'WHERE session_key = ?', [session.session_key]);
    laps.set(session.session_key, {
      table: factRaceLap,
      session,
      origins: [],
      rowCount: rows.length,
      rows: () => rows,
    });
  }
  return [
    ...changed.map(({ page, isChanged }) => ({
      ...page,
      isChanged,
      rowCount: page.rows.length,
      rows: () => page.rows,
    })),
    ...[...laps].map(([key, claim]) => lapBatch(claim, teamsIn(ledger.page(factResult, key)))),
  ];
}
