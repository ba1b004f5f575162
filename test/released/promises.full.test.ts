// What each release wrote and offered, frozen in a folder of its version. Those files never change.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { createConnection } from 'mysql2/promise';
import { describe, expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load, openCube } from '../../index.ts';
import { SCHEMA_VERSION } from '../../schema/migrations.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { change, f1dw, newDb, newFolder, onBothDatabases, one, sql } from '../support/index.ts';
import { startMirror } from '../support/mirror-server.ts';
import { surface } from './surface.js';

const RELEASES = readdirSync('test/released').filter((name) => /^\d/.test(name));

/** The version of the analysis, and a value that was wrong: 0 votes in seasons that had no vote. */
const CHANGED_BY_UPGRADES = ['load_session.analysis_version', 'fact_result.driver_of_the_day'];

describe.each(RELEASES)('release %s', (release) => {
  const frozen = (name) => readFileSync(join('test/released', release, name));
  const promised = frozen('surface.txt').toString().trimEnd().split('\n');

  async function restored(engine) {
    const db = newDb(engine);
    if (engine === 'duckdb') {
      writeFileSync(db, gunzipSync(frozen('warehouse.duckdb.gz')));
      return db;
    }
    const { origin, name } = /^(?<origin>.*)\/(?<name>\w+)$/.exec(db).groups;
    const connection = await createConnection({ uri: origin, multipleStatements: true });
    const dump = gunzipSync(frozen('warehouse.sql.gz')).toString();
    await connection
      .query(`CREATE DATABASE ${name}; USE ${name}; ${dump}`)
      .finally(() => connection.end());
    // As docs/warehouse.md advises after a restore.
    await sql(db, `ANALYZE TABLE ${dump.match(/(?<=^CREATE TABLE )\S+/gm)}`);
    return db;
  }

  /** Every value that the release's tables and view show, but the list of versions. */
  async function contents(db, engine) {
    const quote = engine === 'mysql' ? '`' : '"';
    const tables = {};
    for (const line of promised) {
      const [, table, column] = /^column (\w+)\.(\w+)/.exec(line) ?? [];
      if (CHANGED_BY_UPGRADES.includes(`${table}.${column}`)) continue;
      if (table && table !== 'schema_version') (tables[table] ??= []).push(quote + column + quote);
    }
    for (const [table, columns] of Object.entries(tables))
      tables[table] = await sql(db, `SELECT ${columns} FROM ${table} ORDER BY ${columns}`);
    return tables;
  }

  test('every command, flag, route, member, column and export is still there', async () => {
    const today = new Set(await surface(await restored('duckdb')));
    expect(promised.filter((line) => !today.has(line))).toEqual([]);
  });

  onBothDatabases('its warehouse', (engine) => {
    test('is upgraded with every value kept, and passes the check', async () => {
      const db = await restored(engine);
      const before = await contents(db, engine);
      expect(Object.keys(before).filter((table) => before[table].length === 0)).toEqual([]);
      const { verdicts } = await check(db);
      expect(verdicts.filter(({ violations }) => violations > 0)).toEqual([]);
      expect(await one(db, 'SELECT MAX(version) FROM schema_version')).toEqual([SCHEMA_VERSION]);
      expect(await contents(db, engine)).toEqual(before);
    });

    test('gives the same answers', async () => {
      const cubes = await openCube({ db: await restored(engine) });
      const rounded = (rows) =>
        JSON.parse(JSON.stringify(rows), (_, value) => value?.toFixed?.(6) ?? value);
      try {
        for (const { cube, query, data } of JSON.parse(frozen('answers.json')))
          expect(rounded((await cubes.query(cube, query)).data)).toEqual(rounded(data));
      } finally {
        await cubes.close();
      }
    });

    test('takes a further load', async () => {
      const db = await restored(engine);
      await change(db, 'UPDATE load_log SET is_demo = FALSE');
      const [laps] = await one(db, 'SELECT COUNT(*) FROM fact_lap');
      await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })] });
      expect(await one(db, 'SELECT COUNT(*) FROM fact_lap')).toEqual([laps + 8]);
      expect((await check(db)).verdicts.filter(({ violations }) => violations > 0)).toEqual([]);
    });
  });

  test('its CSV folder loads, and its cache spares every request that it has the reply to', async () => {
    const out = newFolder(unzipSync(frozen('data.zip')));
    const laps = async () => {
      const db = newDb();
      await load({ db, paths: [out], strict: true });
      return one(db, 'SELECT COUNT(*), SUM(lap_time_ms), COUNT(avg_speed_kph) FROM fact_lap');
    };
    expect(await laps()).toEqual([6, 549_000, 6]);

    const mirror = await startMirror({});
    const { code } = await f1dw(['fetch', '2023', '--mirror', mirror.url, '--out', out]);
    const asked = mirror.requests.filter(({ path }) => !/standings\.json$|Position/.test(path));
    expect([code, asked, await laps()]).toEqual([0, [], [6, 549_000, 6]]);
  });
});
