import { copyFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { describeReal, newDb, one, realData } from '../support/index.ts';

describeReal("other people's FastF1 exports", () => {
  test.each([
    ['plain-default', { grandPrix: 'Italy' }, 1, 958, 83_202_308],
    ['index-crlf-2019', { grandPrix: 'Italy' }, 1, 991, 86_278_798],
    ['filtered-extra-columns', { grandPrix: 'Australia' }, 1, 829, 70_464_884],
    ['literal-NaT-no-dates', { season: 2022, grandPrix: 'Japan' }, 1, 507, 48_514_495],
    ['subset-crlf', { season: 2023, grandPrix: 'Bahrain' }, 1, 1055, 105_970_465],
    ['seconds-five-columns', { season: 2023, grandPrix: 'Bahrain' }, 1, 1055, 105_970_465],
    ['year-race-subset', {}, 1, 945, 101_881_814],
    ['several-years-one-file', { grandPrix: 'Bahrain' }, 6, 6307, 627_352_339],
    ['sprints-round-eventname', { season: 2022, session: 'sprint' }, 3, 1305, 97_017_954],
    ['three-practices-one-file', {}, 3, 1186, 104_014_798],
    ['v2-column-order-crlf', { grandPrix: 'Australia' }, 1, 1003, 76_251_916],
    ['v2-integer-lapnumber', { grandPrix: 'Monaco' }, 1, 1514, 126_525_927],
    ['v2-extra-pitlap', { grandPrix: 'Monaco' }, 1, 1179, 102_223_773],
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
