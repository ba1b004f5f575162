// An update that is told nothing. The made-up season of 2023 has two races, on 19 and 26 March.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { unique } from '../common/collections.ts';
import { lapsCsv, madeUpLaps } from './support/fixtures.ts';
import { answers, F1DW, f1dw, newFolder } from './support/index.ts';
import { mirrorFiles, schedule } from './support/made-up-feed.ts';
import { MADE_UP_SERVICES } from './support/made-up-openf1.ts';
import { startStandIn } from './support/stand-in.ts';

const on = (day) => ({
  F1_TEST_NOW: day,
  NODE_OPTIONS: `--require ${JSON.stringify(resolve('test/support/clock.cjs'))}`,
});
const update = ({ url }, cwd, day, ...flags) =>
  f1dw(['update', '--mirror', url, ...flags], { cwd, env: on(day) });
const racesIn = (cwd) =>
  answers(join(cwd, 'warehouse.duckdb'), 'laps', {
    by: ['round'],
    measures: ['speed_avg'],
    where: ['season=2023'],
  });

function partOf({ path }) {
  const [, table, key] = /^openf1\/v1\/(laps|car_data)@session_key=(\d)/.exec(path) ?? [];
  return table ? `${table} ${key}` : path.includes('dumps') ? 'history' : [];
}

test('on 1 January it fetches the latest weekend, the history, the rest and then telemetry, as it says', async () => {
  const [cwd, services] = [newFolder(), await startStandIn(MADE_UP_SERVICES)];
  const { code, stderr } = await update(services, cwd, '2024-01-01');
  expect([code, await racesIn(cwd)]).toEqual([
    0,
    [
      [1, 200],
      [2, 200],
    ],
  ]);
  expect(unique(services.requests.flatMap(partOf))).toEqual([
    'laps 2',
    'history',
    'laps 1',
    'car_data 2',
    'car_data 1',
  ]);
  expect(stderr).toMatch(
    /^Updating 2023\..*\n +1\. The latest weekend, the 2023 Next Grand Prix: 1 session, under a minute\.\n +2\. The history.*\n +3\. The other.*1 session.*\n +4\. Telemetry, newest first: 2 sessions, about 3 minutes\./,
  );

  // The estimates rest on these: six tables for a batch of sessions, and two requests for each car.
  const asked = (pattern) => services.asked(pattern).length;
  expect(asked(/^openf1\/v1\/(?!sessions|meetings|car_data|location)/)).toBe(2 * 6);
  expect(asked(/^openf1\/v1\/(car_data|location)/)).toBe(2 * 2 * 2);
  expect(asked(/^jolpica\/ergast\/f1\/2023\/1\//)).toBeLessThanOrEqual(7);
});

test("the archive's large files come after all laps too", async () => {
  const [cwd, services] = [newFolder(), await startStandIn({ files: mirrorFiles() })];
  expect((await update(services, cwd, '2024-01-01')).code).toBe(0);
  const order = services.requests.flatMap(
    ({ path }) => /TimingData|dumps|CarData/.exec(path)?.[0] ?? [],
  );
  expect(unique(order)).toEqual(['TimingData', 'dumps', 'CarData']);
  expect(await racesIn(cwd)).toEqual([[1, expect.any(Number)]]);
});

test('it takes up a new season once that has a finished session, with flags or without', async () => {
  const lastYear = {
    'schedule/schedule_2022.json': schedule('Old Grand Prix').replace('2023', '2024'),
  };
  const services = await startStandIn({
    ...MADE_UP_SERVICES,
    files: { ...MADE_UP_SERVICES.files, ...lastYear },
  });
  for (const flags of [[], ['--no-telemetry']]) {
    const cwd = newFolder({
      'data/2022/laps.csv': lapsCsv(madeUpLaps({ date: '2022-12-04 12:00:00' })),
    });
    expect(await update(services, cwd, '2023-03-01', ...flags)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^Updating 2022\. /),
    });
    expect((await update(services, cwd, '2023-03-20', ...flags)).stderr).toMatch(
      /^Updating 2022, 2023\./,
    );
    expect(await racesIn(cwd)).toEqual([[1, flags.length > 0 ? null : 200]]);
  }
});

test('Ctrl-C keeps what is done, and the next update asks for none of it again', async () => {
  const misbehave = ({ path }) =>
    path.includes('car_data@session_key=1') && child.exitCode === null && child.kill('SIGINT');
  const [cwd, services] = [newFolder(), await startStandIn({ ...MADE_UP_SERVICES, misbehave })];
  const child = spawn(process.execPath, [F1DW, 'update', '--mirror', services.url], {
    cwd,
    env: { ...process.env, ...on('2024-01-01') },
  });
  onTestFinished(() => void child.kill());
  expect([(await once(child, 'exit'))[0], await racesIn(cwd)]).toEqual([
    130,
    [
      [1, null],
      [2, 200],
    ],
  ]);

  services.requests.length = 0;
  expect((await update(services, cwd, '2024-01-01')).code).toBe(0);
  expect([unique(services.requests.flatMap(partOf)), await racesIn(cwd)]).toEqual([
    ['history', 'car_data 1'],
    [
      [1, 200],
      [2, 200],
    ],
  ]);
});
