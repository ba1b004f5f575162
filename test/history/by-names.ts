import { dump } from '../support/index.ts';

/** The star with names in place of keys, in one order: what two orders of loading must agree on. */
export async function byNames(db, tables) {
  const star = await dump(db, tables);
  const names = (table, key, nameOf) => new Map(star[table].map((row) => [row[key], nameOf(row)]));
  const keys = {
    driver_key: names('dim_driver', 'driver_key', (row) => row.label),
    team_key: names('dim_team', 'team_key', (row) => `${row.name} ${row.lineage}`),
    grand_prix_key: names(
      'dim_grand_prix',
      'grand_prix_key',
      (row) => `${row.name} ${row.circuit}`,
    ),
    session_key: names(
      'dim_session',
      'session_key',
      (row) => `${row.season} ${row.round} ${row.kind}`,
    ),
    podium_id: { get: (id) => id && id % 10 },
  };
  function named(row) {
    for (const name in keys) if (name in row) row[name] = keys[name].get(row[name]) ?? row[name];
    return JSON.stringify(row);
  }
  return Object.fromEntries(
    Object.entries(star).map(([table, rows]) => [table, rows.map(named).sort()]),
  );
}
