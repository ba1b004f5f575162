// MySQL saves the statistics of changed tables at a pace of one table in ten seconds. If it
// restarts before then, it takes the tables for empty from then on, and may cross-join all the
// dimensions: a read of 2,000 laps did not end in seven minutes.
import { quoteText } from '../../schema/ddl.ts';
import type { MysqlConnection } from './mysql-connection.ts';

/** The share of new rows at which InnoDB, too, thinks a table's statistics stale. */
const STALE_SHARE = 0.1;

/**
 * Runs ANALYZE TABLE on the tables that `db` has grown enough. That commits, so it must come last.
 */
export async function refreshStatistics(db: MysqlConnection): Promise<void> {
  if (db.inserted.size === 0) return;
  const sizes = await db.query<{ name: string; n: number }>(
    `SELECT table_name AS name, table_rows AS n FROM information_schema.tables
    WHERE table_schema = DATABASE() AND table_name IN (${[...db.inserted.keys()].map(quoteText).join(', ')})`,
  );
  const stale = sizes.filter(({ name, n }) => (db.inserted.get(name) ?? 0) >= n * STALE_SHARE);
  if (stale.length > 0) await db.query(`ANALYZE TABLE ${stale.map(({ name }) => name).join(', ')}`);
}
