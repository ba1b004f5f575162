// Loopback proxies. Whatever they are asked for, they lead only to the test's own server.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';

/** For this test, these are the only proxy variables. */
export function setProxyVariables(variables) {
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of Object.keys(process.env).filter((one) => /_proxy$/i.test(one)))
    vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

function joinTo(url, client) {
  const server = connect(Number(new URL(url).port), '127.0.0.1');
  for (const socket of [client, server]) socket.on('error', () => {});
  client.pipe(server).pipe(client);
}

async function hostOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** Notes each tunnel's login, and the method of its first request. */
export async function startHttpProxy(url) {
  const tunnels = [];
  const server = createHttpServer().on('connect', ({ headers }, client) => {
    const basic = headers['proxy-authorization']?.replace('Basic ', '');
    client.once('data', (bytes) =>
      tunnels.push({ method: String(bytes).split(' ')[0], login: basic && atob(basic) }),
    );
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    joinTo(url, client);
  });
  return { tunnels, host: await hostOf(server) };
}

/** Speaks SOCKS 5 without a login, and hangs up on anything else. */
export async function startSocksProxy(url) {
  const proxy = { connections: 0 };
  const server = createServer((client) => {
    proxy.connections++;
    client.once('data', ([version]) => {
      if (version !== 5) return client.destroy();
      client.write(Buffer.of(5, 0));
      client.once('data', () => {
        client.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
        joinTo(url, client);
      });
    });
  });
  return Object.assign(proxy, { host: await hostOf(server) });
}
