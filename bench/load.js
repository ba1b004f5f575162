import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { runSql } from '../test/support/mariadb.js';
import { alternate, F1DW, here, ms, report, runProcess, timed } from './harness.js';
import { generated, mariadb, realData, scratch, SIZES, warehouse } from './inputs.js';

const FILE = join(scratch, 'load.duckdb');

const parseOnly =
  (...files) =>
  async () =>
    (await runProcess(here('parse-only.js'), ...files)).ms;

/** A first load into an embedded file. `peaks` hears how much memory it took. */
const freshLoad =
  (folder, peaks = []) =>
  async () => {
    rmSync(FILE, { force: true });
    const run = await runProcess(F1DW, 'etl', folder, '--db', FILE);
    peaks.push(run.peakMb);
    return run.ms;
  };

const ratio = (what, times, ours, theirs, atMost) =>
  report(
    what,
    times[ours] / times[theirs],
    { atMost },
    `${ms(times[ours])} / ${ms(times[theirs])}`,
  );

async function embedded(folder) {
  const times = await alternate(9, {
    parse: parseOnly(join(folder, 'laps.csv')),
    load: freshLoad(folder),
    again: async () => (await runProcess(F1DW, 'etl', folder, '--db', FILE)).ms,
  });
  ratio('Embedded load / csv-parse', times, 'load', 'parse', 2);
  ratio('Load with nothing changed / full load', times, 'again', 'load', 0.25);
}

/** The same rows into the same tables, as plain batches in one transaction. */
async function intoMariadb(folder) {
  const [server, loaded] = [await mariadb(), await warehouse('usual', 'mariadb')];
  const db = `${server}/load`;
  const source = await createConnection({ uri: loaded, rowsAsArray: true });
  const [rows] = await source.query('SELECT * FROM fact_lap').finally(() => source.end());
  const times = await alternate(5, {
    parse: parseOnly(join(folder, 'laps.csv')),
    async load() {
      await runSql(server, 'DROP DATABASE IF EXISTS `load`');
      return (await runProcess(F1DW, 'etl', folder, '--db', db)).ms;
    },
    async inserts() {
      const connection = await createConnection(db);
      await connection.query('TRUNCATE fact_lap');
      return timed(async () => {
        await connection.beginTransaction();
        for (let at = 0; at < rows.length; at += 1000)
          await connection.query('INSERT INTO fact_lap VALUES ?', [rows.slice(at, at + 1000)]);
        await connection.commit();
      }).finally(() => connection.end());
    },
  });
  ratio(
    'MariaDB load / csv-parse and bare inserts',
    { ...times, both: times.parse + times.inserts },
    'load',
    'both',
    1.3,
  );
}

async function tenfold() {
  const peaks = [];
  const times = await alternate(3, {
    usual: freshLoad(generated(2)),
    tenfold: freshLoad(SIZES.tenfold()),
  });
  ratio('Ten times the laps, shuffled / the usual size', times, 'tenfold', 'usual', 11);
  await freshLoad(generated(40), peaks)();
  report('Peak memory at twenty times, MB', Math.max(...peaks), { atMost: 500 });
}

async function history(folder) {
  const peaks = [];
  const times = await alternate(5, {
    parse: parseOnly(...readdirSync(folder).map((name) => join(folder, name))),
    load: freshLoad(folder, peaks),
  });
  ratio('Embedded load of the history / csv-parse', times, 'load', 'parse', 3);
  report('Its peak memory, MB', Math.max(...peaks), { atMost: 700 });
}

export async function run() {
  await embedded(SIZES.usual());
  if (await mariadb()) await intoMariadb(SIZES.usual());
  await tenfold();
  if (realData('ergast')) await history(realData('ergast'));
}
