import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as compose from 'docker-compose';
import { freePort, hasMariadb, startMariadb, startMysqld, THROWAWAY } from './mariadb.js';

async function startCompose() {
  const port = await freePort();
  // A project of its own, so that the volume of a developer's warehouse is never touched.
  const options = {
    cwd: process.cwd(),
    composeOptions: ['--project-name', `f1dw-test-${port}`],
    env: { ...process.env, F1_MYSQL_PORT: String(port), F1_ROOT_PASSWORD: 'root' },
  };
  await compose.upOne('mysql', { ...options, commandOptions: ['--wait'] });
  return {
    url: `mysql://root:root@127.0.0.1:${port}`,
    stop: () => compose.down({ ...options, commandOptions: ['--volumes'] }),
  };
}

async function startMysql() {
  const mysqld = process.env.F1_TEST_MYSQLD;
  if (mysqld)
    return startMysqld(mysqld, [...THROWAWAY, '--skip-log-bin', '--performance-schema=0']);
  if (hasMariadb()) return startMariadb([...THROWAWAY, '--debug-no-sync']);
  if (spawnSync('docker', ['info']).status === 0) return startCompose();
  console.warn('Skipping the MySQL tests: neither MariaDB nor Docker is here.');
  return null;
}

function findRealData() {
  const data = process.env.F1_TEST_DATA || null;
  if (!data) console.warn('Skipping the tests on real data: F1_TEST_DATA is not set.');
  else if (!existsSync(data)) throw new Error(`F1_TEST_DATA names ${data}, which is not there.`);
  return data;
}

export default async function setUp({ config, provide }) {
  // For `npx vitest`, which runs no `pretest`.
  execFileSync(process.execPath, ['scripts/set-up.js'], { stdio: 'inherit' });
  const { isFull } = config.provide;
  const data = isFull ? findRealData() : null;
  const scratch = mkdtempSync(join(tmpdir(), 'f1dw-test-'));
  const mysql = isFull ? await startMysql() : null;
  const tearDown = async () => {
    await mysql?.stop();
    rmSync(scratch, { recursive: true, force: true });
  };

  // Warehouses that many tests read and none changes.
  async function build(name, ...folders) {
    if (folders.length > 0 && !data) return provide(name, {});
    const locations = {
      duckdb: join(scratch, `${name}.duckdb`),
      mysql: mysql && `${mysql.url}/${name}`,
    };
    const command = [
      join(process.cwd(), 'dist/cli/f1dw.js'),
      'etl',
      ...folders.map((folder) => join(data, folder)),
    ];
    for (const db of Object.values(locations).filter(Boolean))
      await promisify(execFile)(process.execPath, [...command, '--db', db], { cwd: scratch });
    provide(name, locations);
  }
  try {
    provide('scratch', scratch);
    provide('mysql', mysql?.url ?? null);
    await Promise.all([
      build('everything', 'seasons-2022-2023', 'ergast', 'telemetry/2023-qualifying'),
      build('demo')
        .then(() => build('seasons', 'seasons-2022-2023'))
        .then(() => build('f1db', 'f1db')),
    ]);
  } catch (error) {
    await tearDown();
    throw error;
  }
  return tearDown;
}
