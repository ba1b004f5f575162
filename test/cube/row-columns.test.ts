import { expect, inject, test } from 'vitest';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { f1dw, onBothDatabases } from '../support/index.ts';

onBothDatabases('the columns of single rows', (store) => {
  test.each(['memory', 'database'])(
    'can be any dimension, and leave the rows as they are, in the %s engine',
    async (engine) => {
      const cubes = await openCubes({ db: inject('demo')[store], engine }, [], true);
      try {
        for (const cube of ['laps', 'results', 'stints']) {
          const selection = { where: ['season=2024', 'round=1'], limit: 30 };
          const usual = await cubes.rows(cube, selection);
          const names = usual.columns.map(({ name }) => name).reverse();
          const columns = [...new Set([...names, ...Object.keys(CUBES[cube].dimensions)])];
          const chosen = await cubes.rows(cube, { ...selection, columns });
          expect(chosen.columns.map(({ name }) => name)).toEqual(columns);
          expect(Object.keys(chosen.data[0])).toEqual(columns);
          expect(chosen.data).toMatchObject(usual.data);
        }
      } finally {
        await cubes.close();
      }
    },
  );
});

test('--columns can leave out what the rows are sorted by, and needs --rows', async () => {
  const ask = (words) =>
    f1dw(['query', 'laps', ...words.split(' '), '--db', inject('demo').duckdb]);
  const { stdout } = await ask(
    '--rows --columns session,year --order=-round,lap_time --where season=2024 --where session=race --limit 1 --format json',
  );
  expect(JSON.parse(stdout)).toEqual([{ session: 'race', year: 2024 }]);
  expect((await ask('--rows --columns lap_tim')).stderr).toMatch(/no column .*lap_time/);
  expect((await ask('--by team --columns team')).stderr).toMatch(/--columns goes with --rows/);
});
