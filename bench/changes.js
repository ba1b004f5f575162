// What one more race, one question and the file cost in a full warehouse.
import { cpSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generateSeasons } from '../dist/demo/generate.js';
import { runSql } from '../test/support/mariadb.js';
import { alternate, F1DW, here, ms, report, runProcess } from './harness.js';
import { mariadb, realData, scratch } from './inputs.js';

const etl = async (folder, db) => (await runProcess(F1DW, 'etl', folder, '--db', db)).ms;

const ratio = (what, { ours, theirs }, atMost) =>
  report(what, ours / theirs, { atMost }, `${ms(ours)} / ${ms(theirs)}`);

function write(folder, path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

const raceIn = (text, season) => text.replaceAll(/\b2025\b/g, season);
const [, NEW_RACE] = [...generateSeasons({ seasons: 1, racesPerSeason: 1 })].find(([path]) =>
  path.endsWith('laps.csv'),
);

/** Each round adds a race to `folder`, which `db` holds. */
async function oneMore(what, folder, db, atMost) {
  const server = db.startsWith('mysql') && (await mariadb());
  const empty = server ? `${server}/alone` : join(scratch, 'alone.duckdb');
  const added = (round) => join(folder, `added-${round}`);
  const times = await alternate(5, {
    ours(round) {
      write(added(round), 'laps.csv', raceIn(NEW_RACE, 2040 + round));
      return etl(folder, db);
    },
    async theirs(round) {
      await (server
        ? runSql(server, 'DROP DATABASE IF EXISTS alone')
        : rmSync(empty, { force: true }));
      return etl(added(round), empty);
    },
  });
  for (let round = 0; round < 5; round++) rmSync(added(round), { recursive: true });
  ratio(`One more race / that race alone, ${what}`, times, atMost);
}

async function onRealData() {
  const [folder, db] = [join(scratch, 'full'), join(scratch, 'full.duckdb')];
  for (const name of ['seasons-2022-2023', 'weekends', 'ergast'])
    cpSync(realData(name), join(folder, name), { recursive: true });
  await etl(folder, db);
  report('Two seasons, 73 other sessions and the history: the file, MB', statSync(db).size / 1e6, {
    atMost: 40,
  });
  const question = 'query laps --measures pace_gap_pct --by team --where session=race'.split(' ');
  const times = await alternate(9, {
    ours: async () => (await runProcess(F1DW, ...question, '--db', db)).ms,
    theirs: async () => (await runProcess(here('bare-query.js'), db)).ms,
  });
  ratio('f1dw query / a bare DuckDB process', times, 1.7);
  await oneMore('beside those', folder, db, 2);
}

/** As `fetch` lays them out: a folder for each session, with its side files. */
function nineSeasons() {
  const [folder, sides] = [join(scratch, 'nine'), new Map()];
  for (const [path, text] of generateSeasons({ seasons: 9, racesPerSeason: 22, isWhole: true })) {
    const [, weekend, name] = /^(\d+\/\d+)\/(\w+)/.exec(path) ?? [];
    if (path.startsWith('results')) continue;
    if (!weekend) sides.set(path.replace(/.*\//, ''), text);
    for (const session of name === 'practice'
      ? ['practice_1', 'practice_2', 'practice_3']
      : name
        ? [name]
        : []) {
      write(folder, `${weekend}/${session}/laps.csv`, text.replaceAll('practice_1', session));
      for (const [side, content] of sides) write(folder, `${weekend}/${session}/${side}`, content);
    }
  }
  return folder;
}

export async function run() {
  if (realData('weekends')) await onRealData();
  const folder = nineSeasons();
  const server = await mariadb();
  for (const [name, db] of [
    ['DuckDB', join(scratch, 'nine.duckdb')],
    ...(server ? [['MariaDB', `${server}/nine`]] : []),
  ]) {
    await etl(folder, db);
    await oneMore(`nine seasons in ${name}`, folder, db, 3);
  }
}
