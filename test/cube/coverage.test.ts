// What an answer covers, and why one is empty. Two made-up races stand in for 2024's Belgium and Zandvoort.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { f1dw, newDb, newFolder, onBothDatabases } from '../support/index.ts';

function race(grandPrix, date, drivers, deletedLap) {
  const deletion = (lap) => (deletedLap === null ? '' : String(lap === deletedLap));
  return drivers.flatMap((driver, behind) =>
    [1, 2, 3, 4].map(
      (lap) =>
        `${driver},Team ${driver},${grandPrix} Grand Prix,${date} 13:00:00,${lap},1:3${behind}.${lap}00,SOFT,${lap},1,${deletion(lap)}`,
    ),
  );
}
const files = {
  'laps.csv': [
    'Driver,Team,Grand_Prix,Date,Lap_Number,Lap_time,Tyre,Tyrelife,Track_status,Lap_deleted',
    ...race('Dutch', '2024-08-25', ['NOR', 'PIA'], 2),
    ...race('Belgian', '2024-07-28', ['NOR', 'PIA'], null),
    ...race('Dutch', '2022-09-04', ['VET', 'NOR'], 3),
  ].join('\n'),
};

onBothDatabases('an answer', (engine) => {
  let cubes;
  beforeAll(async () => {
    const db = newDb(engine);
    await load({ db, paths: [newFolder(files)] });
    cubes = await openCubes({ db, engine: engine === 'mysql' ? 'database' : 'memory' });
  });
  afterAll(() => cubes.close());
  const laps = (where, by = []) => cubes.query('laps', { measures: ['lap_count'], by, where });

  test('of a season says how many of its races it has, and marks the rows', async () => {
    expect(await laps(['season=2024'], ['driver'])).toMatchObject({
      warnings: [
        expect.stringMatching(/^This covers only 2 of 24 races of 2024\. "f1dw update 2024 --db /),
      ],
      gaps: [{ code: 'not_loaded', members: [], known: 2, asked: 24 }],
      partial: { lap_count: [0, 1] },
    });
    expect((await laps(['season=2023..2024'])).warnings).toEqual([
      expect.stringContaining('none of 22 races of 2023 and 2 of 24 races of 2024'),
    ]);
  });

  test('without a value names the filters that left none', async () => {
    const { reason } = await cubes.query('laps', {
      measures: ['pit_time_avg'],
      where: ['lap_kind=clean'],
    });
    expect(reason.message).toMatch(/with lap_kind=clean has a value for pit_time_avg/);
  });

  test('by season counts only the seasons of its rows', async () => {
    expect((await laps(['driver=VET'], ['season'])).warnings).toEqual([
      expect.stringMatching(/^This covers only 1 of 22 races of 2022\./),
    ]);
  });

  test.each([
    [['season=2024', 'grand_prix=Dutch']],
    [['season=2024', 'date=2024-07-28..2024-08-25']],
    [['season=2022,2024', 'country=Netherlands']],
    [[]],
  ])('that is whole has no warning: %j', async (where) => {
    const { warnings, gaps, reason, partial } = await laps(where, ['driver']);
    expect([warnings, gaps, reason, partial]).toEqual([[], undefined, undefined, undefined]);
  });

  test('that filters on a value which some sessions lack says so, and cannot count there', async () => {
    const summer = ['season=2024', 'round=14..15', 'deleted=true'];
    expect(await laps(summer)).toMatchObject({
      data: [{ lap_count: 2 }],
      warnings: [
        expect.stringMatching(
          /^There is deletion data \(deleted\) for only 1 of 2 races of 2024\./,
        ),
      ],
    });
    expect(await laps([...summer, 'grand_prix=Belgian'])).toMatchObject({
      data: [{ lap_count: null }],
      reason: {
        code: 'not_loaded',
        command: expect.stringMatching(/^f1dw update 2024 --round 14 /),
      },
    });
  });

  test.each([
    [
      [{ member: 'driver', op: 'is', values: ['ZZZ'] }],
      0,
      'filters_exclude',
      /^That driver has no timed laps/,
    ],
    [
      ['round=14', 'tyre!=null', 'is_long_run=true', 'driver=NOR'],
      0,
      'filters_exclude',
      /^No long run/,
    ],
    [['season=2019'], null, 'not_loaded', /21 races of 2019.*"f1dw update 2019 --db/],
    [
      ['season=2024', 'grand_prix=Monza', 'session=Q'],
      null,
      'not_loaded',
      /2024 --round 16 --session qualifying/,
    ],
    [['season=2010'], null, 'not_in_source', /No source has timed laps before 2018/],
    [['season=2019', 'session=sprint'], 0, 'did_not_exist', /^There has been no sprint in 2019\.$/],
    [
      ['season=2023', 'grand_prix=China'],
      0,
      'did_not_exist',
      /no session at the Chinese Grand Prix in 2023/,
    ],
    [['season=2023', 'round=30'], 0, 'did_not_exist', /no session with season=2023 and round=30/],
    [['season=1976', 'session=FP2'], null, 'not_in_source', /practice before 2018/],
    [
      [{ member: 'driver', op: 'is', values: ['ZZZ'] }],
      0,
      'filters_exclude',
      /^That driver has no timed laps/,
    ],
    [
      ['round=14', 'tyre!=null', 'is_long_run=true', 'driver=NOR'],
      0,
      'filters_exclude',
      /^No long run/,
    ],
    [['season=2019'], null, 'not_loaded', /update 2019 .* needs an F1 TV subscription\.$/],
    [['season=2021'], null, 'not_loaded', /update 2021 .* gets what is not loaded\.$/],
    [['round=14', 'is_long_run=true'], 0, 'filters_exclude', /^No long run is among these laps/],
    [['season=2022', 'season=2024'], 0, 'filters_exclude', /comma/],
    [
      ['driver=NOR', 'team=Team PIA'],
      0,
      'filters_exclude',
      /nothing has driver=NOR and team=Team PIA/,
    ],
    [['grand_prix=Atlantis'], 0, 'filters_exclude', /No grand_prix is "Atlantis"/],
    [['circuit_class=low_speed'], 0, 'filters_exclude', /nothing|No circuit_class/],
  ])('with %j counts %s, as %s', async (where, count, code, message) => {
    const reason = { code, message: expect.stringMatching(message) };
    const total = await laps(where);
    expect(total).toMatchObject({ data: [{ lap_count: count }], reason });
    expect(total.warnings).toContain(total.reason.message);
    expect(await laps(where, ['driver'])).toMatchObject({ data: [], reason });
    const totalled = { measures: ['lap_count'], by: ['driver'], where, subtotals: true };
    expect(await cubes.query('laps', totalled)).toMatchObject({ reason });
    expect(await cubes.rows('laps', { where })).toMatchObject({ data: [], reason });
  });

  test.each([
    ['results', 'wins', [], 'not_loaded', /no results in the warehouse\. "f1dw update history/],
    ['results', 'wins', ['season=1988'], 'not_loaded', /16 races of 1988/],
    ['pit_stops', 'pit_stop_count', ['season=1988'], 'not_in_source', /before 1994/],
    ['traces', 'lap_count', ['season=2024'], 'not_loaded', /update 2024 --session qualifying/],
    ['stints', 'stint_count', ['session=qualifying'], 'not_in_source', /only races and sprints/],
    ['laps', 'corrected_pace', ['round=14'], 'not_in_source', /too few clean laps/],
  ])('of %s has no %s with %j, as %s', async (cube, measure, where, code, message) => {
    expect(await cubes.query(cube, { measures: [measure], where })).toMatchObject({
      data: [{ [measure]: null }],
      reason: { code, message: expect.stringMatching(message) },
    });
  });

  test('past its last page needs no reason', async () => {
    const { data, reason } = await cubes.query('laps', { by: ['driver'], offset: 50 });
    expect([data, reason]).toEqual([[], undefined]);
  });
});

test('the command that is advised is the one that this user would type', async () => {
  const cwd = newFolder(files);
  await f1dw(['etl', 'laps.csv', '--db', 'my laps.duckdb'], { cwd });
  const ask = ['query', 'laps', '--measures', 'lap_count', '--where', 'season=2019'];
  const named = await f1dw([...ask, '--db', 'my laps.duckdb'], { cwd });
  expect(named.stderr).toContain(`"f1dw update 2019 --db 'my laps.duckdb'"`);

  const env = { DATABASE_URL: 'my laps.duckdb' };
  const entry = 'scripts/f1dw.js';
  expect((await f1dw(ask, { cwd, env, entry })).stderr).toContain('"npm run update 2019"');
  expect((await f1dw([...ask, '--where', 'session=Q'], { cwd, env, entry })).stderr).toContain(
    '"npm run update -- 2019 --session qualifying"',
  );
});
