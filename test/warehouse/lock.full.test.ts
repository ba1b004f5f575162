// The lock that keeps two loads of a DuckDB file apart, and who may read what they write.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { f1dw, newDb, newFolder, stored } from '../support/index.ts';

const race = (grandPrix, date) =>
  newFolder({ 'laps.csv': lapsCsv(madeUpLaps({ grandPrix, date })) });
const [ITALY, JAPAN, QATAR] = [
  race('Italian Grand Prix', '2023-09-03 13:00:00'),
  race('Japanese Grand Prix', '2023-09-24 05:00:00'),
  race('Qatar Grand Prix', '2023-10-08 17:00:00'),
];
const racesIn = async (db) => (await stored(db)).map((session) => session.split(' ')[2]);
const modeOf = (path) => (statSync(path).mode & 0o777).toString(8);

/** A load in another process, which stands still while it writes until `resume` is called. */
async function pausedLoad(db, folder) {
  const script = `import { readSync } from 'node:fs'; import { load } from '${pathToFileURL(resolve('dist/index.js'))}';
    const begin = (stage) => stage === 'Writing' && (console.log('writing'), readSync(0, Buffer.alloc(1)));
    await load({ db: process.argv[1], paths: [process.argv[2]], progress: { begin, advance() {} } });`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, db, folder]);
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  return async () => (child.stdin.end('\n'), (await once(child, 'close'))[0]);
}

test('a lock that is held outlasts any error of the next load, which waits for its turn', async () => {
  const db = newDb();
  await load({ db, paths: [ITALY] });
  const resume = await pausedLoad(db, JAPAN);
  const { ino } = statSync(`${db}.lock`);
  writeFileSync(`${db}.lock`, 'no database');
  const waiting = f1dw(['etl', QATAR, '--db', db]);
  await sleep(2000);
  expect([statSync(`${db}.lock`).ino, await racesIn(db)]).toEqual([ino, ['Italian']]);
  expect([await resume(), (await waiting).code]).toEqual([0, 0]);
  expect(await racesIn(db)).toEqual(['Italian', 'Japanese', 'Qatar']);
});

test('if someone deletes the lock, the load that is overtaken fails and stores nothing', async () => {
  const db = newDb();
  await load({ db, paths: [ITALY] });
  const resumeFirst = await pausedLoad(db, JAPAN);
  rmSync(`${db}.lock`);
  const resumeSecond = await pausedLoad(db, QATAR);
  expect([await resumeFirst(), await resumeSecond()]).toEqual([1, 0]);
  expect(await racesIn(db)).toEqual(['Italian', 'Qatar']);
});

test.each(['', 'no database'])('a broken lock, %j, is mended where it lies', async (content) => {
  const db = newDb();
  writeFileSync(`${db}.lock`, content);
  const { ino } = statSync(`${db}.lock`);
  await load({ db, paths: [ITALY] });
  expect([statSync(`${db}.lock`).ino, await racesIn(db)]).toEqual([ino, ['Italian']]);
});

test('whoever may write to the folder may take the lock', async () => {
  const db = newDb();
  chmodSync(dirname(db), 0o770);
  await load({ db, paths: [ITALY] });
  expect(modeOf(`${db}.lock`)).toBe('660');
});

test('a private warehouse stays so through an upgrade, a load, and a rebuild after damage', async () => {
  const db = newDb();
  writeFileSync(db, gunzipSync(readFileSync('test/released/1.0.0/warehouse.duckdb.gz')), {
    mode: 0o600,
  });
  await f1dw(['query', 'laps', '--measures', 'lap_count', '--db', db]);
  expect(modeOf(db)).toBe('600');
  await load({ db, paths: [ITALY] });
  expect(modeOf(db)).toBe('600');
  writeFileSync(db, readFileSync(db).subarray(0, 20_000));
  await load({ db, paths: [ITALY], rebuild: true });
  expect([existsSync(`${db}.damaged`), modeOf(db)]).toEqual([true, '600']);
});
