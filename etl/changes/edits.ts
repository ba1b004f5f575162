// A file that is still there and has changed gives what a fresh load would. A file that is gone leaves its sessions.
import { sep } from 'node:path';
import { groupBy } from '../../common/collections.ts';
import type { Fact } from '../../schema/fact.ts';
import { LOADED_FACTS } from '../../schema/lifetimes.ts';
import { loadSession } from '../../schema/tables/load-log.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { loggedPathsOf, type InputFile } from '../read/input-file.ts';

/** A session's stored rows of one fact. */
export interface StoredRows {
  fact: Fact;
  sessionKey: number;
  /** The files that they came from. */
  paths: string[];
}

export interface Edits {
  /** The files that an earlier load read with other bytes, and those that a zip or a workbook has lost. */
  paths: ReadonlySet<string>;
  /** Those of them that were lost. */
  lost: ReadonlySet<string>;
  /** The rows all of whose files this load reads again. */
  reread: StoredRows[];
  /** Those of them that an edit bears on. They count as not stored, and go unless the load has them anew. */
  superseded: StoredRows[];
  /** The rows that come from an edited file, and also from one that this load does not have. */
  shared: StoredRows[];
}

export const NO_EDITS: Edits = {
  paths: new Set(),
  lost: new Set(),
  reread: [],
  superseded: [],
  shared: [],
};

/** The hashes of each path when it was last read. A recording has one for each table that is made of it. */
async function lastHashes(db: Reader): Promise<Map<string, string[]>> {
  const rows = await db.query<{ path: string; sha256: string; load_id: number }>(
    'SELECT path, sha256, MAX(load_id) AS load_id FROM load_file GROUP BY path, sha256 ORDER BY 3 DESC',
  );
  return new Map(
    [...groupBy(rows, ({ path }) => path)].map(([path, own]) => [
      path,
      own.filter(({ load_id }) => load_id === own[0].load_id).map(({ sha256 }) => sha256),
    ]),
  );
}

async function storedRows(db: Reader): Promise<StoredRows[]> {
  return (await readTable(db, loadSession)).flatMap(({ fact_table, session_key, paths }) => {
    const fact = LOADED_FACTS.find(({ name }) => name === fact_table);
    // A long list is cut off within its last path.
    const whole = paths.split('\n').filter((path) => !path.endsWith('…'));
    return fact && whole.length > 0 ? { fact, sessionKey: session_key, paths: whole } : [];
  });
}

/** `hashes` are of all the load's files, `selected` are those that it reads, and `found` has the zips unopened. */
export async function findEdits(
  db: Reader,
  found: readonly InputFile[],
  hashes: ReadonlyMap<InputFile, string>,
  selected: readonly InputFile[],
): Promise<Edits> {
  const before = await lastHashes(db);
  const isEdited = (file: InputFile): boolean =>
    before.get(loggedPathsOf(file)[0] ?? '')?.includes(hashes.get(file) ?? '') === false;
  const present = new Set([...hashes.keys()].flatMap(loggedPathsOf));
  const containers = found.filter((file) => !hashes.has(file));
  const lost = new Set(
    [...before.keys()].filter(
      (path) =>
        !present.has(path) &&
        containers.some(({ absolutePath }) => path.startsWith(absolutePath + sep)),
    ),
  );
  const paths = new Set([...selected.filter(isEdited).flatMap(loggedPathsOf), ...lost]);
  if (paths.size === 0) return NO_EDITS;

  const read = new Set([...selected.flatMap(loggedPathsOf), ...lost]);
  const stored = await storedRows(db);
  const isReread = (rows: StoredRows): boolean => rows.paths.every((path) => read.has(path));
  const hasEdit = (rows: StoredRows): boolean => rows.paths.some((path) => paths.has(path));
  const reread = stored.filter(isReread);
  return {
    paths,
    lost,
    reread,
    // A dump's lists also rest on its tables of races and drivers, which are none of their paths.
    superseded: reread.filter((rows) => hasEdit(rows) || rows.fact.family === 'official'),
    shared: stored.filter((rows) => hasEdit(rows) && !isReread(rows)),
  };
}
