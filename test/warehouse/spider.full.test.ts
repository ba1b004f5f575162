// Runs the recipe in docs/scale.md as it stands there.
import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { laps } from '../../cube/model/laps.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { MIGRATIONS, migrationSql, mysqlSchemaSql } from '../../schema/migrations.ts';
import { difference, flatten, randomQuery } from '../cube/plain.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { describeWith, dump, newFolder, one, realData } from '../support/index.ts';
import { hasMariadb, runSql, startMariadb, THROWAWAY } from '../support/mariadb.js';

const hasSpider = hasMariadb() && existsSync('/usr/lib/mysql/plugin/ha_spider.so');

describeWith('MariaDB with Spider, and F1_TEST_DATA', hasSpider && process.env.F1_TEST_DATA)(
  'fact_lap sharded over two servers',
  () => {
    const servers = [];
    const single = inject('seasons').duckdb;
    let db, sharded, reference;

    beforeAll(async () => {
      for (let started = 0; started < 3; started++) servers.push(await startMariadb(THROWAWAY));
      const [coordinator, ...shards] = servers;
      const [onShards, onCoordinator] = [
        ...readFileSync('docs/scale.md', 'utf8').matchAll(/```sql\n([^`]*)```/g),
      ].map(([, sql]) => sql);
      for (const server of [...shards, coordinator]) {
        const own =
          server === coordinator
            ? onCoordinator.replace('3307', shards[0].port).replace('3308', shards[1].port)
            : onShards;
        const connection = await createConnection({ uri: server.url, multipleStatements: true });
        await connection
          .query(
            `CREATE DATABASE f1_warehouse; USE f1_warehouse; ${mysqlSchemaSql()} ${own.trim()}`,
          )
          .finally(() => connection.end());
      }
      db = `${coordinator.url}/f1_warehouse`;
      await load({ db, paths: [realData('seasons-2022-2023')] });
      [sharded, reference] = [
        await openCubes({ db, engine: 'database', timeoutSeconds: 100 }),
        await openCubes({ db: single }),
      ];
    });
    afterAll(() =>
      Promise.all([sharded?.close(), reference?.close()]).finally(() =>
        Promise.all(servers.map((server) => server.stop())),
      ),
    );

    test('of schema 3 is upgraded once its shards have the new columns', async () => {
      const [coordinator, ...shards] = servers;
      const released = MIGRATIONS.slice(0, 3).flatMap((migration) =>
        migrationSql(migration, 'mysql'),
      );
      for (const shard of shards)
        await runSql(
          shard.url,
          'CREATE DATABASE old',
          'USE old',
          ...released,
          'CREATE TABLE fact_lap_shard LIKE fact_lap',
        );
      await runSql(
        coordinator.url,
        ...['CREATE DATABASE old', 'USE old', ...released, 'CREATE TABLE sharded LIKE fact_lap'],
        `ALTER TABLE sharded ENGINE = Spider COMMENT = 'wrapper "mysql", database "old", table "fact_lap_shard"' PARTITION BY HASH (session_key) (PARTITION p1 COMMENT = 'srv "shard1"', PARTITION p2 COMMENT = 'srv "shard2"')`,
        ...['DROP TABLE fact_lap', 'RENAME TABLE sharded TO fact_lap'],
      );
      const loadLaps = () =>
        load({
          db: `${coordinator.url}/old`,
          paths: [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })],
        });
      await expect(loadLaps()).rejects.toThrow(/Unknown column/);
      const additions = [...mysqlSchemaSql().matchAll(/'ALTER TABLE fact_lap (.*)'\)/g)].map(
        ([, columns]) => `ALTER TABLE old.fact_lap_shard ${columns.replaceAll("''", "'")}`,
      );
      for (const shard of shards) await runSql(shard.url, ...additions);
      expect((await loadLaps()).rowsLoaded).toEqual({ fact_lap: 8 });
    });

    const lapsPerShard = () =>
      Promise.all(
        servers
          .slice(1)
          .map(
            async ({ url }) =>
              (await runSql(url, 'SELECT COUNT(*) AS n FROM f1_warehouse.fact_lap_shard'))[0].n,
          ),
      );

    test('holds the same rows, about half on each shard', async () => {
      const [first, second] = await lapsPerShard();
      expect([first + second, Math.min(first, second) > 20_000]).toEqual([48_008, true]);
      expect(JSON.stringify(await dump(db)) === JSON.stringify(await dump(single))).toBe(true);
      expect(await check(db)).toEqual(await check(single));
    });

    test("gives the same answers to the cube's random queries", async () => {
      const queries = randomQuery(laps, flatten(laps, await dump(single)));
      const agree = async (query) =>
        void expect(
          difference(
            (await sharded.query('laps', query)).data,
            (await reference.query('laps', query)).data,
          ),
        ).toBeNull();
      await fc.assert(fc.asyncProperty(queries, agree), { numRuns: 25, endOnFailure: true });
    });

    test.each(['pace', 'teammate-gap', 'drs'])('gives the same %s KPI', async (name) => {
      const [ours, theirs] = await Promise.all(
        [sharded, reference].map((cubes) =>
          cubes.kpi(name, { season: 2023, grandPrix: 'Bahrain' }),
        ),
      );
      expect([ours.data.length, difference(ours.data, theirs.data)]).toEqual([10, null]);
    });

    test('rolls a failed load back on the shards, and replaces a session', async () => {
      const paths = [
        newFolder({
          'laps.csv': lapsCsv(
            madeUpLaps({ grandPrix: 'Bahrain', date: '2023-03-05' }),
            madeUpLaps({ grandPrix: 'Saudi Arabia' }),
          ),
        }),
      ];
      const before = await lapsPerShard();
      await runSql(
        db,
        "CREATE TRIGGER refuse BEFORE INSERT ON load_log FOR EACH ROW SIGNAL SQLSTATE '45000'",
      );
      await expect(load({ db, paths })).rejects.toThrow(/Cannot write/);
      expect(await lapsPerShard()).toEqual(before);
      await runSql(db, 'DROP TRIGGER refuse');
      await load({ db, paths });
      expect(await one(db, 'SELECT COUNT(*) FROM fact_lap')).toEqual([48_008 - 1056 - 943 + 16]);
    });
  },
);
