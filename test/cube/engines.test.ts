import fc from 'fast-check';
import { afterAll, beforeAll, expect, inject, test, onTestFinished, vi } from 'vitest';
import { laps } from '../../cube/model/laps.ts';
import { openCubes } from '../../cube/open.ts';
import { generateSeasons } from '../../demo/generate.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { dump, newDb, newFolder, onBothDatabases, slowTest } from '../support/index.ts';
import { difference, flatten, plainQuery, randomQuery, sorted } from './plain.ts';

// Names that a collation would merge, and a race of which almost nothing is known.
const odd = madeUpLaps(
  (driver) => ({ team: null, compound: null, isRaining: null, isDeleted: null, driver }),
  { drivers: ['🏎', '🏁', 'Pé', 'x%_y'] },
);

onBothDatabases('the two engines', (database) => {
  let memory, direct, flat;
  beforeAll(async () => {
    const db = newDb(database);
    await load({
      db,
      paths: [
        newFolder({
          ...Object.fromEntries(generateSeasons({ racesPerSeason: 3, seed: 7 })),
          'odd.csv': lapsCsv(odd),
        }),
      ],
    });
    [memory, direct] = [await openCubes({ db }), await openCubes({ db, engine: 'database' })];
    flat = flatten(laps, await dump(db));
  });
  afterAll(() => Promise.all([memory.close(), direct.close()]));

  slowTest('agree with each other, in order, and with a plain computation', async () => {
    await fc.assert(
      fc.asyncProperty(randomQuery(laps, flat), async (query) => {
        const [fromMemory, fromDatabase] = [
          (await memory.query('laps', query)).data,
          (await direct.query('laps', query)).data,
        ];
        expect(difference(fromDatabase, fromMemory)).toBeNull();
        expect(
          difference(sorted(fromMemory, query.by), sorted(plainQuery(laps, flat, query), query.by)),
        ).toBeNull();
      }),
    );
  });

  test.each([
    { measures: Object.keys(laps.measures), by: ['season'] },
    { measures: ['pace'], by: ['driver'], order: ['-lap_time_median'], limit: 5, offset: 3 },
    { by: ['grand_prix', 'driver'], order: ['driver'] },
    {
      measures: ['lap_count'],
      by: ['date.week', 'date.month', 'date.quarter', 'date.year'],
      subtotals: true,
    },
  ])('agree on query %#', async (query) => {
    const { data } = await memory.query('laps', query);
    expect([data.length > 2, difference((await direct.query('laps', query)).data, data)]).toEqual([
      true,
      null,
    ]);
  });

  test('give a lone group a share of 100%, and none where there are no rows', async () => {
    const shares = async (by, ...where) =>
      (await direct.query('laps', { measures: ['lap_share'], by, where })).data.map(
        ({ lap_share }) => lap_share,
      );
    expect([
      await shares([]),
      await shares(['pit_stop'], 'pit_stop=true'),
      await shares([], 'lap_number>999'),
    ]).toEqual([[100], [100], [null]]);
  });

  test('agree on drill-through', async () => {
    const selection = { where: ['pit_stop=true', 'team~jade'], order: ['-pit_time'] };
    const { data } = await memory.rows('laps', selection);
    expect([
      data[0].pit_time > 20,
      difference((await direct.rows('laps', selection)).data, data),
    ]).toEqual([true, null]);
  });

  test('the copy in memory reaches no file, and cannot be told to', async () => {
    const run = (sql) => memory.ask(({ snapshot }) => snapshot.db.query(sql));
    await expect(run("SELECT * FROM read_text('package.json')")).rejects.toThrow(
      /disabled by configuration/,
    );
    await expect(run('SET enable_external_access = true')).rejects.toThrow(/locked|Cannot/);
  });

  test('a query over the time limit is stopped, and the next is answered', async () => {
    const hurried = await openCubes({
      db: inject('demo')[database],
      engine: 'database',
      timeoutSeconds: 0.5,
    });
    const endless =
      'SELECT SUM(a.stint + b.stint * c.stint) FROM fact_lap a, fact_lap b, fact_lap c';
    // The clock moves only when told to, so the next question has all the time that it needs.
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    let running;
    await expect(
      hurried.ask(({ snapshot }) => {
        running = snapshot.db.query(endless);
        setImmediate(() => vi.advanceTimersByTime(500));
        return running;
      }),
    ).rejects.toThrow(/longer than the limit of 0.5 s/);
    await expect(running).rejects.toThrow();
    expect((await hurried.query('laps', { by: ['weather'] })).data).toHaveLength(2);
    await hurried.close();
  });
});
