// F1DB's lists win, but lack some times, which they take from the source that they overrule.
import { indexBy } from '../../../../common/collections.ts';
import type { Row, Table } from '../../../../schema/table.ts';
import { factQualifying, factResult } from '../../../../schema/tables/history-facts.ts';

/** What F1DB's row takes from the other source's: each group whole, and only if it has nothing of it. */
const FILLED_IN = new Map<Table, string[][]>([
  [
    factResult,
    [
      ['timed_laps', 'timed_laps_ms', 'laps_led', 'positions_gained', 'positions_lost'],
      ['fastest_lap_number', 'fastest_lap_ms', 'fastest_lap_rank'],
      ['fastest_lap_kph'],
    ],
  ],
  [factQualifying, [['q1_ms', 'q2_ms', 'q3_ms', 'best_ms']]],
]);

export const entryId = (row: Row): string => `${row.driver_key} ${row.entry_number ?? 1}`;

/** In place. With `isRevision`, the other rows have come again, and what only they can know is theirs anew. */
export function fillIn(
  table: Table,
  rows: readonly Row[],
  others: readonly Row[],
  isRevision: boolean,
): void {
  const byEntry = indexBy(others, entryId);
  for (const [at, group] of (FILLED_IN.get(table) ?? []).entries()) {
    const isTheirs = isRevision && table === factResult && at === 0;
    for (const row of rows) {
      if (!isTheirs && group.some((name) => row[name] !== null)) continue;
      const other = byEntry.get(entryId(row));
      for (const name of group) row[name] = other?.[name] ?? null;
    }
  }
}
