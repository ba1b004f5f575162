import type { Sheet } from '../analysis/records/sheet.ts';
import { groupBy, indexBy } from '../common/collections.ts';
import type { Row } from '../schema/table.ts';
import { LISTS } from '../schema/tables/history-facts.ts';
import { readTable } from './tables.ts';
import type { Reader } from './warehouse.ts';

/** The stored official lists of `sessions`. */
export async function readSheets(
  db: Reader,
  sessions: readonly Sheet['session'][],
): Promise<Sheet[]> {
  const byKey = indexBy(sessions, (session): Row[string] | undefined => session.session_key);
  const sheets: Sheet[] = [];
  for (const table of LISTS) {
    const stored: Row[] = await readTable(
      db,
      table,
      `WHERE session_key IN (${[-1, ...byKey.keys()].join(', ')})`,
    );
    for (const [key, rows] of groupBy(stored, (row) => row.session_key))
      sheets.push({ table, session: byKey.get(key) as Sheet['session'], rows });
  }
  return sheets;
}
