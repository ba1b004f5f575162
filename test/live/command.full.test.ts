import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { F1DW, f1dw, newFolder, stored } from '../support/index.ts';
import { feed } from '../support/live-hub.js';
import { between, endOf, madeUpRace } from '../support/made-up-live.ts';
import { startServer } from '../support/servers.js';
import { lapsIn, ofBoth, span, startHub, until } from './support.ts';

const TOKEN = 'made.up.token';

describe('f1dw live', () => {
  function start(args, cwd, env = {}) {
    const child = spawn(process.execPath, [F1DW, 'live', ...args], {
      cwd,
      env: { ...process.env, ...env },
    });
    const run = { child, output: '', exited: once(child, 'exit') };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (bytes) => (run.output += bytes));
    onTestFinished(() => child.kill('SIGKILL'));
    return run;
  }

  test('goes on from its recording after a kill, and on Ctrl-C stores what a delay still held', async () => {
    const hub = await startHub(span(20, endOf(2, 3) + 5), span(endOf(2, 3) + 40, endOf(2, 5) + 5));
    const cwd = newFolder();
    const args = ['--url', hub.url, '--delay', '3000', '--no-telemetry'];
    const hasRecorded = (count) => () =>
      /Recording to/.test(run.output) &&
      readdirSync(join(cwd, 'recordings')).some((name) =>
        readFileSync(join(cwd, 'recordings', name), 'utf8').includes(
          `"2":{"Stints":{"0":{"TotalLaps":${count}`,
        ),
      );
    let run = start(args, cwd, { F1TV_TOKEN: TOKEN });
    await until(hasRecorded(3));
    run.child.kill('SIGKILL');
    await run.exited;
    const db = join(cwd, 'warehouse.duckdb');
    expect(await lapsIn(db)).toEqual([]);
    expect(run.output).toContain("F1TV_TOKEN goes to F1's own host only");

    run = start(args, cwd);
    await until(hasRecorded(5));
    run.child.kill('SIGINT');
    expect(await run.exited).toEqual([0, null]);
    expect(await lapsIn(db)).toEqual(ofBoth(1, 2, 3, 4, 5));
    for (const text of [
      'Going on from 1 recent',
      "stops before the session's end",
      '10 laps stored',
    ])
      expect(run.output).toContain(text);
    expect(hub.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
    expect(hub.subscriptions.flat()).not.toContain('CarData.z');
  });

  test('feeds a server that runs in another process', async () => {
    let connection;
    const race = madeUpRace();
    const hub = await startHub(span(20, endOf(2, 2) + 5, (own) => (connection = own), race));
    const cwd = newFolder();
    const run = start(['--url', hub.url, '--no-telemetry'], cwd);
    await until(() => existsSync(join(cwd, 'warehouse.duckdb')));
    const server = await startServer([F1DW, 'serve', '--port', '0'], { cwd });
    onTestFinished(() => server.stop());
    const statuses = new Set();
    const hasLaps = (count) => async () => {
      const reply = await fetch(`${server.url}/api/cubes/laps/query?measures=lap_count`);
      statuses.add(reply.status);
      return (await reply.json()).data?.[0].lap_count === count;
    };
    await until(hasLaps(4));
    await connection.send(...between(race, endOf(2, 2) + 5, endOf(2, 4) + 5).map(feed));
    await until(hasLaps(8));
    run.child.kill('SIGINT');
    expect([await run.exited, [...statuses]]).toEqual([[0, null], [200]]);
  });

  test('leaves the whole demo to be built by the next start, and only by that one', async () => {
    const cwd = newFolder();
    const sessionsAfterStart = async () => {
      await (await startServer([F1DW, 'serve', '--build', '--port', '0'], { cwd })).stop();
      return stored(join(cwd, 'warehouse.duckdb'));
    };
    const playDemo = () => f1dw(['live', '--demo', '--speed', 'max'], { cwd });
    await playDemo();
    const demo = await stored(inject('demo').duckdb);
    expect(await sessionsAfterStart()).toEqual(demo);
    await playDemo();
    expect(await sessionsAfterStart()).toHaveLength(demo.length + 1);
  });

  test.each([
    [['--speed', '2'], '--speed is for --replay and --demo'],
    [['--demo', '--speed', 'fast'], 'It must be a number above 0, or max'],
    [['--replay', 'notes.txt'], 'notes.txt is no recording of the live feed'],
    [['--url', 'ftp://127.0.0.1'], 'The URL of a feed must be like'],
    [
      ['--url', 'http://127.0.0.1:1', '--recordings', 'notes.txt'],
      'Cannot write the recording in notes.txt',
    ],
  ])('%j is refused before a warehouse is made', async (args, reason) => {
    const cwd = newFolder({ 'notes.txt': 'hello' });
    const { code, stderr } = await f1dw(['live', ...args], { cwd });
    expect([code, stderr, readdirSync(cwd)]).toEqual([
      1,
      expect.stringContaining(reason),
      ['notes.txt'],
    ]);
  });
});
