import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { median } from '../dist/common/statistics.js';
import { startServer } from '../test/support/servers.js';
import { serveAndConnect } from './client.js';
import { alternate, F1DW, here, report, runProcess } from './harness.js';
import { generated, scratch, SIZES, warehouse } from './inputs.js';
import { asUrl, QUERIES } from './queries.js';

const SOAK_MS = 60_000;

async function cached() {
  const ours = await serveAndConnect(await warehouse('usual', 'duckdb'));
  const path = `/api/cubes/laps/query?${asUrl(QUERIES[0])}`;
  const bare = await startServer([here('bare-server.js')], {
    env: { ...process.env, BODY: await (await fetch(ours.url + path)).text() },
  });
  const rate = (server) => async () => {
    const { requests, errors, non2xx } = await autocannon({
      url: server.url + path,
      connections: 50,
      duration: 3,
    });
    if (errors + non2xx > 0) throw new Error(`${errors + non2xx} requests failed`);
    return requests.average;
  };
  const rates = await alternate(3, { bare: rate(bare), ours: rate(ours) }).finally(() =>
    Promise.all([bare.stop(), ours.stop()]),
  );
  report(
    'Cached query / bare Fastify route, 50 connections',
    rates.ours / rates.bare,
    { atLeast: 0.6 },
    `${Math.round(rates.ours)} / ${Math.round(rates.bare)} a second`,
  );
}

/** Loads flip the warehouse between two states, and every answer must be wholly of one. */
async function soak() {
  const db = join(scratch, 'soak.duckdb');
  const rebuild = (folder) => runProcess(F1DW, 'etl', folder, '--db', db, '--rebuild');
  const inputs = [SIZES.usual(), generated(1)];
  const queries = QUERIES.map((query) => `${asUrl(query)}&subtotals=true`);
  await rebuild(inputs[0]);
  const server = await serveAndConnect(db);
  const sound = new Set();
  for (const folder of inputs) {
    await rebuild(folder);
    for (const query of queries) sound.add(await server.askAfresh(query));
  }

  const counts = { asked: 0, failed: 0, mixed: 0, loads: 0 };
  const memoryMb = [];
  const endMs = Date.now() + SOAK_MS;
  async function ask() {
    while (Date.now() < endMs) {
      const turn = counts.asked++;
      // Every other question is one that the cache may know.
      const reply = await fetch(
        `${server.url}/api/cubes/laps/query?${queries[(turn >> 1) % queries.length]}&limit=${10_000 + (turn % 2) * (turn % 90_000)}`,
      ).catch(() => null);
      if (!reply?.ok) counts.failed++;
      else if (!sound.has(await reply.text())) counts.mixed++;
    }
  }
  async function reload() {
    while (Date.now() < endMs) {
      await rebuild(inputs[counts.loads++ % inputs.length]);
      memoryMb.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1000);
    }
  }
  await Promise.all([reload(), ...Array.from({ length: 4 }, ask)]).finally(() => server.stop());

  report(
    'Failed or mixed answers in a minute of queries and loads',
    counts.failed + counts.mixed,
    { atMost: 0 },
    `${counts.asked} queries, ${counts.loads} loads`,
  );
  const half = Math.ceil(memoryMb.length / 2);
  const [early, late] = [median(memoryMb.slice(0, half)), median(memoryMb.slice(-half))];
  report(
    "The server's memory, second half / first",
    late / early,
    { atMost: 1.15 },
    `${Math.round(late)} MB / ${Math.round(early)} MB`,
  );
}

export async function run() {
  await cached();
  await soak();
}
