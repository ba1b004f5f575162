import { Client } from 'undici';
import { startServer } from '../test/support/servers.js';
import { F1DW } from './harness.js';

/** `f1dw serve` in a process of its own, and a kept-alive connection to it. */
export async function serveAndConnect(db, engine = 'memory') {
  const server = await startServer([
    F1DW,
    'serve',
    '--db',
    db,
    '--engine',
    engine,
    '--port',
    '0',
    '--timeout',
    '300',
  ]);
  const client = new Client(server.url);
  let asked = 0;
  async function get(path) {
    const { statusCode, body } = await client.request({ method: 'GET', path });
    const text = await body.text();
    if (statusCode !== 200) throw new Error(text);
    return text;
  }
  return {
    ...server,
    connect: async () => (await client.request({ method: 'GET', path: '/health' })).body.text(),
    get,
    /** A limit of its own makes each question new to the cache. */
    askAfresh: (query) => get(`/api/cubes/laps/query?${query}&limit=${10_000 + asked++}`),
    async stop() {
      await client.close();
      await server.stop();
    },
  };
}
