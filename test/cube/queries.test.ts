import { afterAll, beforeAll, expect, test } from 'vitest';
import { laps } from '../../cube/model/laps.ts';
import { openCubes } from '../../cube/open.ts';
import { planQuery } from '../../cube/query/plan.ts';
import { compileQuery } from '../../cube/sql/compile.ts';
import { starSource } from '../../cube/sql/fact-sql.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { newDb, newFolder, sql } from '../support/index.ts';

// Zebra is round 1, with two laps of 100 s; Test is round 2, with AAA on 90.100 to 90.130 and BBB 0.25 s slower.
const zebra = madeUpLaps(
  {
    grandPrix: 'Zebra, the Grand Prix',
    date: '2023-03-05',
    lapTimeMs: 100_000,
    tyreLifeLaps: null,
  },
  { drivers: ['AAA'], laps: 2 },
);
const db = newDb();
let cubes;
beforeAll(async () => {
  await load({
    db,
    paths: [newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(madeUpLaps(), zebra) })],
  });
  cubes = await openCubes({ db });
});
afterAll(() => cubes.close());

const ask = async (query) => (await cubes.query('laps', query)).data.map(Object.values);

test('the SQL joins only what it needs, and binds every value', async () => {
  const plan = planQuery(
    laps,
    {
      measures: ['teammate_gap'],
      by: ['driver'],
      where: ['season=2023', 'teammate_gap>0'],
      limit: 5,
    },
    () => [],
  );
  const statement = compileQuery(plan, starSource(laps, 'duckdb'));
  expect(statement).toEqual({
    sql:
      'SELECT c0, c1 FROM (SELECT r0 AS c0, ROUND((AVG(r1)) / 1000e0, 9) AS c1 FROM (' +
      'SELECT dim_driver.label AS r0, CASE WHEN f.is_clean_for_both = TRUE THEN f.teammate_lap_delta_ms END AS r1 FROM fact_lap f ' +
      'JOIN dim_driver ON dim_driver.driver_key = f.driver_key JOIN dim_session ON dim_session.session_key = f.session_key ' +
      'WHERE dim_session.season IN (?)) r GROUP BY r0) g WHERE c1 > ? ORDER BY c0 LIMIT 6',
    values: [2023, 0],
  });
  expect(await sql(db, statement.sql, statement.values)).toEqual([{ c0: 'BBB', c1: 0.25 }]);
});

test('races sort by round', async () => {
  expect(await ask({ by: ['grand_prix'] })).toEqual([
    ['Zebra, the Grand Prix'],
    ['Test Grand Prix'],
  ]);
});

test('a total is of the laps, not of the rows above it, and is told from an unknown member', async () => {
  expect(
    await ask({ measures: ['lap_time_avg', 'lap_time_median'], by: ['circuit'], subtotals: true }),
  ).toEqual([
    ['Test Ring', 90.24, 90.24, false, 1],
    [null, 100, 100, false, 1],
    [null, 92.192, 90.355, true, 0],
  ]);
});

test('the gap and the degradation come from clean laps', async () => {
  expect(await ask({ measures: ['teammate_gap', 'degradation'], by: ['driver'] })).toEqual([
    ['AAA', -0.25, 0.01],
    ['BBB', 0.25, 0.01],
  ]);
});

test('a hierarchy drills down level by level', async () => {
  expect(await ask({ by: ['geography'], where: ['round=2'] })).toEqual([['USA']]);
  expect(await ask({ by: ['geography.location'], where: ['round=2'] })).toEqual([
    ['USA', 'São Teste'],
  ]);
});

test.each([
  ['location=SAO TESTE', 8],
  ['grand_prix=test', 8],
  ['grand_prix=Zebra, the Grand Prix', 2],
  ['driver_name~driver s', 6],
  ['driver=aaa,bbb', 10],
  ['driver==aaa', 0],
  ['tyre_life!=1', 8],
  ['tyre_life=null', 2],
  ['tyre_life!=null', 8],
  ['lap_number=2..3', 5],
  ['date>=2023-03-19', 8],
  ['pit_stop=no', 10],
  ['driver=BBB or lap_number>3', 5],
  ['driver~%', 0],
  ["driver=' OR 1=1 --", 0],
])('%s leaves %i laps', async (filter, count) => {
  expect(await ask({ measures: ['lap_count'], where: [filter] })).toEqual([[count]]);
});

test('a measure can be compared with a lap time', async () => {
  expect(await ask({ by: ['driver'], where: ['pace=1:30.370'] })).toEqual([['BBB']]);
});

test('a cut-off result and a value that matches nothing say so', async () => {
  expect(await cubes.query('laps', { by: ['lap_number'], limit: 3 })).toMatchObject({
    truncated: true,
  });
  expect(await cubes.query('laps', { by: ['lap_number'], limit: 4 })).toMatchObject({
    truncated: false,
  });
  expect(
    (await cubes.query('laps', { by: ['driver'], where: { team: 'Tset Team' } })).warnings,
  ).toEqual(['No team is "Tset Team". Did you mean "Test Team"?']);
});

test('drill-through gives the laps behind a cell', async () => {
  const { data } = await cubes.rows('laps', {
    where: ['driver=BBB', { member: 'pace', op: 'counted' }],
  });
  expect(data.map((row) => [row.lap_number, row.lap_time])).toEqual([
    [2, 90.36],
    [3, 90.37],
    [4, 90.38],
  ]);
});

const nested = (depth) => (depth === 0 ? 'season=2023' : { not: nested(depth - 1) });

test.each([
  [{ measures: ['pase'] }, /no measure.*"pase".*Did you mean "pace"/],
  [{ measures: ['constructor'] }, /no measure/],
  [{ measures: ['overtakes'] }, /no measure.*"overtakes"\.$/],
  [{ by: ['drivr'] }, /Did you mean "driver"/],
  [{ by: ['pace'] }, /is a measure/],
  [{}, /at least one measure/],
  [{ by: ['team'], order: ['driver'] }, /group by it too/],
  [{ by: ['team'], order: ['c0; DROP TABLE x'] }, /no member/],
  [{ by: ['team'], where: ['season=last'] }, /takes a number/],
  [{ by: ['team'], where: ['date=2023-02-30'] }, /takes a date/],
  [{ by: ['team'], where: ['season~2'] }, /is for text/],
  [{ by: ['team'], where: ['season'] }, /cannot be read/],
  [{ by: ['team'], where: [{ member: 'season', op: 'gt', values: [] }] }, /one value/],
  [{ by: ['team'], where: [{ member: 'season', value: 1 }] }, /A filter is/],
  [{ by: ['team'], where: ['season=2023 or pace<90'] }, /cannot mix/],
  [{ by: ['team'], where: [nested(9)] }, /deeper than the limit/],
  [{ by: ['team'], where: { season: Array(1001).fill(1) } }, /more values than the limit/],
  [{ by: ['team'], limit: 100_001 }, /limit of 100,000/],
])('bad query %# is refused', async (query, message) => {
  await expect(cubes.query('laps', query)).rejects.toThrow(message);
});
