// DuckDB's facts have no indexes. Their keys must hold all the same.
import { expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { MIGRATIONS, migrationSql } from '../../schema/migrations.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { change, dump, newDb, newFolder, onBothDatabases, sql } from '../support/index.ts';

const paths = [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })];

onBothDatabases('a write that breaks a key', (engine) => {
  test('stores nothing', async () => {
    const db = newDb(engine);
    await load({ db, paths });
    await change(db, 'DELETE FROM fact_lap WHERE lap_number_key = 4');
    const before = await dump(db);
    const [lap] = before.fact_lap;
    const unseen = { ...lap, lap_number_key: 4 };
    for (const [work, message] of [
      [(writer) => writer.insert(factLap, [lap]), /duplicate/i],
      [(writer) => writer.insert(factLap, [{ ...lap, driver_key: 99 }]), /foreign key/i],
      // Among sound rows, and in another column.
      [
        (writer) => writer.insert(factLap, [unseen, { ...unseen, driver_key: 2, tyre_key: -1 }]),
        /foreign key/i,
      ],
      [(writer) => writer.query('DELETE FROM dim_driver'), /foreign key/i],
      [(writer) => writer.delete(dimTyre, { tyre_key: lap.tyre_key }), /foreign key/i],
      [(writer) => writer.update(factLap, { team_key: 99 }, { lap_number_key: 1 }), /foreign key/i],
      [
        (writer) => writer.update(factLap, { lap_number_key: 2 }, { lap_number_key: 1 }),
        /duplicate/i,
      ],
    ])
      await expect(withWarehouse(db, (warehouse) => warehouse.write(work))).rejects.toThrow(
        message,
      );
    expect(await dump(db)).toEqual(before);
  });
});

test("a new DuckDB file is what the migrations make, and an upgrade keeps others' tables", async () => {
  const [fresh, migrated] = [newDb(), newDb()];
  const instance = await openInstance(migrated);
  const statements = MIGRATIONS.slice(0, 3).flatMap((migration) =>
    migrationSql(migration, 'duckdb'),
  );
  await withConnection(instance, (db) =>
    db.query(`${statements.join(';')}; CREATE TABLE theirs AS SELECT 7 AS n`),
  );
  instance.closeSync();
  const SHAPE = `SELECT table_name, column_name, column_index, data_type, is_nullable,
    (SELECT COUNT(*) FROM duckdb_constraints() k WHERE k.table_name = c.table_name AND constraint_type LIKE '%KEY') AS keys
    FROM duckdb_columns() c WHERE NOT internal AND table_name <> 'theirs' ORDER BY ALL`;
  for (const db of [fresh, migrated]) await load({ db, paths });
  expect(await sql(migrated, SHAPE)).toEqual(await sql(fresh, SHAPE));
  expect(await sql(migrated, 'FROM theirs')).toEqual([{ n: 7 }]);
});
