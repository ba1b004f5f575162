import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { describeWith, f1dw, newFolder } from '../support/index.ts';
import { hasMondrian, startMondrian } from '../support/mondrian.js';

const set = (measures) => `{${measures.map((name) => `[Measures].[${name}]`)}}`;
const expressible = ({ measures }) =>
  Object.keys(measures).filter(
    (name) => !['median', 'slope', 'share'].includes(measures[name].aggregate),
  );

/** Keeps Mondrian and our cubes on one of the shared warehouses, for the tests of one `describe`. */
function useMondrian(warehouse) {
  const held = {};
  beforeAll(async () => {
    const schema = join(newFolder(), 'schema.xml');
    await f1dw(['export', 'mondrian', '--out', schema]);
    // Java's second compiler takes longer than these questions do.
    const options = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
    held.mondrian = startMondrian(warehouse.mysql, schema, options);
    held.cubes = await openCubes({ db: warehouse.duckdb });
  });
  afterAll(() => (held.mondrian.stop(), held.cubes.close()));
  return held;
}

async function expectAgreement({ mondrian, cubes }, cube, measures, by, members) {
  const { rows } = await mondrian.ask(
    `select ${set(measures)} on 0, non empty ${members} on 1 from [${cube}]`,
  );
  const { data } = await cubes.query(cube, { measures, by });
  const name = (value) => ({ true: '1', false: '0', null: '#null' })[value] ?? String(value);
  const theirs = rows.map((row) => [
    row.slice(0, by.length).map(name).join(),
    row.slice(by.length).map((cell) => (cell === '#null' ? null : Number(cell))),
  ]);
  const ours = data.map((row) => [
    by.map((level) => name(row[level])).join(),
    measures.map((measure) => (row[measure] === null ? null : expect.closeTo(row[measure], 4))),
  ]);
  expect([ours.length > 1, Object.fromEntries(theirs)]).toEqual([true, Object.fromEntries(ours)]);
}

/** The real seasons come without race control's messages. */
const OF_DEMO = ['messages', 'penalties'];

describeWith('Mondrian and MySQL', inject('demo').mysql && hasMondrian())(
  'Mondrian on the demo',
  () => {
    const held = useMondrian(inject('demo'));

    test.each(OF_DEMO)('agrees on every measure of %s', (cube) =>
      expectAgreement(held, cube, expressible(CUBES[cube]), ['season'], '[season].Children'),
    );
  },
);

describeWith('Mondrian, MySQL and F1_TEST_DATA', inject('everything').mysql && hasMondrian())(
  'Mondrian on the exported schema',
  () => {
    const held = useMondrian(inject('everything'));

    test('counts the laps', async () => {
      expect(
        (await held.mondrian.ask('select {[Measures].[lap_count]} on 0 from [laps]')).rows
          .flat()
          .map(Number),
      ).toEqual([48_008]);
    });

    const drills = Object.entries(CUBES.laps.hierarchies).flatMap(([name, { levels }]) =>
      levels.map((level, above) => [name, level, levels.slice(0, above + 1)]),
    );

    test.each(drills)('drills down %s to %s as our cube does', (hierarchy, level, by) =>
      expectAgreement(
        held,
        'laps',
        ['lap_count', 'pace', 'speed_ls_max'],
        by,
        `[${hierarchy}].[${level}].Members`,
      ),
    );

    test.each(Object.keys(CUBES.laps.dimensions))('has the members of %s', async (name) => {
      const { mondrian, cubes } = held;
      const { rows } = await mondrian.ask(
        `select ${set(['lap_count'])} on 0, non empty [${name}].Children on 1 from [laps]`,
      );
      const { data } = await cubes.query('laps', { measures: ['lap_count'], by: [name] });
      expect(rows.map((row) => Number(row[1])).sort()).toEqual(
        data.map((row) => row.lap_count).sort(),
      );
    });

    const OF_SEASONS = Object.keys(CUBES).filter((name) => !OF_DEMO.includes(name));

    test.each(OF_SEASONS)('agrees on every measure of %s that it can express', (cube) => {
      // Only one season has traces.
      const by = ['corners', 'traces'].includes(cube) ? 'round' : 'season';
      return expectAgreement(held, cube, expressible(CUBES[cube]), [by], `[${by}].Children`);
    });
  },
);
