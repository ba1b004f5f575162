import type { OfficialList } from '../analysis/records/official-list.ts';
import { groupBy, indexBy } from '../common/collections.ts';
import type { Row } from '../schema/table.ts';
import { LIST_FACTS } from '../schema/tables/history-facts.ts';
import { readTable } from './tables.ts';
import type { Reader } from './warehouse.ts';

/** The stored official lists of `sessions`. */
export async function readOfficialLists(
  db: Reader,
  sessions: readonly OfficialList['session'][],
): Promise<OfficialList[]> {
  const byKey = indexBy(sessions, (session): Row[string] | undefined => session.session_key);
  const lists: OfficialList[] = [];
  for (const table of LIST_FACTS) {
    const stored: Row[] = await readTable(
      db,
      table,
      `WHERE session_key IN (${[-1, ...byKey.keys()].join(', ')})`,
    );
    for (const [key, rows] of groupBy(stored, (row) => row.session_key))
      lists.push({ table, session: byKey.get(key) as OfficialList['session'], rows });
  }
  return lists;
}
