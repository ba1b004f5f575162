import type { Server as HttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { openCubes, type Cubes, type OpenOptions } from '../cube/open.ts';
import { readWeekends } from '../cube/weekends.ts';
import { createApp } from './app.ts';
import { checkExposure, type ServerSettings } from './settings.ts';

export interface ServeOptions extends OpenOptions, ServerSettings {
  host: string;
  port: number;
  /** Whether a session is being followed. Every cube in memory then adds to the time that a lap takes to show. */
  live?: boolean;
}

export interface Server {
  url: string;
  /** Lets the running requests finish, and then frees everything. */
  close(): Promise<void>;
}

/**
 * Runs a few queries, as the first ones take several times longer and no user should wait for that.
 */
async function warmUp(cubes: Cubes): Promise<void> {
  for (const by of [
    ['team'],
    ['season', 'driver'],
    ['circuit', 'tyre'],
    ['grand_prix'],
    ['lap_number'],
  ]) {
    for (const where of [[], ['session=race', 'lap_number<10'], ['season=2023'], ['tyre!=WET']])
      await cubes
        .query('laps', { by, where, measures: ['lap_count', 'pace', 'lap_time_max'], limit: 100 })
        .catch(() => {});
  }
  await cubes.ask(readWeekends).catch(() => {});
}

/** What the dashboard's first page begins with. These are in memory before the server listens. */
const FIRST_CUBES = ['laps', 'results', 'drives'];

/** The rest of that page, from the top. These are copied while the user turns to the browser. */
const NEXT_CUBES = ['race_laps', 'neutralisations', 'penalties', 'overtakes', 'stints'];

async function copyAhead(cubes: Cubes, server: HttpServer): Promise<void> {
  for (const cube of NEXT_CUBES)
    if (server.listening) await cubes.query(cube, { by: ['season'] }).catch(() => {});
}

export async function serve({ host, port, live, ...options }: ServeOptions): Promise<Server> {
  checkExposure(host, options);
  const cubes = await openCubes(options, FIRST_CUBES);
  const isInMemory = options.engine !== 'database';
  if (isInMemory) await warmUp(cubes);
  const app = await createApp(cubes, options);
  let copying = Promise.resolve();
  app.addHook('onClose', () => copying.then(() => cubes.close()));
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const reason = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new UserError(
      `Cannot listen on ${host}:${port}: ${reason}. Choose another with --port or --host.`,
    );
  }
  if (isInMemory && !live) copying = copyAhead(cubes, app.server);
  const address = app.server.address() as AddressInfo;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${address.port}`,
    async close() {
      // A connection that was busy when closing began would otherwise be kept alive for a minute.
      const sweeper = setInterval(() => app.server.closeIdleConnections(), 50);
      await app.close().finally(() => clearInterval(sweeper));
    },
  };
}
