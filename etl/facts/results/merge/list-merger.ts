// Merges the input's official lists with the stored ones, keeping each session's best source.
import type { OfficialList } from '../../../../analysis/records/official-list.ts';
import { indexBy } from '../../../../common/collections.ts';
import { resultSourceRank } from '../../../../racing/precedence.ts';
import type { ResultSource } from '../../../../racing/sources.ts';
import type { Row, RowOf, Table } from '../../../../schema/table.ts';
import { factPitStop, factResult } from '../../../../schema/tables/history-facts.ts';
import type { loadOverruled } from '../../../../schema/tables/load-log.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import type { Origin } from '../../../read/issues.ts';
import { batchId } from '../../batch.ts';
import type { PlacedList } from '../source-results.ts';
import { fillIn } from './fill-in.ts';
import type { ResultsOfBoth } from './matching.ts';

export type OverruledRow = RowOf<typeof loadOverruled>;

export interface MergedList extends OfficialList {
  source: ResultSource;
  /** The source whose list F1DB's list overruled, if any. */
  overruledSource?: ResultSource;
  /** The new rows for load_overruled. Set only if this load overrules a list. */
  overruled?: OverruledRow[];
  /** The input rows that the list was read from. */
  origins: Origin[];
  /** Whether the list keeps anything of the stored list. */
  isMerged: boolean;
}

function overruledRows(
  { table, session }: MergedList,
  rows: readonly Row[],
  source: ResultSource,
): OverruledRow[] {
  const numberIn = (row: Row, name: string): number | null => (row[name] ?? null) as number | null;
  return rows
    .filter(({ driver_key }) => driver_key !== UNKNOWN_KEY)
    .map((row) => ({
      fact_table: table.name,
      session_key: session.session_key,
      driver_key: Number(row.driver_key),
      entry_number: numberIn(row, 'entry_number') ?? 1,
      source,
      position: numberIn(row, 'position'),
      grid: numberIn(row, 'grid'),
      points: numberIn(row, 'points') ?? numberIn(row, 'points_to_date'),
      laps: numberIn(row, 'laps'),
    }));
}

export class ListMerger {
  readonly comparisons: ResultsOfBoth[] = [];
  private readonly byId: Map<string, MergedList>;

  /** `overruled` maps the batch id of each stored list to the source that F1DB overruled there. */
  constructor(stored: readonly OfficialList[], overruled: ReadonlyMap<string, ResultSource>) {
    const idOf = ({ table, session }: OfficialList): string =>
      batchId(table.name, session.session_key);
    this.byId = indexBy(
      stored.map((list) => ({
        ...list,
        source: (list.rows[0]?.source ?? 'ergast') as ResultSource,
        overruledSource: overruled.get(idOf(list)),
        origins: [],
        isMerged: true,
      })),
      idOf,
    );
  }

  get lists(): MergedList[] {
    return [...this.byId.values()];
  }

  get(table: Table, sessionKey: number): MergedList | undefined {
    return this.byId.get(batchId(table.name, sessionKey));
  }

  /** Drops the stored lists with these batch ids. */
  forget(ids: Iterable<string>): void {
    for (const id of ids) this.byId.delete(id);
  }

  /** A source's newer list replaces its older one. */
  add(placed: PlacedList): void {
    const { table, session, source } = placed;
    const rows = placed.rows();
    for (const row of rows) row.source = source;
    const list = this.get(table, session.session_key) ?? {
      table,
      session,
      source,
      rows,
      origins: [],
      isMerged: false,
    };
    this.byId.set(batchId(table.name, session.session_key), list);
    list.origins.push(...placed.origins);

    const rankOf = (one: ResultSource): number => resultSourceRank(one, table === factPitStop);
    const wins = rankOf(source) >= rankOf(list.source);
    if (table !== factPitStop && source === 'f1db' && list.rows !== rows) {
      fillIn(table, rows, list.rows, false);
      if (list.source !== 'f1db') this.overrule(list, rows, list.rows, list.source);
    } else if (table !== factPitStop && !wins && list.source === 'f1db') {
      if (rankOf(source) < rankOf(list.overruledSource ?? source)) return;
      fillIn(table, list.rows, rows, true);
      this.overrule(list, list.rows, rows, source);
    } else if (wins) list.isMerged = false;
    if (wins) Object.assign(list, { source, rows });
  }

  private overrule(list: MergedList, f1db: Row[], others: Row[], source: ResultSource): void {
    list.overruled = overruledRows(list, others, source);
    list.overruledSource = source;
    if (list.table === factResult) this.comparisons.push({ f1db, ergast: others });
  }
}
