import type { AddressInfo } from 'node:net';
import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { openCubes, type Cubes, type OpenOptions } from '../cube/open.ts';
import { createApp } from './app.ts';
import { checkExposure, type ServerSettings } from './settings.ts';

export interface ServeOptions extends OpenOptions, ServerSettings {
  host: string;
  port: number;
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
}

export async function serve({ host, port, ...options }: ServeOptions): Promise<Server> {
  checkExposure(host, options);
  // The dashboard's first question is about the laps.
  const cubes = await openCubes(options, ['laps']);
  if (options.engine !== 'database') await warmUp(cubes);
  const app = await createApp(cubes, options);
  app.addHook('onClose', () => cubes.close());
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const reason = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new UserError(
      `Cannot listen on ${host}:${port}: ${reason}. Choose another with --port or --host.`,
    );
  }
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
