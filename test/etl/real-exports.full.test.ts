import { copyFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, inject, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { describeReal, newDb, one, realData } from '../support/index.ts';

describeReal("other people's FastF1 exports", () => {
  test.each([
    ['plain-default', {}, 1, 958, 83_202_308],
    ['index-crlf-2019', {}, 1, 991, 86_278_798],
    ['filtered-extra-columns', {}, 1, 829, 70_464_884],
    ['literal-NaT-no-dates', { season: 2022, grandPrix: 'Japan' }, 1, 507, 48_514_495],
    ['subset-crlf', { season: 2023, grandPrix: 'Bahrain' }, 1, 1055, 105_970_465],
    ['seconds-five-columns', { season: 2023, grandPrix: 'Bahrain' }, 1, 1055, 105_970_465],
    ['year-race-subset', {}, 1, 945, 101_881_814],
    ['several-years-one-file', { grandPrix: 'Bahrain' }, 6, 6307, 627_352_339],
    ['sprints-round-eventname', { season: 2022 }, 3, 1305, 97_017_954],
    ['three-practices-one-file', {}, 3, 1186, 104_014_798],
    ['v2-column-order-crlf', {}, 1, 1003, 76_251_916],
    ['v2-integer-lapnumber', {}, 1, 1514, 126_525_927],
    ['v2-extra-pitlap', {}, 1, 1179, 102_223_773],
    ['low-level-timing-api', { season: 2021, grandPrix: 'Britain' }, 1, 969, 85_429_063],
  ])('%s loads without a fault', async (name, flags, ...figures) => {
    const db = newDb();
    await load({ db, paths: [realData('exports', `${name}.csv`)], strict: true, ...flags });
    expect(
      await one(
        db,
        'SELECT COUNT(DISTINCT session_key), COUNT(*), SUM(lap_time_ms) FILTER (NOT is_lap_time_filled) FROM fact_lap',
      ),
    ).toEqual(figures);
  });

  test('are known by their names', async () => {
    const { timedSessions } = await load({
      db: newDb(),
      paths: [realData('fastf1-laps')],
      dryRun: true,
    });
    const told = timedSessions.map(({ season, grandPrix, session }) =>
      `${season}_${grandPrix}_${session}`.replaceAll(' ', '_').toLowerCase(),
    );
    const named = timedSessions.map(({ paths }) =>
      basename(paths[0]).split('.')[0].replace('Shootout', 'Qualifying').normalize().toLowerCase(),
    );
    expect(told).toEqual(named);
    expect(told).toHaveLength(20);
  });

  test("of Hungary's first practice in 2023 have Formula 3 codes on the cars, and add no drivers", async () => {
    const db = newDb();
    const { warnings } = await load({
      db,
      paths: [realData('weekends', '2023', '11-hungarian-fp1.csv.gz')],
    });
    expect(await one(db, 'SELECT COUNT(*), COUNT(ergast_id) FROM dim_driver')).toEqual([20, 20]);
    expect(warnings).toEqual([expect.stringMatching(/has ARO for VER, BEG for SAR/)]);
  });

  test('need no flag in a warehouse that knows the calendar, and add no member twice', async () => {
    const db = newDb();
    copyFileSync(inject('seasons').duckdb, db);
    const paths = ['plain-default', 'v2-extra-pitlap', 'year-race-subset'].map((name) =>
      realData('exports', `${name}.csv`),
    );
    expect((await load({ db, paths })).sessions).toEqual({ added: 0, replaced: 3, unchanged: 0 });
    expect(
      await one(
        db,
        `SELECT ${['driver', 'team', 'grand_prix'].map((name) => `(SELECT COUNT(*) FROM dim_${name})`)}`,
      ),
    ).toEqual([25, 11, 24]);
  });
});
