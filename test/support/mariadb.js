// A private MariaDB or MySQL on a free loopback port, for the tests and the benchmarks.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createConnection } from 'mysql2/promise';

export function findProgram(...names) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return names
    .flatMap((name) =>
      folders.flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)]),
    )
    .find(existsSync);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export const hasMariadb = () =>
  Boolean(findProgram('mariadbd') && findProgram('mariadb-install-db'));

/** Runs statements on a server, and returns the rows of the last. */
export async function runSql(url, ...statements) {
  const connection = await createConnection(url);
  try {
    let rows;
    for (const statement of statements) [rows] = await connection.query(statement);
    return rows;
  } finally {
    await connection.end();
  }
}

/** Tests make hundreds of small warehouses, and none has to survive a power cut. */
export const THROWAWAY = [
  '--innodb-flush-log-at-trx-commit=0',
  '--innodb-doublewrite=0',
  '--innodb-file-per-table=0',
  '--innodb-buffer-pool-size=1G',
];

async function startServer(program, initialise, settings) {
  const folder = mkdtempSync(join(tmpdir(), 'f1dw-db-'));
  const port = await freePort();
  const url = `mysql://root@127.0.0.1:${port}`;
  const log = join(folder, 'error.log');
  const common = [
    '--no-defaults',
    `--datadir=${join(folder, 'data')}`,
    `--tmpdir=${folder}`,
    ...(process.getuid?.() === 0 ? ['--user=root'] : []),
  ];
  execFileSync(initialise[0], [...common, ...initialise.slice(1)], { stdio: 'pipe' });

  const network = [
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--socket=${join(folder, 'socket')}`,
  ];
  const server = spawn(program, [...common, ...network, `--log-error=${log}`, ...settings], {
    stdio: 'ignore',
  });
  const exited = once(server, 'exit');
  for (let attempt = 0; !(await runSql(url, 'SELECT 1').catch(() => null)); attempt++) {
    if (attempt === 600 || server.exitCode !== null)
      throw new Error(`${program} did not start:\n${readFileSync(log, 'utf8')}`);
    await sleep(100);
  }
  return {
    url,
    port,
    async stop() {
      server.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export const startMariadb = (settings = []) =>
  startServer(
    findProgram('mariadbd'),
    [
      findProgram('mariadb-install-db'),
      '--auth-root-authentication-method=normal',
      '--skip-test-db',
    ],
    settings,
  );

/** Oracle's own server, which would otherwise listen on a second port too. */
export const startMysqld = (program, settings = []) =>
  startServer(program, [program, '--initialize-insecure'], ['--mysqlx=0', ...settings]);
