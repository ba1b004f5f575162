import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Holds the hash of the source that dist/ was built from. */
export const BUILD_STAMP = join(ROOT, 'dist', '.source-hash');

export function sourceHash() {
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'));
  const hash = createHash('sha1');
  for (const entry of [...include, 'web'].map((name) => join(ROOT, name)).filter(existsSync)) {
    const files = entry.endsWith('.ts') ? [''] : readdirSync(entry, { recursive: true }).sort();
    for (const file of files.map((name) => join(entry, name))) {
      if (/\.(tsx?|css|html|svg)$/.test(file)) hash.update(readFileSync(file));
    }
  }
  return hash.digest('hex');
}
