import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as compose from 'docker-compose';
import { freePort, hasMariadb, startMariadb } from './mariadb.js';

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
  if (hasMariadb()) return startMariadb(['--innodb-flush-log-at-trx-commit=2']);
  if (spawnSync('docker', ['info']).status === 0) return startCompose();
  console.warn('Skipping the MySQL tests: neither MariaDB nor Docker is here.');
  return null;
}

export default async function setUp({ provide }) {
  const data = process.env.F1_TEST_DATA || null;
  if (!data) console.warn('Skipping the tests on real data: F1_TEST_DATA is not set.');
  else if (!existsSync(data)) throw new Error(`F1_TEST_DATA names ${data}, which is not there.`);

  const scratch = mkdtempSync(join(tmpdir(), 'f1dw-test-'));
  const mysql = await startMysql();
  const tearDown = async () => {
    await mysql?.stop();
    rmSync(scratch, { recursive: true, force: true });
  };

  // Warehouses that many tests read and none changes.
  const build = (name, paths) => {
    const locations = {
      duckdb: join(scratch, `${name}.duckdb`),
      mysql: mysql && `${mysql.url}/${name}`,
    };
    for (const db of Object.values(locations).filter(Boolean)) {
      execFileSync(
        process.execPath,
        [join(process.cwd(), 'dist/cli/f1dw.js'), 'etl', ...paths, '--db', db],
        { cwd: scratch, stdio: 'pipe' },
      );
    }
    return locations;
  };
  try {
    provide('scratch', scratch);
    provide('mysql', mysql?.url ?? null);
    provide('demo', build('demo', []));
    provide('seasons', data ? build('seasons', [join(data, 'seasons-2022-2023')]) : {});
    provide(
      'everything',
      data ? build('everything', [join(data, 'seasons-2022-2023'), join(data, 'ergast')]) : {},
    );
  } catch (error) {
    await tearDown();
    throw error;
  }
  return tearDown;
}
