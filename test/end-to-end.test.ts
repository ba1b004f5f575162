// The main job as a user does it: files go into a warehouse, which is then asked in two ways.
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { lapsCsv, madeUpLaps, SIDE_FILES } from './support/fixtures.ts';
import { F1DW, f1dw, newFolder } from './support/index.ts';
import { startServer } from './support/servers.js';

// Lap 1 is no clean lap, so pace is the mean of laps 2 to 4.
const PACE = [
  { driver: 'AAA', lap_count: 4, pace: 90.12 },
  { driver: 'BBB', lap_count: 4, pace: 90.37 },
];

const cwd = newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(madeUpLaps()) });
let loaded;

beforeAll(async () => (loaded = await f1dw(['etl', '.'], { cwd })));

test('a folder of files is loaded, and the command says what came of it', () => {
  expect(loaded).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1 session added[^]*2023 Test Grand Prix, race: added/),
  });
});

test('the command line answers a question about those laps', async () => {
  const question = 'query laps --measures lap_count,pace --by driver --format json';
  const { stdout } = await f1dw(question.split(' '), { cwd });
  expect(JSON.parse(stdout)).toEqual(PACE);
});

test('the server gives the same answer over HTTP', async () => {
  const server = await startServer([F1DW, 'serve', '--port', '0'], { cwd });
  onTestFinished(server.stop);
  const reply = await fetch(`${server.url}/api/cubes/laps/query?measures=lap_count,pace&by=driver`);
  expect((await reply.json()).data).toEqual(PACE);
});
