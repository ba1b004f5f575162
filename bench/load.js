// Whole loads, each beside the same load by release 1.1.0.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { runSql } from '../test/support/mariadb.js';
import { alternate, F1DW, ms, report, runProcess } from './harness.js';
import { generated, mariadb, realData, releasedF1dw, scratch, SIZES } from './inputs.js';

const etl = (f1dw, folder, db) => runProcess(f1dw, 'etl', folder, '--db', db);

const fileOf = (name) => join(scratch, `${name}.duckdb`);

function firstLoad(folder, f1dw = F1DW, name = 'ours') {
  rmSync(fileOf(name), { force: true });
  return etl(f1dw, folder, fileOf(name));
}

/** `load` is given each side's program, and a name for that side's own warehouse. */
async function besideRelease(what, rounds, load, goal = {}) {
  const { ours, released } = await alternate(rounds, {
    ours: async () => (await load(F1DW, 'ours')).ms,
    released: async () => (await load(releasedF1dw(), 'released')).ms,
  });
  report(`${what} / release 1.1.0`, ours / released, goal, `${ms(ours)} / ${ms(released)}`);
}

async function embedded(folder) {
  await besideRelease('Two seasons into DuckDB', 9, (...side) => firstLoad(folder, ...side), {
    atMost: 1.4,
  });
  await besideRelease('Again, with nothing changed', 9, (f1dw, name) =>
    etl(f1dw, folder, fileOf(name)),
  );
  report('Peak memory of two seasons, MB', (await firstLoad(folder)).peakMb, {});
}

async function intoMariadb(folder, server) {
  await besideRelease('Two seasons into MariaDB', 3, async (f1dw, name) => {
    await runSql(server, `DROP DATABASE IF EXISTS ${name}`);
    return etl(f1dw, folder, `${server}/${name}`);
  });
}

async function history(folder) {
  await besideRelease('The history into DuckDB', 3, (...side) => firstLoad(folder, ...side));
  report('Its peak memory, MB', (await firstLoad(folder)).peakMb, { atMost: 700 });
}

async function twentyfold() {
  const [usual, large] = [await firstLoad(generated(2)), await firstLoad(generated(40))];
  report(
    'Twenty times the laps, shuffled / the usual size',
    large.ms / usual.ms,
    {},
    `${ms(large.ms)} / ${ms(usual.ms)}`,
  );
  report('Peak memory at twenty times, MB', large.peakMb, { atMost: 600 });
}

export async function run() {
  await embedded(SIZES.usual());
  if (await mariadb()) await intoMariadb(SIZES.usual(), await mariadb());
  if (realData('ergast')) await history(realData('ergast'));
  await twentyfold();
}
