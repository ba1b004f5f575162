import type { AddressInfo } from 'node:net';
import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { openCubes, type OpenOptions } from '../cube/open.ts';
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

export async function serve({ host, port, ...options }: ServeOptions): Promise<Server> {
  checkExposure(host, options);
  // The dashboard's first question is about the laps.
  const cubes = await openCubes(options, ['laps']);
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
