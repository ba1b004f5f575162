import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { describeReal, f1dw, newDb, newFolder, realData } from '../support/index.ts';
import { startMirror } from '../support/mirror-server.ts';

const DOWNLOAD = 'jolpica/data/dumps/download/';

/** The dumps themselves differ here; docs/history.md says how. */
const SOURCES_DIFFER = {
  'races and points': ['1954'],
  podiums: ['1983'],
  champions: ['1976', '1977'],
  "constructors' champions": ['1967', '1973', '1974', '1976', '1977'],
  leaders: ['1997'],
};

function dumpServer(zip, hashed = zip) {
  const index = JSON.stringify({
    delayed_dumps: { csv: { file_hash: createHash('sha256').update(hashed).digest('hex') } },
  });
  return startMirror(
    { [DOWNLOAD]: index, 'files/dump.zip': zip },
    ({ path, response }) =>
      path.includes('delayed') && response.writeHead(302, { location: '/files/dump.zip' }).end(),
  );
}

test('a dump with the wrong hash, or without its tables, writes nothing', async () => {
  const [zip, cwd] = [zipSync({ 'formula_one_season.csv': Buffer.from('id,year\n') }), newFolder()];
  const fetchFrom = async (server) =>
    f1dw(['fetch', 'history', '--mirror', (await server).url, '--refresh'], { cwd });
  expect(await fetchFrom(dumpServer(zip, 'another'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/SHA-256 hash is not the one/),
  });
  expect(await fetchFrom(dumpServer(zip))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/formula_one_season\.csv: line 1 has no column wikipedia/),
  });
  expect(existsSync(join(cwd, 'data', 'history'))).toBe(false);
});

describeReal("Jolpica's dump", () => {
  let out, converted, classic;
  beforeAll(async () => {
    const db = newDb();
    out = newFolder();
    await f1dw(['fetch', 'history', '--dump', realData('jolpica-dump'), '--out', out]);
    await load({ db, paths: [out], strict: true });
    [converted, classic] = [
      await openCubes({ db }),
      await openCubes({ db: inject('everything').duckdb }),
    ];
  });
  afterAll(() => Promise.all([converted.close(), classic.close()]));

  test('gives the same files when it is downloaded', async () => {
    const files = (folder) =>
      Object.fromEntries(
        readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
      );
    const [server, cwd] = [
      await dumpServer(zipSync(files(realData('jolpica-dump')), { level: 1 })),
      newFolder(),
    ];
    expect((await f1dw(['fetch', 'history', '--mirror', server.url], { cwd })).code).toBe(0);
    const [downloaded, local] = [files(join(cwd, 'data', 'history')), files(out)];
    expect(Object.keys(local).filter((name) => !local[name].equals(downloaded[name]))).toEqual([]);
    expect(Object.keys(downloaded)).toEqual(readdirSync(realData('ergast')));
  });

  /** The seasons to 2024 in which the two dumps answer a query differently. */
  async function disagreements(cube, query) {
    const rows = await Promise.all(
      [converted, classic].map(async (cubes) =>
        (
          await cubes.query(cube, { ...query, where: ['season<=2024', ...(query.where ?? [])] })
        ).data.map((row) => Object.values(row).join(' ')),
      ),
    );
    expect(rows[1].length).toBeGreaterThan(10);
    const differing = rows.flat().filter((row) => !rows.every((side) => side.includes(row)));
    return [...new Set(differing.map((row) => row.split(' ')[0]))].sort();
  }

  test.each([
    ['races and points', 'results', { measures: ['races', 'points'], by: ['season'] }],
    [
      'winners',
      'results',
      { measures: ['wins', 'sprint_wins'], by: ['season', 'driver_name'], where: ['position=1'] },
    ],
    [
      'podiums',
      'results',
      { measures: ['podiums'], by: ['season', 'team_lineage'], where: ['podiums>0'] },
    ],
    [
      'champions',
      'standings',
      { measures: ['driver_points'], by: ['season', 'driver_name'], where: ['driver_titles>0'] },
    ],
    [
      "constructors' champions",
      'standings',
      {
        measures: ['constructor_points'],
        by: ['season', 'team_lineage'],
        where: ['constructor_titles>0'],
      },
    ],
    ['leaders', 'standings', { measures: ['leaders'], by: ['season'] }],
    [
      'fastest qualifiers',
      'qualifying',
      { measures: ['firsts'], by: ['season', 'driver_name'], where: ['firsts>0'] },
    ],
    ['pit stops', 'pit_stops', { measures: ['stop_count'], by: ['season'] }],
    [
      'laps of Bahrain 2023',
      'race_laps',
      {
        measures: ['lap_count', 'lap_time_sum', 'laps_led'],
        by: ['driver'],
        where: ['season=2023', 'round=1'],
      },
    ],
  ])('has the classic %s, season by season', async (what, cube, query) => {
    expect(await disagreements(cube, query)).toEqual(SOURCES_DIFFER[what] ?? []);
  });

  test('leaves unknown what it does not record', async () => {
    const [season] = (await converted.report('spectator', { seasons: 2025 })).data;
    expect(season).toMatchObject({ races: 24, accidents: null, positions_gained: null });
    expect((await converted.report('constructor-season', { seasons: 2023 })).warnings).toEqual([
      expect.stringMatching(/only 4 of 22 races of 2023/),
    ]);
  });
});
