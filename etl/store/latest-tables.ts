import { factStanding } from '../../schema/tables/history-facts.ts';
import { loadSession } from '../../schema/tables/load-log.ts';
import { updateRows } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { IssueLog } from '../read/issues.ts';
import type { PlannedBatch } from './facts.ts';

interface Outdated {
  session_key: number;
  season: number;
}

/** The tables that are marked as their season's latest, though the warehouse has a later one. */
export function outdatedTables(db: Reader): Promise<Outdated[]> {
  return db.query<Outdated>(
    `SELECT s.session_key, s.season FROM dim_session s
     WHERE s.session_key IN (SELECT session_key FROM fact_standing WHERE is_latest)
       AND EXISTS (SELECT 1 FROM dim_session later JOIN load_session l ON l.session_key = later.session_key
         WHERE l.fact_table = 'fact_standing' AND later.season = s.season
           AND (later.race_date > s.race_date OR (later.race_date IS NULL AND later.round > s.round)))`,
  );
}

/** A dump knows only its own last table. The warehouse may have a later one, from a newer dump. */
export async function keepOneLatestTable(
  db: Writer,
  planned: readonly PlannedBatch[],
  log: IssueLog,
): Promise<void> {
  const loaded = new Set(
    planned.filter(({ table }) => table === factStanding).map(({ session }) => session.session_key),
  );
  for (const { session_key, season } of loaded.size > 0 ? await outdatedTables(db) : []) {
    await updateRows(db, factStanding, { is_latest: false, is_champion: false }, { session_key });
    // Its rows are no longer those that were hashed.
    await updateRows(
      db,
      loadSession,
      { content_hash: 'outdated' },
      { fact_table: factStanding.name, session_key },
    );
    if (loaded.has(session_key))
      log.warn(
        `This dump is older than what the warehouse has of ${season}, whose later races stay. Results that were revised since are the older ones again: load the newer dump to undo that.`,
      );
  }
}
