// The official lists of the seasons that a load touches: what is stored, with what the input claims laid over it.
import type { OfficialList } from '../../analysis/records/official-list.ts';
import { indexBy } from '../../common/collections.ts';
import type { ResultSource } from '../../racing/sources.ts';
import type { Row, RowOf, Table } from '../../schema/table.ts';
import { factPitStop, factResult } from '../../schema/tables/history-facts.ts';
import type { loadOverruled } from '../../schema/tables/load-log.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import { batchId } from '../facts/batch.ts';
import type { Origin } from '../read/issues.ts';
import type { Claim } from './book.ts';
import type { Comparison } from './matching.ts';
import { fillIn, rankOf } from './precedence.ts';

export type OverruledRow = RowOf<typeof loadOverruled>;

export interface Page extends OfficialList {
  source: ResultSource;
  /** Beneath F1DB's list, whose was overruled. */
  overruledSource?: ResultSource;
  /** Set if this load changes what was overruled. */
  overruled?: OverruledRow[];
  /** The rows of input that spoke of it. */
  origins: Origin[];
  /** Whether it has something of what was stored. */
  isMerged: boolean;
}

function overruledRows(
  { table, session }: Page,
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

export class Ledger {
  readonly comparisons: Comparison[] = [];
  private readonly byId: Map<string, Page>;

  /** `overruled` has the source of each list that F1DB's has taken the place of. */
  constructor(stored: readonly OfficialList[], overruled: ReadonlyMap<string, ResultSource>) {
    const idOf = ({ table, session }: OfficialList): string =>
      batchId(table.name, session.session_key);
    this.byId = indexBy(
      stored.map((sheet) => ({
        ...sheet,
        source: (sheet.rows[0]?.source ?? 'ergast') as ResultSource,
        overruledSource: overruled.get(idOf(sheet)),
        origins: [],
        isMerged: true,
      })),
      idOf,
    );
  }

  get pages(): Page[] {
    return [...this.byId.values()];
  }

  page(table: Table, sessionKey: number): Page | undefined {
    return this.byId.get(batchId(table.name, sessionKey));
  }

  /** A later claim of one source replaces its earlier one. */
  enter(claim: Claim): void {
    const { table, session, source } = claim;
    const rows = claim.rows();
    for (const row of rows) row.source = source;
    const page = this.page(table, session.session_key) ?? {
      table,
      session,
      source,
      rows,
      origins: [],
      isMerged: false,
    };
    this.byId.set(batchId(table.name, session.session_key), page);
    page.origins.push(...claim.origins);

    const wins = rankOf(table, source) <= rankOf(table, page.source);
    if (table !== factPitStop && source === 'f1db' && page.rows !== rows) {
      fillIn(table, rows, page.rows, false);
      if (page.source !== 'f1db') this.overrule(page, rows, page.rows, page.source);
    } else if (table !== factPitStop && !wins && page.source === 'f1db') {
      if (rankOf(table, source) > rankOf(table, page.overruledSource ?? source)) return;
      fillIn(table, page.rows, rows, true);
      this.overrule(page, page.rows, rows, source);
    } else if (wins) page.isMerged = false;
    if (wins) Object.assign(page, { source, rows });
  }

  private overrule(page: Page, f1db: Row[], others: Row[], source: ResultSource): void {
    page.overruled = overruledRows(page, others, source);
    page.overruledSource = source;
    if (page.table === factResult) this.comparisons.push({ f1db, ergast: others });
  }
}
