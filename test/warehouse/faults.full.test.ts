import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { memoize } from '../../common/collections.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { generateSeasons } from '../../demo/generate.ts';
import { load } from '../../etl/load.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  column,
  dbWith,
  dump,
  F1DW,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  one,
} from '../support/index.ts';
import { runSql } from '../support/mariadb.js';
import { startRelay } from '../support/proxy.ts';

const version = (seed) =>
  newFolder(Object.fromEntries(generateSeasons({ seasons: 1, racesPerSeason: 2 + seed, seed })));
const [OLD, NEW] = [version(1), version(2)];
const STATE =
  'SELECT COUNT(*), SUM(lap_time_ms), (SELECT COUNT(*) FROM dim_session) AS sessions FROM fact_lap';

onBothDatabases('faults', (engine) => {
  const stateOf = async (db) => (await one(db, STATE)).join();
  const loadedWith = (folder) => dbWith(folder, engine);
  const isSound = async (db) =>
    (await check(db)).verdicts.every(({ violations }) => violations === 0);

  const start = (db) =>
    spawn(process.execPath, [F1DW, 'etl', NEW, '--db', db], { stdio: 'ignore' });
  const wholeLoad = memoize(async () => {
    const [db, startedMs] = [newDb(engine), performance.now()];
    await once(start(db), 'exit');
    return { ms: performance.now() - startedMs, state: await stateOf(db) };
  });

  /** Starts a load, and kills it after this share of the time that a whole one takes. */
  async function kill(db, share) {
    const { ms } = await wholeLoad();
    const child = start(db);
    const exited = once(child, 'exit');
    await sleep(ms * share);
    child.kill('SIGKILL');
    await exited;
  }

  test('a load that is killed leaves the old warehouse or the new, and needs no clean-up', async () => {
    const db = await loadedWith(OLD);
    const states = [await stateOf(db), (await wholeLoad()).state];
    for (const share of [0.3, 0.45, 0.6, 0.7, 0.8, 0.9]) {
      await kill(db, share);
      expect([states.includes(await stateOf(db)), await isSound(db)]).toEqual([true, true]);
      await load({ db, paths: [OLD], rebuild: true });
    }
  });

  test('so does a first load, killed while it builds the tables', async () => {
    for (const share of [0.35, 0.5, 0.6, 0.7]) {
      const db = newDb(engine);
      await kill(db, share);
      await load({ db, paths: [NEW] });
      expect(await stateOf(db)).toBe((await wholeLoad()).state);
    }
  });

  test('the database going away in mid-load changes nothing', async () => {
    const db = await loadedWith(OLD);
    const before = await dump(db);
    const relay =
      engine === 'mysql'
        ? Object.assign(await startRelay(db), { cutAt: 'INSERT INTO load_log' })
        : null;
    const progress = {
      begin: (stage) => stage === 'Writing' && !relay && rmSync(`${db}.loading`),
      advance() {},
    };
    await expect(load({ db: relay?.url ?? db, paths: [NEW], progress })).rejects.toThrow(
      /^Cannot write /,
    );
    relay?.close();
    expect(await dump(db)).toEqual(before);
    expect((await load({ db, paths: [NEW] })).sessions.added).toBe(1);
  });

  test('a write that fails changes nothing', async () => {
    const db = await loadedWith(OLD);
    const before = await dump(db);
    let outcome;
    if (engine === 'mysql') {
      await runSql(
        db,
        "CREATE TRIGGER full BEFORE INSERT ON load_session FOR EACH ROW SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'The disk is full'",
      );
      outcome = await f1dw(['etl', NEW, '--db', db]);
      await runSql(db, 'DROP TRIGGER full');
    } else {
      // Room for the copy, but none for it to grow.
      const limited = `ulimit -f $(( $(wc -c < "$1") / 512 + 1 )); exec "$2" "$3" etl "$4" --db "$1"`;
      outcome = await new Promise((done) =>
        execFile('sh', ['-c', limited, 'sh', db, process.execPath, F1DW, NEW], (error, _, stderr) =>
          done({ code: error?.code, stderr }),
        ),
      );
    }
    expect(outcome).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^f1dw: Cannot write .*(disk is full|too large).*\n$/),
    });
    expect(await dump(db)).toEqual(before);
    expect((await load({ db, paths: [NEW] })).sessions.added).toBe(1);
  });

  test('loads at once take turns, from an empty start', async () => {
    const db = newDb(engine);
    const race = (grandPrix) => newFolder({ 'laps.csv': lapsCsv(madeUpLaps({ grandPrix })) });
    await Promise.all([
      ...['A', 'B', 'C'].map((name) => f1dw(['etl', race(name), '--db', db])),
      ...['D', 'E'].map((name) => load({ db, paths: [race(name)] })),
    ]);
    expect([
      await one(db, 'SELECT COUNT(*), COUNT(DISTINCT driver_key) FROM fact_lap'),
      await isSound(db),
    ]).toEqual([[40, 2], true]);
  });

  test('a reader keeps its state through a whole load', async () => {
    const db = await loadedWith(OLD);
    await withWarehouse(db, (warehouse) =>
      warehouse.read(async (reader) => {
        const before = await reader.query(STATE);
        expect((await f1dw(['etl', NEW, '--db', db, '--rebuild'])).code).toBe(0);
        expect(await reader.query(STATE)).toEqual(before);
        expect(await stateOf(db)).not.toBe(Object.values(before[0]).join());
      }),
    );
  });

  test.each(['memory', 'database'])(
    'odd names come back as they were, through the %s engine too',
    async (cubeEngine) => {
      const db = await loadedWith(
        newFolder({
          'laps.csv': lapsCsv(
            ...HOSTILE_NAMES.map((name) => madeUpLaps({ team: name, grandPrix: name })),
          ),
        }),
      );
      expect((await column(db, 'SELECT name FROM dim_grand_prix')).sort()).toEqual(
        HOSTILE_NAMES.toSorted(),
      );
      const cubes = await openCubes({ db, engine: cubeEngine });
      const app = await createApp(cubes);
      for (const team of HOSTILE_NAMES) {
        const reply = await app.inject(
          `/api/cubes/laps/query?measures=lap_count&by=team&team=${encodeURIComponent(team)}`,
        );
        expect(reply.json().data).toEqual([{ team, lap_count: 8 }]);
      }
      await cubes.close();
    },
  );
});
