// Turns the input's official lists and the stored ones into the batches to write.
import type { OfficialList } from '../../../../analysis/records/official-list.ts';
import { writeRecords } from '../../../../analysis/records/records.ts';
import { groupBy } from '../../../../common/collections.ts';
import type { ResultSource } from '../../../../racing/sources.ts';
import type { Row } from '../../../../schema/table.ts';
import { factRaceLap, factResult, factStanding } from '../../../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import { readOfficialLists } from '../../../../warehouse/official-lists.ts';
import { readTable } from '../../../../warehouse/tables.ts';
import type { Reader } from '../../../../warehouse/warehouse.ts';
import type { Star } from '../../../dimensions/star.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { batchId, contentHash, type FactBatch } from '../../batch.ts';
import type { LoadContext } from '../../kind.ts';
import { inSession } from '../rules/keys.ts';
import type { PlacedList } from '../source-results.ts';
import { ListMerger, type MergedList } from './list-merger.ts';
import { matchSources } from './matching.ts';

export interface ListBatch extends FactBatch {
  /** If set, these rows replace the list's rows in load_overruled. */
  overruled?: Row[];
}

const idOf = ({ table, session }: OfficialList): string => batchId(table.name, session.session_key);

/** The stored lists since the season before `fromSeason`, as streaks span seasons. */
async function readStored(db: Reader, star: Star, fromSeason: number): Promise<ListMerger> {
  const sessions = star.sessions.rows.filter(({ season }) => season >= fromSeason - 1);
  const overruled = await db.query<{
    fact_table: string;
    session_key: number;
    source: ResultSource;
  }>(
    `SELECT DISTINCT fact_table, session_key, source FROM load_overruled WHERE session_key IN (${sessions.map((row) => row.session_key).join(', ')})`,
  );
  return new ListMerger(
    await readOfficialLists(db, sessions),
    new Map(overruled.map((row) => [batchId(row.fact_table, row.session_key), row.source])),
  );
}

/** Sorts the rows and sets their session and podium keys, so that equal lists have equal hashes. */
function settled({ table, session, rows }: MergedList): Row[] {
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

const teamsIn = (results?: MergedList): Teams =>
  new Map(results?.rows.toReversed().map((row) => [row.driver_key, row.team_key]));

/** A lap takes its team from the driver's result, even if that result is from another source. */
function lapBatch(placed: Omit<PlacedList, 'source'>, teams: Teams): FactBatch {
  const { session, origins } = placed;
  const rows = inSession(placed.rows(), session);
  for (const lap of rows) lap.team_key = teams.get(lap.driver_key) ?? lap.team_key ?? UNKNOWN_KEY;
  return { fact: factRaceLap, session, rows, origins, isMerged: origins.length === 0 };
}

function warnOfOlderTables(lists: readonly MergedList[], log: IssueLog): void {
  const tables = lists.filter(({ table }) => table === factStanding);
  for (const [season, own] of groupBy(tables, ({ session }) => session.season)) {
    const latest = own.find(({ rows }) => rows[0]?.is_latest);
    const isReplaced = own.some(({ source, isMerged }) => source === latest?.source && !isMerged);
    if (latest?.source !== 'jolpica' && latest?.origins.length === 0 && isReplaced)
      log.warn(
        `This dump is older than what the warehouse has of ${season}, whose later races stay. Results that were revised since are the older ones again: load the newer dump to undo that.`,
      );
  }
}

export async function reconcile(
  offered: readonly PlacedList[],
  { db, isRebuild, superseded, star, log }: LoadContext,
): Promise<ListBatch[]> {
  if (offered.length === 0) return [];
  const fromSeason = Math.min(...offered.map(({ session }) => session.season));
  const merger = isRebuild ? new ListMerger([], new Map()) : await readStored(db, star, fromSeason);
  const before = new Map(
    merger.lists.map((list) => [
      idOf(list),
      { hash: contentHash(list.table, settled(list)), teams: teamsIn(list) },
    ]),
  );
  merger.forget(superseded);
  const laps = new Map<number, Omit<PlacedList, 'source'>>();
  for (const placed of offered) {
    if (placed.table === factRaceLap) laps.set(placed.session.session_key, placed);
    else merger.add(placed);
  }
  const { lists } = merger;
  matchSources(merger.comparisons, star, log);
  lists.forEach(settled);
  writeRecords(lists, { drivers: star.drivers.rows, sessions: star.sessions.rows, fromSeason });
  warnOfOlderTables(lists, log);
  star.hasUnknownDriver ||= lists.some(({ rows }) =>
    rows.some((row) => row.driver_key === UNKNOWN_KEY),
  );

  const changed = lists
    .map((list) => ({
      list,
      isChanged: contentHash(list.table, list.rows) !== before.get(idOf(list))?.hash,
    }))
    .filter(({ list, isChanged }) => isChanged || list.origins.length > 0);
  for (const { list } of changed) {
    const { session, table } = list;
    const now = teamsIn(list);
    const then = before.get(idOf(list))?.teams ?? new Map<unknown, unknown>();
    const hasMoved =
      table === factResult &&
      [...now].some(([driver, team]) => team !== (then.get(driver) ?? team));
    if (isRebuild || !hasMoved || laps.has(session.session_key)) continue;
    const rows = await readTable(db, factRaceLap, 'WHERE session_key = ?', [session.session_key]);
    laps.set(session.session_key, {
      table: factRaceLap,
      session,
      origins: [],
      rows: () => rows,
    });
  }
  return [
    ...changed.map(({ list, isChanged }) => ({
      ...list,
      fact: list.table,
      isChanged,
      overruled: list.overruled ?? (superseded.has(idOf(list)) ? [] : undefined),
    })),
    ...[...laps].map(([key, placed]) => lapBatch(placed, teamsIn(merger.get(factResult, key)))),
  ];
}
