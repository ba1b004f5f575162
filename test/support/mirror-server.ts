import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Serves `files` on loopback. `misbehave` may answer a request itself, and then returns true. */
export async function startMirror(files, misbehave = () => false) {
  const requests = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.slice(1)).replace('?', '@');
    const attempt = requests.filter((earlier) => earlier.path === path).length + 1;
    requests.push({ path, atMs: Date.now(), headers: request.headers });
    if (misbehave({ path, attempt, response })) return;
    response.writeHead(path in files ? 200 : 404).end(files[path]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}
