// Why a car has no position, and why it has no place on the grid.
import { expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import {
  isPitLaneStart,
  outcomeOf,
  unclassifiedAs,
} from '../../etl/facts/results/rules/outcome.ts';
import { load } from '../../etl/load.ts';
import { MIGRATIONS } from '../../schema/migrations.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { column, newDb, newFolder, onBothDatabases } from '../support/index.ts';
import { RELEASE } from './made-up-f1db.ts';

const ENTRY = 'raceId,positionDisplayOrder,positionText,driverId,constructorId';

const FILES = {
  ...RELEASE,
  'f1db-races-race-results.csv': `${ENTRY},driverNumber,gridPositionNumber,gridPositionText,laps,reasonRetired
7,1,1,test-elder,olden,8,1,1,50,
7,2,1,test-twin,olden,8,,,,
7,3,NC,test-twin-jr,olden,4,2,2,20,
9,1,1,test-younger,red-bull,1,,PL,9,
9,2,DNS,test-other,red-bull,2,,PL,,
9,3,DNQ,test-third,newer,3,,,,Injury
9,4,DNPQ,test-tester,newer,4,,,,
`,
  'f1db-races-qualifying-results.csv': `${ENTRY},q1Millis
9,1,1,test-younger,red-bull,90000
9,2,NC,test-third,newer,99000
9,3,NC,test-tester,newer,
9,4,NC,test-other,red-bull,89500
9,5,DSQ,test-other,red-bull,
`,
};

async function loaded(db) {
  await load({ db, paths: [newFolder(FILES)] });
  return db;
}

onBothDatabases("F1DB's lists", (engine) => {
  test('keep the marks and the pit lane, and measure no gap to an excluded car', async () => {
    const cubes = await openCubes({ db: await loaded(newDb(engine)) });
    const rows = async (cube, by, measures) =>
      (await cubes.query(cube, { by, measures })).data.map((row) =>
        [...by, ...measures].map((name) => row[name]),
      );
    const by = ['season', 'position_order', 'unclassified_as'];
    const results = await rows('results', [...by, 'grid', 'is_pit_lane_start'], ['result_count']);
    const qualifying = await rows('qualifying', by, ['q1_gap']);
    await cubes.close();
    expect(results.map((row) => row.slice(2, -1))).toEqual([
      [null, 1, false],
      [null, null, null],
      ['NC', 2, false],
      [null, null, true],
      ['DNS', null, false],
      ['DNQ', null, false],
      ['DNPQ', null, false],
    ]);
    expect(qualifying.map((row) => row.slice(1))).toEqual([
      [1, null, 0],
      [2, 'DNQ', 9],
      [3, 'NC', null],
      [4, 'DSQ', -0.5],
    ]);
  });
});

test('an upgrade fills in what the stored rows tell, and guesses nothing', async () => {
  const db = await loaded(newDb());
  const fills = MIGRATIONS.find(({ name }) => name === 'unclassified')
    .statements('duckdb')
    .filter((statement) => statement.startsWith('UPDATE'));
  const instance = await openInstance(db);
  await withConnection(instance, async (connection) => {
    await connection.query(
      'UPDATE fact_result SET unclassified_as = NULL, is_pit_lane_start = NULL',
    );
    for (const statement of fills) await connection.query(statement);
  });
  instance.closeSync();
  const stored = (name) =>
    column(db, `SELECT ${name} FROM fact_result ORDER BY session_key, position_order`);
  expect(await stored('unclassified_as')).toEqual([null, null, 'NC', null, 'DNS', null, 'DNPQ']);
  expect(await stored('CAST(is_pit_lane_start AS INTEGER)')).toEqual([0, null, 0, null, 0, 0, 0]);
});

test.each([
  ['7', 'Finished', 50, null, true],
  ['R', 'Collision', 0, 'DNF', true],
  ['N', '+9 Laps', 40, 'NC', true],
  ['D', 'Disqualified', 9, 'DSQ', true],
  ['D', 'Disqualified', 0, 'DSQ', null],
  ['E', 'Excluded', 0, 'EX', false],
  ['W', 'Engine', 0, 'DNS', false],
  ['F', '107% Rule', 0, 'DNQ', false],
  ['F', 'Did not prequalify', 0, 'DNPQ', false],
])(
  "Ergast's %s with %s after %i laps is %s; its grid 0 is the pit lane: %s",
  (text, status, laps, ...expected) => {
    const outcome = outcomeOf(text, status, laps);
    expect([unclassifiedAs(text, status, outcome), isPitLaneStart(0, outcome, laps)]).toEqual(
      expected,
    );
  },
);
