// The package as a user gets it: packed, installed in another folder, and run without root.
import { execFile } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createProgram } from '../cli/program.ts';
import { startServer } from './support/servers.js';

const run = promisify(execFile);
const npm = (args, cwd) => run('npm', args, { cwd, shell: process.platform === 'win32' });

/** 65534 is nobody. */
const AS_USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

const folder = mkdtempSync(join(tmpdir(), 'f1dw package '));
const installed = join(folder, 'node_modules', 'f1-warehouse');
const f1dw = join(installed, JSON.parse(readFileSync('package.json', 'utf8')).bin.f1dw);
const node = (...args) => run(process.execPath, args, { cwd: folder, ...AS_USER });

beforeAll(async () => {
  // Without the scripts, which would rebuild dist/ under the other tests.
  await npm(['pack', '--ignore-scripts', '--pack-destination', folder]);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  await npm(['install', '--prefer-offline', '--no-audit', `./${tarball}`], folder);
  chmodSync(folder, 0o777);
}, 600_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('f1dw loads, queries and serves its dashboard', async () => {
  await node(f1dw, 'etl');
  expect(
    JSON.parse(
      (await node(f1dw, 'query', 'laps', '--measures', 'driver_count', '--format', 'json')).stdout,
    ),
  ).toEqual([{ driver_count: 20 }]);
  const server = await startServer([f1dw, 'serve', '--port', '0'], { cwd: folder, ...AS_USER });
  try {
    const [, script] = /src="\.(.*?\.js)"/.exec(await (await fetch(server.url)).text());
    expect(
      (await Promise.all([script, '/docs'].map((path) => fetch(server.url + path)))).map(
        ({ status }) => status,
      ),
    ).toEqual([200, 200]);
  } finally {
    await server.stop();
  }
});

test('the packages in the bundle keep their licences', () => {
  expect(readFileSync(join(installed, 'dist/cli/bundle/LICENSES.txt'), 'utf8')).toMatch(
    /^commander\n[^]*Copyright[^]*^@duckdb\/node-api\n[^]*Copyright/m,
  );
});

test('the example runs, is the one in the docs, and type-checks', async () => {
  const example = join(installed, 'examples', 'fastest-teams.mjs');
  expect(readFileSync('docs/library.md', 'utf8')).toContain(readFileSync(example, 'utf8'));
  copyFileSync(example, join(folder, 'example.ts'));
  copyFileSync(example, join(folder, 'example.js'));
  expect((await node('example.js')).stdout).toMatch(
    /^\d+ laps read[^]*team: 'Demo \w+', pace_gap_pct: -\d/,
  );

  writeFileSync(
    join(folder, 'wrong.ts'),
    "import { load } from 'f1-warehouse';\nawait load({ session: 'warm-up' });\n",
  );
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    'example.ts',
    'wrong.ts',
  ];
  const { stdout } = await run(process.execPath, tsc, { cwd: folder }).catch((failure) => failure);
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^wrong\.ts.*"warm-up"/)]);
});

test.each(createProgram().commands.map((command) => command.name()))(
  'the help of %s has examples',
  async (name) => {
    expect((await node(f1dw, name, '--help')).stdout).toContain(`Examples:\n  f1dw ${name}`);
  },
);
