// Gives a warehouse of an earlier release its lineages, layouts and records, from its own rows.
import { writeRecords } from '../analysis/records/records.ts';
import { indexBy } from '../common/collections.ts';
import { knownLayout } from '../racing/layouts.ts';
import { lineageOf, namesakeOf } from '../racing/lineages.ts';
import { knownTeam } from '../racing/teams.ts';
import { FACTS } from '../schema/star.ts';
import { LIST_FACTS } from '../schema/tables/history-facts.ts';
import {
  dimDriver,
  dimGrandPrix,
  dimSession,
  dimTeam,
  layoutColumns,
} from '../schema/tables/shared-dimensions.ts';
import { readOfficialLists } from './official-lists.ts';
import { readTable } from './tables.ts';
import type { Writer } from './warehouse.ts';

const OF_TEAMS = FACTS.filter(({ columns }) => 'team_key' in columns);

/**
 * Splits a row that an older warehouse shares between unrelated teams of one name. The earlier team
 * gets a new row, and its facts move there.
 */
async function upgradeLineages(db: Writer): Promise<void> {
  const teams = await readTable(db, dimTeam);
  let lastKey = Math.max(...teams.map(({ team_key }) => team_key));
  for (const team of teams) {
    const { team_key, ergast_id: id, f1db_id } = team;
    const namesake = namesakeOf(id);
    // A team that F1DB has described, or that is already split, needs no repair.
    if (
      id === null ||
      f1db_id !== null ||
      teams.filter((row) => row.ergast_id === id && row.name === team.name).length > 1
    )
      continue;
    const lineage = lineageOf(knownTeam(team.name)?.ergastId ?? id);
    if (lineage !== team.lineage) await db.update(dimTeam, { lineage }, { team_key });
    if (!namesake) continue;
    const earlier = `team_key = ${team_key} AND session_key IN (SELECT session_key FROM dim_session WHERE season <= ${namesake.lastSeason})`;
    const uses = OF_TEAMS.map(({ name }) => `SELECT 1 AS one FROM ${name} WHERE ${earlier}`);
    if ((await db.query(uses.join(' UNION '))).length === 0) continue;
    await db.insert(dimTeam, [
      { ...team, team_key: ++lastKey, lineage: namesake.lineage, has_timing: false },
    ]);
    for (const { name } of OF_TEAMS)
      await db.query(`UPDATE ${name} SET team_key = ${lastKey} WHERE ${earlier}`);
  }
}

export async function upgradeRecords(db: Writer): Promise<void> {
  // Release 1.1.0 gave a Grand Prix one length, though its circuit had changed.
  await db.query(
    `UPDATE dim_grand_prix SET lap_length_m = NULL WHERE grand_prix_key IN (SELECT grand_prix_key FROM dim_session
     WHERE has_timing GROUP BY grand_prix_key HAVING MIN(layout_length_m) < MAX(layout_length_m))`,
  );
  await upgradeLineages(db);
  const sessions = await readTable(db, dimSession);
  const grandsPrix = indexBy(await readTable(db, dimGrandPrix), (row) => row.grand_prix_key);
  for (const { session_key, season, grand_prix_key, layout } of sessions) {
    const grandPrix = grandsPrix.get(grand_prix_key);
    const known = layout === null && grandPrix && knownLayout(season, grandPrix);
    if (known) await db.update(dimSession, layoutColumns(known), { session_key });
  }

  const lists = await readOfficialLists(db, sessions);
  writeRecords(lists, { drivers: await readTable(db, dimDriver), sessions, fromSeason: 0 });
  for (const table of LIST_FACTS) {
    await db.delete(table);
    await db.insert(
      table,
      lists.flatMap((list) => (list.table === table ? list.rows : [])),
    );
  }
}
