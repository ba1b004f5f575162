// Every figure is a ratio of things run in turn, so that a busy machine slows both sides alike.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { median } from '../dist/common/statistics.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const F1DW = here('../dist/cli/f1dw.js');

export async function timed(work) {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

/** Runs each contender in turn, and gives the median of the milliseconds that each reports. */
export async function alternate(rounds, contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) times[name].push(await run(round));
  }
  return Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, median(ms)]));
}

/** Runs a whole Node process; its time, and its peak memory. */
export async function runProcess(...args) {
  const startMs = performance.now();
  const child = spawn(process.execPath, ['--require', here('peak-memory.cjs'), ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let stderr = '';
  child.stderr.on('data', (bytes) => (stderr += bytes));
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  return {
    ms: performance.now() - startMs,
    peakMb: Number(/peak kB (\d+)/.exec(stderr)[1]) / 1000,
  };
}

export const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

/** Prints a figure beside its goal, which is `{ atMost }`, `{ atLeast }` or none. */
export function report(what, value, { atMost, atLeast }, detail = '') {
  const goal = atMost !== undefined ? `≤ ${atMost}` : atLeast ? `≥ ${atLeast}` : '';
  const verdict = !goal ? '      ' : value > atMost || value < atLeast ? 'MISSES' : 'holds ';
  console.log(
    `${verdict}  ${what.padEnd(66)}${value.toFixed(value < 100 ? 2 : 0).padStart(7)}  ${goal.padEnd(7)} ${detail}`,
  );
}
