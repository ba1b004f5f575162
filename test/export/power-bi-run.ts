// Runs `f1dw export powerbi`, and reads what it wrote.
import { expect } from 'vitest';
import { f1dw, newFolder } from '../support/index.ts';
import { readFiles } from './power-bi-files.ts';

export const exportTo = (out, args = [], env = {}) =>
  f1dw(['export', 'powerbi', '--out', out, ...args], { env });

export async function exported(args, env) {
  const out = newFolder();
  const { code, stderr } = await exportTo(out, args, env);
  expect(code, stderr).toBe(0);
  return readFiles(out);
}

/** A project from each source. */
export const exportedProjects = async () => ({
  mysql: await exported(),
  parquet: await exported(['--source', 'parquet', '--tables', 'C:\\F1 data\\lake\\']),
});
