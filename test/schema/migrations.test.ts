import { expect, test } from 'vitest';
import { MIGRATIONS, migrationSql } from '../../schema/migrations.ts';
import { TABLES } from '../../schema/star.ts';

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
