// Installs and builds whatever is missing or out of date, so that one command is enough
// in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, ROOT, sourceHash } from './project.js';

/** `npm run` hands down this setting of the user's .npmrc as if it were a flag, which `npm ci` refuses. */
const INHERITED = /^npm_config_allow[_-]scripts$/i;

if (!existsSync(join(ROOT, 'node_modules', 'typescript'))) {
  console.error('Installing packages…');
  // On Windows npm is a .cmd file, which only a shell can start.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', {
    cwd: ROOT,
    shell: true,
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== sourceHash()) {
  console.error('Building…');
  await import('./build.js');
}
