import { readFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { withWarehouse } from '../../warehouse/open.ts';
import { answers, describeMysql, describeReal, onBothDatabases } from '../support/index.ts';

const RECIPES = [
  ...readFileSync('docs/sql.md', 'utf8').matchAll(/^### (.*)\n[^]*?```sql\n([^]*?)```/gm),
].map(([, title, sql]) => ({ title, sql }));

const DEMO_SEASON = 2024;

async function rows(db, words, season = 2023) {
  const { sql } = RECIPES.find(({ title }) => title.includes(words));
  const { data } = await withWarehouse(db, (warehouse) =>
    warehouse.select(sql.replaceAll('2023', season), 1000),
  );
  return data.map(Object.values);
}

const inDemo = (engine, words) => rows(inject('demo')[engine], words, DEMO_SEASON);

onBothDatabases('the recipes', (engine) => {
  test.each(RECIPES)('$title has an answer', async ({ title }) => {
    expect(await inDemo(engine, title)).not.toEqual([]);
  });

  test('count the wins that the cube counts', async () => {
    const query = { by: ['driver_name'], measures: ['wins'], order: ['-wins'], where: ['wins>0'] };
    const found = await inDemo(engine, 'won the most');
    expect(found.map((row) => row.slice(0, 2))).toEqual(
      await answers(inject('demo').duckdb, 'results', query),
    );
  });
});

describeMysql('both databases', () => {
  test.each(RECIPES)('agree on $title', async ({ title }) => {
    expect(await inDemo('mysql', title)).toEqual(await inDemo('duckdb', title));
  });
});

describeReal('the recipes on 2023', () => {
  onBothDatabases('say what happened', (engine) => {
    const real = (words) => rows(inject('everything')[engine], words);

    test('in Bahrain', async () => {
      expect((await real('quickest in a race')).slice(0, 2).map(([driver]) => driver)).toEqual([
        'VER',
        'PER',
      ]);
      expect(await real('lead change')).toEqual([
        [1, 'VER', null],
        [15, 'PER', 'VER'],
        [18, 'VER', 'PER'],
      ]);
    });

    test('in history', async () => {
      expect(await real('won the most')).toContainEqual(['Michael Schumacher', 91, 1992, 2006]);
      expect((await real('furthest back'))[0]).toEqual([
        1983,
        expect.any(String),
        'John Watson',
        'McLaren',
        22,
      ]);
    });
  });
});
