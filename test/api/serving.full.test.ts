import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { serve } from '../../api/server.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { describeMysql, F1DW, f1dw, newDb, newFolder, onBothDatabases } from '../support/index.ts';
import { startRelay } from '../support/proxy.ts';
import { startServer } from '../support/servers.js';

const twoRacesOf = (laps) =>
  newFolder({
    'laps.csv': lapsCsv(...['A', 'B'].map((grandPrix) => madeUpLaps({ grandPrix }, { laps }))),
  });

async function counts(server, nonce = 0) {
  const reply = await fetch(
    `${server.url}/api/cubes/laps/query?measures=lap_count&by=grand_prix&subtotals=true&limit=${10 + nonce}`,
  );
  return reply.ok ? (await reply.json()).data.map((row) => row.lap_count).join() : reply.status;
}

onBothDatabases('a running server', (database) => {
  test.each(['memory', 'database'])(
    'on the %s engine follows loads, with no failed, mixed or stale answer',
    async (engine) => {
      const db = newDb(database);
      await load({ db, paths: [twoRacesOf(1)] });
      const server = await serve({ db, engine, host: '127.0.0.1', port: 0 });
      const seen = new Set();
      let isLoading = true;
      const asking = (async () => {
        for (let nonce = 0; isLoading && nonce < 50_000; nonce++, await sleep(5))
          seen.add(await counts(server, nonce));
      })();
      try {
        for (const laps of [2, 3, 4]) {
          expect(
            (
              await f1dw([
                'etl',
                twoRacesOf(laps),
                '--db',
                db,
                ...(laps === 3 ? ['--rebuild'] : []),
              ])
            ).code,
          ).toBe(0);
          expect(await counts(server)).toBe(`${2 * laps},${2 * laps},${4 * laps}`);
        }
      } finally {
        isLoading = false;
        await asking.finally(() => server.close());
      }
      expect(['2,2,4', '4,4,8', '6,6,12', '8,8,16']).toEqual(expect.arrayContaining([...seen]));
    },
  );
});

describeMysql('an outage of the database', () => {
  test('gets 503 on its engine, while the memory engine answers on, and both recover', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    const db = newDb('mysql');
    await load({ db, paths: [twoRacesOf(1)] });
    const relay = await startRelay(db);
    const servers = await Promise.all(
      ['memory', 'database'].map((engine) =>
        serve({ db: relay.url, engine, host: '127.0.0.1', port: 0 }),
      ),
    );
    const health = (server) =>
      fetch(`${server.url}/health`).then(
        async (reply) => (await reply.json()).status ?? reply.status,
      );
    const state = () =>
      Promise.all([...servers.map((server) => counts(server)), ...servers.map(health)]);
    expect(await state()).toEqual(['2,2,4', '2,2,4', 'ok', 'ok']);

    relay.cut();
    await load({ db, paths: [twoRacesOf(2)] });
    expect(await state()).toEqual(['2,2,4', 503, 'degraded', 503]);

    relay.isUp = true;
    await expect.poll(state, { timeout: 20_000 }).toEqual(['4,4,8', '4,4,8', 'ok', 'ok']);
    await Promise.all(servers.map((server) => server.close()));
    relay.close();
  });
});

describe('f1dw serve', () => {
  test('builds the demo if asked, and ends cleanly', async () => {
    const server = await startServer([F1DW, 'serve', '--build', '--port', '0'], {
      cwd: newFolder(),
    });
    const status = await (await fetch(`${server.url}/api/status`)).json();
    expect([await server.stop(), status.is_demo, server.url]).toEqual([
      0,
      true,
      expect.stringContaining('127.0.0.1'),
    ]);
  });

  test('will not face other machines without a token', async () => {
    expect(await f1dw(['serve', '--host', '0.0.0.0'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/F1DW_TOKEN.*--no-auth/),
    });
  });
});
