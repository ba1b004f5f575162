// What the benchmarks run on, each made once and only if it is asked for.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { generateSeasons } from '../dist/demo/generate.js';
import { Random } from '../dist/common/random.js';
import { hasMariadb, startMariadb } from '../test/support/mariadb.js';
import { F1DW, here, runProcess } from './harness.js';

export const scratch = mkdtempSync(join(tmpdir(), 'f1dw-bench-'));

function once(make) {
  const made = new Map();
  return (...key) => made.get(key.join()) ?? made.set(key.join(), make(...key)).get(key.join());
}

/** A path within the real data, or null without it. */
export function realData(...path) {
  const full = process.env.F1_TEST_DATA && join(process.env.F1_TEST_DATA, ...path);
  return full && existsSync(full) ? full : null;
}

/** Made-up seasons of 22 races, with all their laps shuffled into one file. */
export const generated = once((seasons) => {
  const folder = join(scratch, `generated-${seasons}`);
  const laps = [];
  let header;
  for (const [path, text] of generateSeasons({ seasons, racesPerSeason: 22 })) {
    if (path.endsWith('laps.csv')) {
      const lines = text.trimEnd().split('\n');
      header = lines.shift();
      laps.push(...lines);
    } else {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
  }
  const random = new Random(1);
  const shuffled = laps.map((line) => [random.next(), line]).sort(([a], [b]) => a - b);
  writeFileSync(
    join(folder, 'laps.csv'),
    `${header}\n${shuffled.map(([, line]) => line).join('\n')}\n`,
  );
  return folder;
});

export const SIZES = {
  usual: () => realData('seasons-2022-2023') ?? generated(2),
  tenfold: () => generated(20),
};

const RELEASE_1_1_0 = '09b6b95';

/** The `f1dw` of release 1.1.0, built from this clone's history with that release's own packages. */
export const releasedF1dw = once(() => {
  const folder = join(scratch, 'release');
  mkdirSync(folder);
  const archive = execSync(`git archive ${RELEASE_1_1_0}`, { cwd: here('..'), maxBuffer: 2 ** 28 });
  execSync('tar -x', { cwd: folder, input: archive });
  execSync('node scripts/set-up.js', { cwd: folder, stdio: 'pipe' });
  return join(folder, 'dist/cli/f1dw.js');
});

let server;

/** The URL of a private MariaDB with room for all the data in its memory, or null if none is installed. */
export const mariadb = once(async () => {
  server = hasMariadb() ? await startMariadb(['--innodb-buffer-pool-size=2G']) : null;
  return server?.url ?? null;
});

export const warehouse = once(async (size, database) => {
  const db =
    database === 'mariadb' ? `${await mariadb()}/${size}` : join(scratch, `${size}.duckdb`);
  await runProcess(F1DW, 'etl', SIZES[size](), '--db', db);
  return db;
});

export async function cleanUp() {
  await server?.stop();
  rmSync(scratch, { recursive: true, force: true });
}
