// A loopback server that speaks SignalR Core as F1's is documented to, and misbehaves on request.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';

export const frame = (...records) =>
  records
    .map((record) => `${typeof record === 'string' ? record : JSON.stringify(record)}\x1e`)
    .join('');
export const feed = (message) => ({ type: 1, target: 'feed', arguments: message });

/**
 * Each script answers one attempt to connect. `{ negotiate, upgrade, handshake }` refuse at that
 * step; a function gets the connection once it has subscribed.
 */
export async function listenAsHub(...scripts) {
  const hub = { requests: [], subscriptions: [], attemptsMs: [] };
  const sockets = new WebSocketServer({ noServer: true });
  const current = () => scripts[hub.attemptsMs.length - 1] ?? { negotiate: 503 };
  const server = createServer((request, reply) => {
    hub.requests.push(request);
    if (request.method === 'OPTIONS') {
      hub.attemptsMs.push(performance.now());
      return reply.writeHead(405, { 'set-cookie': 'AWSALBCORS=sticky; Path=/; Secure' }).end();
    }
    const isRight =
      request.url === '/signalrcore/negotiate?negotiateVersion=1' &&
      request.headers.cookie === 'AWSALBCORS=sticky';
    const { negotiate = isRight ? 200 : 400, headers, body } = current();
    reply.writeHead(negotiate, headers).end(body ?? JSON.stringify({ connectionToken: 'a/b+c' }));
  });
  server.on('upgrade', (request, raw, head) => {
    hub.requests.push(request);
    const script = current();
    const isRight =
      request.url === '/signalrcore?id=a%2Fb%2Bc' && request.headers.cookie === 'AWSALBCORS=sticky';
    const status = isRight ? script.upgrade : 400;
    if (status) return raw.end(`HTTP/1.1 ${status} No\r\nconnection: close\r\n\r\n`);
    sockets.handleUpgrade(request, raw, head, (socket) => {
      socket.on('error', () => {});
      socket.on('message', (bytes) => {
        for (const text of String(bytes).split('\x1e').filter(Boolean)) {
          const { protocol, target, invocationId, arguments: given } = JSON.parse(text);
          if (protocol) socket.send(frame(script.handshake ? { error: script.handshake } : {}));
          if (target !== 'Subscribe') continue;
          hub.subscriptions.push(given[0]);
          script({
            socket,
            send: (...records) => new Promise((sent) => socket.send(frame(...records), sent)),
            reply: (result) => ({ type: 3, invocationId, result }),
          });
        }
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  hub.close = () => {
    for (const socket of sockets.clients) socket.terminate();
    server.closeAllConnections();
    server.close();
  };
  return Object.assign(hub, { url: `http://127.0.0.1:${server.address().port}/signalrcore` });
}
