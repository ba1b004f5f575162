// Compiles the source into dist/. All output goes to standard error, which keeps
// `npm run -s f1dw -- query … --format json` and `npm pack` fit for a pipe.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, ROOT, sourceHash } from './project.js';

function run(script, ...args) {
  const { status } = spawnSync(process.execPath, [join(ROOT, 'node_modules', script), ...args], {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
// Types are checked by `npm run typecheck`; a user's first run need not wait for that.
run('typescript/bin/tsc', '--noCheck');
await import('./bundle.js');
run('vite/bin/vite.js', 'build', 'web', '--logLevel', 'warn');
run('vite/bin/vite.js', 'build', 'web', '--ssr', 'review/page.tsx', '--logLevel', 'warn');
chmodSync(join(ROOT, 'dist/cli/f1dw.js'), 0o755);
writeFileSync(BUILD_STAMP, sourceHash());
