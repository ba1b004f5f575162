import knex, { type Knex } from 'knex';
import { MIGRATIONS, migrationSql, type Migration } from '../../schema/migrations.ts';
import type { MysqlAddress } from './address.ts';

const MIGRATION_SOURCE: Omit<Knex.MigrationSource<Migration>, 'getMigrations'> = {
  getMigrationName: ({ version, name }) => `${String(version).padStart(3, '0')}_${name}`,
  getMigration: (migration) =>
    Promise.resolve({
      // The transaction is not for atomicity, which MySQL's DDL lacks. It keeps the statements on
      // one connection, so that they share its variables.
      up: (db: Knex) =>
        db.transaction(async (connection) => {
          // To knex, a question mark is a placeholder even inside a comment.
          for (const sql of migrationSql(migration, 'mysql'))
            await connection.raw(sql.replaceAll('?', '\\?'));
        }),
      down: () => Promise.reject(new Error('A warehouse is never downgraded.')),
    }),
};

/** Applies the migrations that follow `version`. The caller holds the writer's lock. */
export async function migrate({ options, database }: MysqlAddress, version: number): Promise<void> {
  const quiet = (): void => {};
  const db = knex({
    client: 'mysql2',
    connection: { ...options, database } as Knex.MySql2ConnectionConfig,
    pool: { min: 0, max: 2 },
    migrations: {
      migrationSource: {
        ...MIGRATION_SOURCE,
        getMigrations: () => Promise.resolve(MIGRATIONS.slice(version)),
      },
      // Under knex's default name, the table of migrations could be another program's.
      tableName: 'f1dw_migrations',
      disableMigrationsListValidation: true,
      disableTransactions: true,
    },
    log: { warn: quiet, error: quiet },
  });
  try {
    // knex's own lock is a row, which outlives a killed process; ours ends with its connection.
    await db.migrate.forceFreeMigrationsLock();
    await db.migrate.latest();
  } finally {
    await db.destroy();
  }
}
