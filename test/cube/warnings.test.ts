// Right sums that mislead get a word.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { newDb, newFolder, onBothDatabases } from '../support/index.ts';

// Quick is a second quicker everywhere, and Slow retires at the long circuit.
const race = (grandPrix, date, baseMs, lastLapOfSlow) =>
  madeUpLaps(
    (driver) => ({
      grandPrix,
      date,
      team: driver === 'NOR' ? 'Quick' : 'Slow',
      lapTimeMs: baseMs + (driver === 'NOR' ? 0 : 1000),
    }),
    { drivers: ['NOR', 'PIA'], laps: 6 },
  ).filter(({ driver, lapNumber }) => driver === 'NOR' || lapNumber <= lastLapOfSlow);
const history = calendarDump(
  [21, 22, 23].map((round) => [2031, round, `Test ${round} Grand Prix`, `2031-05-${round}`]),
);
const files = {
  'laps.csv': lapsCsv(
    race('Dutch', '2024-08-25 13:03:00', 75_000, 6),
    race('Belgian', '2024-07-28 13:03:00', 108_000, 2),
  ),
  ...history,
  'results.csv': history['results.csv'].replace('3,3,1,1,1,1,1,1', '3,3,1,1,1,2,2,2'),
};

onBothDatabases('a question', (engine) => {
  let cubes;
  beforeAll(async () => {
    const db = newDb(engine);
    await load({ db, paths: [newFolder(files)] });
    cubes = await openCubes({ db, engine: engine === 'mysql' ? 'database' : 'memory' });
  });
  afterAll(() => cubes.close());
  const warningsOf = async (query, cube = 'laps') => (await cubes.query(cube, query)).warnings;

  test('warns where pace pools several circuits', async () => {
    const order = async (measure) =>
      (await cubes.query('laps', { by: ['team'], order: [measure] })).data.map(({ team }) => team);
    expect([await order('pace'), await order('pace_gap_pct')]).toEqual([
      ['Slow', 'Quick'],
      ['Quick', 'Slow'],
    ]);
    for (const query of [
      { measures: ['pace'] },
      { by: ['team'], order: ['speed_ls_max'] },
      { measures: ['pace'], by: ['circuit'], subtotals: true },
    ])
      expect(await warningsOf(query)).toEqual([
        expect.stringMatching(/pools circuits.*pace_gap_pct/),
      ]);
    for (const query of [
      { measures: ['pace'], by: ['round'] },
      { measures: ['pace'], where: ['date=2024-08-25'] },
      { measures: ['pace_gap_pct', 'lap_time_sum', 'teammate_gap'] },
    ])
      expect(await warningsOf(query)).toEqual([]);
  });

  test('warns where a filter leaves the points of only some races', async () => {
    const ask = (where) =>
      warningsOf({ measures: ['driver_points'], by: ['driver'], where }, 'standings');
    for (const filter of ['is_latest=true', 'position=1', 'round=22'])
      expect(await ask([filter])).toEqual([expect.stringMatching(/points_to_date_max/)]);
    expect(await ask(['season=2031'])).toEqual([]);
  });

  test('is answered to nine decimals, on which all engines agree', async () => {
    expect((await cubes.query('results', { measures: ['position_avg'] })).data).toEqual([
      { position_avg: 1.333333333 },
    ]);
  });

  test.each([
    ['driver=Noris', 'No driver is "Noris". Did you mean "NOR"?'],
    ['circuit=Zandvort', 'No circuit is "Zandvort". Did you mean "Circuit Park Zandvoort"?'],
    ['team~zzz', 'No team contains "zzz". There is: "Quick", "Slow".'],
    ['driver=Piastri', undefined],
  ])('%s suggests what would match', async (filter, warning) => {
    expect((await warningsOf({ measures: ['lap_count'], where: [filter] }))[0]).toBe(warning);
  });
});
