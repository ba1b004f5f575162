import { createConnection } from 'mysql2/promise';
import { expect, test } from 'vitest';
import { MIGRATIONS, migrationSql, mysqlSchemaSql } from '../../schema/migrations.ts';
import { TABLES } from '../../schema/star.ts';
import { describeMysql, newDb, one } from '../support/index.ts';

// A stored warehouse has run these very statements. To change a table, add a migration.
test.each(MIGRATIONS)(
  'migration $version builds what it did when it was released',
  async (migration) => {
    const statements = migrationSql(migration, 'duckdb').map((statement) => `${statement};\n`);
    await expect(statements.join('\n')).toMatchFileSnapshot(`released/${migration.version}.sql`);
  },
);

test('the migrations count up from 1, and between them create every table', () => {
  expect(MIGRATIONS.map(({ version }) => version)).toEqual(
    MIGRATIONS.map((_, before) => before + 1),
  );
  const created = MIGRATIONS.flatMap((migration) => migration.statements('mysql')).flatMap(
    (sql) => /^CREATE TABLE IF NOT EXISTS (\w+)/.exec(sql)?.[1] ?? [],
  );
  expect(created.sort()).toEqual(TABLES.map(({ name }) => name).sort());
});

test('added columns stand last in their tables, in the order of their versions', () => {
  for (const { columns } of TABLES) {
    const versions = Object.values(columns).map(({ since = 0 }) => since);
    expect(versions).toEqual(versions.toSorted((a, b) => a - b));
  }
});

describeMysql('the schema as a script', () => {
  test('can be run again, as a migration that was killed must be', async () => {
    const db = newDb('mysql');
    const [, server, name] = /^(.*)\/(\w+)$/.exec(db);
    const connection = await createConnection({ uri: server, multipleStatements: true });
    await connection
      .query(`CREATE DATABASE ${name}; USE ${name}; ${mysqlSchemaSql().repeat(2)}`)
      .finally(() => connection.end());
    expect(await one(db, 'SELECT COUNT(source), COUNT(is_stop) FROM laps_flat')).toEqual([0, 0]);
  });
});
