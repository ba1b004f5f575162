// V8 compiles a function when it is first called. So this loads some made-up races and asks a
// question, and then keeps the bundle's bytecode as it stands.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chunks, requireChunk } from '../dist/cli/chunks.js';
import { generateSeasons } from '../dist/demo/generate.js';

const folder = mkdtempSync(join(tmpdir(), 'f1dw-build-'));
const [data, db] = [join(folder, 'data'), join(folder, 'f1.duckdb')];
try {
  for (const [path, text] of generateSeasons({ seasons: 1, racesPerSeason: 2 })) {
    mkdirSync(dirname(join(data, path)), { recursive: true });
    writeFileSync(join(data, path), text);
  }
  const { main } = requireChunk('./main.cjs');
  for (const args of [
    ['etl', data],
    ['query', 'laps', '--measures', 'pace', '--by', 'team'],
  ]) {
    process.argv.splice(2, Infinity, ...args, '--db', db);
    await main();
  }
  for (const [path, { script }] of chunks) writeFileSync(path, script.createCachedData());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
