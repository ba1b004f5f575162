// F1DB's lists win, but lack some times. Those times come from the source that F1DB overrules.
import { indexBy } from '../../../../common/collections.ts';
import type { Row, Table } from '../../../../schema/table.ts';
import { factQualifying, factResult } from '../../../../schema/tables/history-facts.ts';

/**
 * The groups of columns to fill in. A group is copied whole, and only if F1DB's row has none of it.
 */
const FILLED_IN = new Map<Table, string[][]>([
  [
    factResult,
    [
      [
        'timed_laps',
        'timed_laps_ms',
        'laps_led',
        'positions_gained',
        'positions_lost',
        'first_lap_position',
      ],
      ['fastest_lap_number', 'fastest_lap_ms', 'fastest_lap_rank'],
      ['fastest_lap_kph'],
    ],
  ],
  [factQualifying, [['q1_ms', 'q2_ms', 'q3_ms', 'best_ms']]],
]);

export const entryId = (row: Row): string => `${row.driver_key} ${row.entry_number ?? 1}`;

/**
 * Fills F1DB's `rows` in place from the overruled source's `others`. `isRevision` means that
 * `others` are newly loaded, so their lap totals, which F1DB never has, replace the earlier ones.
 */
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
