// Runs simulations in worker threads, so that they hold up neither another question nor a live lap.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Piscina } from 'piscina';
import type { Jobs } from '../analysis/jobs.ts';
import { BusyError } from './query/errors.ts';

export const SIMULATION_LIMITS = { atOnce: 2, waiting: 16 };

/** A thread keeps its compiled code, and so its speed, for this long after its last job. */
const IDLE_MS = 600_000;

let starting: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  // By the package's name, as the command line's bundle lies in another folder than this file.
  const root = dirname(createRequire(import.meta.url).resolve('f1-warehouse/package.json'));
  return new Piscina({
    filename: join(root, 'dist', 'analysis', 'jobs.js'),
    minThreads: 0,
    maxThreads: SIMULATION_LIMITS.atOnce,
    idleTimeout: IDLE_MS,
    // A program's own flags, such as --input-type, may not suit a worker.
    execArgv: [],
  });
}

export async function simulated<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
): Promise<ReturnType<Jobs[Name]>> {
  const pool = await (starting ??= startPool());
  if (pool.queueSize >= SIMULATION_LIMITS.waiting) throw new BusyError();
  return (await pool.run({ name, input })) as ReturnType<Jobs[Name]>;
}
