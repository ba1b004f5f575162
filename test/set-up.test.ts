import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { newFolder } from './support/index.ts';

test("the first start installs, though the user's .npmrc sets allow-scripts", async () => {
  const project = {
    name: 'made-up',
    version: '1.0.0',
    type: 'module',
    devDependencies: { typescript: 'file:compiler' },
  };
  const cwd = newFolder({
    'package.json': JSON.stringify({ ...project, scripts: { start: 'node scripts/set-up.js' } }),
    'compiler/package.json': '{"name": "typescript", "version": "1.0.0"}',
    'scripts/build.js': '',
    'user.npmrc': 'allow-scripts=something\n',
  });
  for (const script of ['set-up.js', 'project.js'])
    cpSync(join('scripts', script), join(cwd, 'scripts', script));
  const own = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
  const env = {
    ...Object.fromEntries(own),
    npm_config_userconfig: join(cwd, 'user.npmrc'),
    npm_config_offline: 'true',
  };
  const npm = (...args) =>
    promisify(execFile)('npm', args, { cwd, env, shell: process.platform === 'win32' });
  await npm('install', '--package-lock-only');
  await npm('start');
  expect(existsSync(join(cwd, 'node_modules', 'typescript'))).toBe(true);
});

test('the package admits the versions of Node that its bundler does', () => {
  const enginesOf = (folder) =>
    JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).engines;
  expect(enginesOf('.')).toEqual(enginesOf('node_modules/vite'));
});
