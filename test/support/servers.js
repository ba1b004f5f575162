import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a Node program that prints its URL when it is ready. */
export async function startServer(args, options = {}) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (bytes) => {
        const found = /Serving on (http:\S+)\n/.exec((output += bytes));
        if (found) resolve(found[1]);
      });
    }
    exited.then(() => reject(new Error(`The server ended:\n${output}`)));
  });
  return {
    url,
    pid: child.pid,
    output: () => output,
    /** Resolves to its exit code. */
    async stop() {
      child.kill('SIGTERM');
      return (await exited)[0];
    },
  };
}
