// The first step of a load: its files, their hashes, and which of them must be read.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isKnown } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { findLastLoad, takesDemo, type LoadRecord } from '../../warehouse/state.ts';
import type { Warehouse } from '../../warehouse/warehouse.ts';
import { readKnownFiles, readStoredFacts, type KnownFiles } from '../changes/known.ts';
import { FileSelection } from '../changes/selection.ts';
import { looksLikeTable } from '../facts/layouts.ts';
import type { LoadOptions } from '../options.ts';
import { findFiles, memoryFile, sha256Of, type InputFile } from '../read/input-file.ts';
import { checkSize, isLarge, LARGE_SAMPLES_BYTES } from '../read/limits.ts';
import { openFiles } from './open-files.ts';

const DEFAULT_FOLDER = 'data';

/** Raise this when a new layout, or a change to the readers or the rules, gives other rows for the same files. */
const RULES_VERSION = 10;

/** The files of a load, before they are read. */
export interface FoundInput {
  paths: readonly string[];
  hashes: Map<InputFile, string>;
  /** The files that neither their names nor their first bytes show to be tables. */
  skipped: InputFile[];
  /** The rules and options that bear on what its rows become. */
  settings: string;
  /** Of the settings and all files together. */
  inputHash: string;
  isDemo: boolean;
  /** Whether it is a session that is being followed, and not files. */
  isLive?: boolean;
  /** The warehouse's last load when the files were found. */
  last: LoadRecord | undefined;
  /** What the warehouse then knew of files. */
  known: KnownFiles;
}

export interface LoadRequest {
  warehouse: Warehouse;
  options: LoadOptions;
  found: FoundInput;
}

/** Whether there is nothing to load but the demo. A fetch that failed leaves data/ with only its cache. */
export function meansDemo({ paths }: LoadOptions): boolean {
  if (paths?.length) return false;
  return (
    !existsSync(DEFAULT_FOLDER) || readdirSync(DEFAULT_FOLDER).every((name) => name.startsWith('.'))
  );
}

/** The demo as files that never touch the disk, and go through the same readers as any others. */
async function demoFiles(): Promise<InputFile[]> {
  const { generateSeasons } = await import('../../demo/generate.ts');
  return [...generateSeasons({ isWhole: true })].map(([path, text]) =>
    memoryFile(join('demo', path), Buffer.from(text)),
  );
}

/** A file whose size and times are as the warehouse knows them is not hashed again. */
function hashOf(file: InputFile, known: KnownFiles): string {
  const record = known.get(file.absolutePath);
  return file.stamp !== null && record?.stamp === file.stamp ? record.sha256 : sha256Of(file);
}

async function tablesAt(
  paths: readonly string[],
): Promise<{ files: InputFile[]; skipped: InputFile[] }> {
  const { files, others } = findFiles(paths);
  const skipped: InputFile[] = [];
  for (const file of others)
    ((await looksLikeTable(file).catch(() => false)) ? files : skipped).push(file);
  for (const { path, sizeBytes } of files) checkSize(path, sizeBytes, sizeBytes);
  return { files, skipped };
}

export async function find(warehouse: Warehouse, options: LoadOptions): Promise<FoundInput> {
  const {
    season,
    grandPrix,
    session,
    driver,
    lap,
    dateOrder,
    keepRicher,
    traces = 'best',
  } = options;
  const last = await findLastLoad(warehouse);
  const known: KnownFiles =
    last && !options.rebuild ? await warehouse.read(readKnownFiles) : new Map();
  const isDemo = meansDemo(options);
  const paths = options.paths?.length ? options.paths : [DEFAULT_FOLDER];
  const { files, skipped } = isDemo
    ? { files: await demoFiles(), skipped: [] }
    : await tablesAt(paths);
  const hashes = new Map(files.map((file) => [file, hashOf(file, known)]));

  const settings = JSON.stringify([
    RULES_VERSION,
    season,
    grandPrix,
    session,
    dateOrder,
    driver,
    lap,
  ]);
  const hashesByPath = [...hashes].map(([file, hash]) => [file.absolutePath, hash]);
  const identity = JSON.stringify([settings, keepRicher, traces, hashesByPath]);
  const inputHash = createHash('sha256').update(identity).digest('hex');
  const found = { paths, hashes, skipped, settings, inputHash, isDemo, last, known };
  keepDemoOut(found, last, warehouse.label);
  return found;
}

/** Whether the input is that of the last load, so that nothing need be read. */
export function isAsLastLoaded({ found: { last, inputHash }, options }: LoadRequest): boolean {
  const mustRead = options.rebuild || options.dryRun || (options.strict && last?.faults);
  return last?.input_hash === inputHash && !mustRead;
}

export function keepDemoOut(found: FoundInput, last: LoadRecord | undefined, label: string): void {
  if (!found.isDemo || !last || takesDemo(last)) return;
  throw new UserError(
    `There is nothing to load: no path was given, and there is no ${DEFAULT_FOLDER}/ folder. ${label} holds real data, so the demo stays out. Name a file or a folder.`,
  );
}

/** Opens zips and recordings, and leaves out the files that would only give what is stored. */
export async function selectFiles({
  warehouse,
  options,
  found,
}: LoadRequest): Promise<FileSelection> {
  const { season, grandPrix, session, driver, lap, dryRun, strict = false } = options;
  const hashes = await openFiles(found.hashes, found.known, options.traces);
  // Flags name the session of files that do not name their own. Only reading them all shows which those are.
  const hasFlags = [season, grandPrix, session, driver, lap].some(isKnown);
  const before =
    found.known.size > 0 && !dryRun && !hasFlags
      ? { files: found.known, stored: await warehouse.read(readStoredFacts), isStrict: strict }
      : undefined;
  return FileSelection.of(
    hashes,
    found.settings,
    isLarge(hashes.keys(), options.largeBytes ?? LARGE_SAMPLES_BYTES),
    before,
  );
}
