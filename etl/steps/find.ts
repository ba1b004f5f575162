import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { UserError } from '../../common/errors.ts';
import { isBlank, type LoadRecord } from '../../warehouse/state.ts';
import type { KnownFiles } from '../changes/known.ts';
import { findFiles, sha256Of, type InputFile } from '../read/input-file.ts';
import type { LoadOptions } from '../options.ts';

const DEFAULT_FOLDER = 'data';

/** Raise this when a change to the readers or the rules gives other rows for the same files. */
const RULES_VERSION = 6;

/** The files of a load, before they are read. */
export interface FoundInput {
  paths: readonly string[];
  hashes: Map<InputFile, string>;
  /** Files that were passed over by their names. */
  skipped: string[];
  /** The rules and options that bear on what its rows become. */
  settings: string;
  inputHash: string;
  isDemo: boolean;
  /** Whether it is a session that is being followed, and not files. */
  isLive?: boolean;
}

/** A file whose size and times are as `known` has them is not hashed again. */
export async function findInput(options: LoadOptions, known: KnownFiles): Promise<FoundInput> {
  const { season, grandPrix, session, driver, lap, dateOrder, keepRicher, traces } = options;
  // A fetch that failed leaves data/ with nothing but its cache.
  const hasData = (): boolean =>
    existsSync(DEFAULT_FOLDER) && readdirSync(DEFAULT_FOLDER).some((name) => !name.startsWith('.'));
  const isDemo = !options.paths?.length && !hasData();
  const paths = options.paths?.length ? options.paths : [DEFAULT_FOLDER];
  const { files, skipped } = isDemo
    ? { files: (await import('./demo-files.ts')).demoFiles(), skipped: [] }
    : findFiles(paths);

  const hashes = new Map<InputFile, string>();
  for (const file of files) {
    const record = known.get(file.absolutePath);
    hashes.set(
      file,
      file.stamp !== null && record?.stamp === file.stamp ? record.sha256 : sha256Of(file),
    );
  }
  const settings = JSON.stringify([
    RULES_VERSION,
    season,
    grandPrix,
    session,
    dateOrder,
    driver,
    lap,
  ]);
  const identity = [
    settings,
    keepRicher,
    traces ?? 'best',
    [...hashes].map(([file, hash]) => [file.absolutePath, hash]),
  ];
  return {
    paths,
    hashes,
    skipped,
    isDemo,
    settings,
    inputHash: createHash('sha256').update(JSON.stringify(identity)).digest('hex'),
  };
}

export function keepDemoOut(found: FoundInput, last: LoadRecord | undefined, label: string): void {
  if (!found.isDemo || !last || last.is_demo || isBlank(last)) return;
  throw new UserError(
    `There is nothing to load: no path was given, and there is no ${DEFAULT_FOLDER}/ folder. ${label} holds real data, so the demo stays out. Name a file or a folder.`,
  );
}
