import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { UserError } from '../common/errors.ts';
import type { LoadRecord } from '../warehouse/state.ts';
import { findFiles, sha256Of, type InputFile } from './read/input-file.ts';
import type { LoadOptions } from './options.ts';

const DEFAULT_FOLDER = 'data';

/** Raise this when a change to the readers or the rules gives other rows for the same files. */
const RULES_VERSION = 3;

/** The files of a load, before they are read. */
export interface FoundInput {
  paths: readonly string[];
  hashes: Map<InputFile, string>;
  /** Files that were passed over by their names. */
  skipped: string[];
  inputHash: string;
  isDemo: boolean;
}

export async function findInput({
  paths = [],
  season,
  grandPrix,
  session,
  dateOrder,
  keepRicher = false,
}: LoadOptions): Promise<FoundInput> {
  // A fetch that failed leaves data/ with nothing but its cache.
  const hasData = (): boolean =>
    existsSync(DEFAULT_FOLDER) && readdirSync(DEFAULT_FOLDER).some((name) => !name.startsWith('.'));
  const isDemo = paths.length === 0 && !hasData();
  if (paths.length === 0) paths = [DEFAULT_FOLDER];
  const { files, skipped } = isDemo
    ? { files: (await import('./demo/files.ts')).demoFiles(), skipped: [] }
    : await findFiles(paths);

  const hashes = new Map<InputFile, string>();
  for (const file of files) hashes.set(file, await sha256Of(file));
  const identity = [
    RULES_VERSION,
    season,
    grandPrix,
    session,
    dateOrder,
    keepRicher,
    [...hashes].map(([file, hash]) => [file.absolutePath, hash]),
  ];
  return {
    paths,
    hashes,
    skipped,
    isDemo,
    inputHash: createHash('sha256').update(JSON.stringify(identity)).digest('hex'),
  };
}

export function keepDemoOut(found: FoundInput, last: LoadRecord | undefined, label: string): void {
  if (!found.isDemo || !last || last.is_demo) return;
  throw new UserError(
    `There is nothing to load: no path was given, and there is no ${DEFAULT_FOLDER}/ folder. ${label} holds real data, so the demo stays out. Name a file or a folder.`,
  );
}
