import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback relay to the test's own MySQL server, which can be cut to stage an outage. */
export async function startRelay(url) {
  const target = new URL(url);
  const sockets = new Set();
  const relay = {
    isUp: true,
    /** Cuts the line when the client sends this. */
    cutAt: null,
    cut() {
      relay.isUp = false;
      for (const socket of sockets) socket.destroy();
    },
    close() {
      relay.cut();
      server.close();
    },
  };
  const server = createServer((client) => {
    if (!relay.isUp) return client.destroy();
    const upstream = connect(Number(target.port), target.hostname);
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket
        .on('error', () => {})
        .on('close', () => [client, upstream].forEach((end) => end.destroy()));
    }
    client.on('data', (bytes) =>
      relay.cutAt && bytes.includes(relay.cutAt) ? relay.cut() : upstream.write(bytes),
    );
    upstream.pipe(client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(relay, { url: url.replace(`:${target.port}`, `:${server.address().port}`) });
}
