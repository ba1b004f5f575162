import { createHash } from 'node:crypto';
import {
  closeSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
  type Stats,
} from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { compareText, shorten } from '../../common/text.ts';
import { PATH_LENGTH } from '../../schema/tables/load-log.ts';
import type { IssueLog } from './issues.ts';
import type { TypedTable } from './typed-rows.ts';

export interface InputFile {
  /** The path as the user would write it, for messages. */
  path: string;
  absolutePath: string;
  sizeBytes: number;
  /** Changes whenever the file's bytes do. Null if a change cannot be told without reading them. */
  stamp: string | null;
  /** Whether the user named the file itself, not its folder. A named file may not be skipped. */
  isNamed: boolean;
  /** How many folders lie between it and the one that the user named. */
  depth: number;
  /** Its bytes as they are stored. */
  chunks(): Iterable<Buffer>;
  /** For a workbook's sheet, which has cells and no bytes. */
  table?: TypedTable;
  /** For a table that is derived from recordings, the absolute paths of the recordings. */
  madeFrom?: readonly string[];
  /** Builds a derived table. Must be called before `chunks`. */
  make?(log: IssueLog): Promise<void>;
}

const CHUNK_BYTES = 96 * 1024;

/** A file in a folder is read if its name matches this. Of any other, only the first bytes are looked at. */
const TABLE_NAME = /\.(csv|tsv|tab|txt|dat|jsonl?|ndjson|parquet|pq|gz|zip|xls[xm])$|^[^.]*$/i;

function cannotRead(path: string, error: unknown): UserError {
  const reason = codeOf(error) === 'ENOENT' ? 'there is no such file or folder' : messageOf(error);
  return new UserError(`Cannot read ${path}: ${reason}. Check the path and its permissions.`);
}

/**
 * Null for a file that was just written: it could change again within the same tick of the file
 * system's clock, which is two seconds on some disks.
 */
function stampOf({ size, ino, mtimeMs, ctimeMs }: Stats): string | null {
  const tickMs = mtimeMs % 1000 === 0 ? 2000 : 20;
  return Date.now() - Math.max(mtimeMs, ctimeMs) > tickMs
    ? [size, ino, mtimeMs, ctimeMs].join(' ')
    : null;
}

// Synchronous calls are several times quicker on thousands of small files, and a load has nothing
// else to do meanwhile.
function diskFile(path: string, info: Stats, level: number): InputFile {
  const sizeBytes = info.size;
  return {
    path,
    absolutePath: resolve(path),
    sizeBytes,
    stamp: stampOf(info),
    isNamed: level === 0,
    depth: Math.max(0, level - 1),
    *chunks() {
      let handle: number | undefined;
      try {
        handle = openSync(path, 'r');
        for (;;) {
          const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, Math.max(1024, sizeBytes)));
          const length = readSync(handle, chunk);
          if (length === 0) return;
          yield chunk.subarray(0, length);
        }
      } catch (error) {
        throw cannotRead(path, error);
      } finally {
        if (handle !== undefined) closeSync(handle);
      }
    },
  };
}

export function memoryFile(path: string, bytes: Buffer): InputFile {
  return {
    path,
    absolutePath: path,
    sizeBytes: bytes.length,
    stamp: null,
    isNamed: false,
    depth: 0,
    *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
        yield bytes.subarray(at, at + CHUNK_BYTES);
    },
  };
}

/** The files at and under `paths`, each once. Hidden entries, such as the fetch cache, are left out. */
export function findFiles(paths: readonly string[]): { files: InputFile[]; others: InputFile[] } {
  const files: InputFile[] = [];
  const others: InputFile[] = [];
  const seen = new Set<string>();

  /** `known` is the real path, given for an entry that is not a symbolic link. */
  function visit(path: string, level: number, name = '', known?: string): void {
    try {
      const real = known ?? realpathSync.native(path);
      const info = statSync(path);
      if (seen.has(real)) return;
      seen.add(real);
      if (info.isDirectory()) {
        for (const entry of readdirSync(path, { withFileTypes: true }).sort((a, b) =>
          compareText(a.name, b.name),
        )) {
          if (/^(\.|~\$|node_modules$|__MACOSX$)/.test(entry.name)) continue;
          visit(
            join(path, entry.name),
            level + 1,
            entry.name,
            entry.isSymbolicLink() ? undefined : real + sep + entry.name,
          );
        }
      } else if (info.isFile())
        (TABLE_NAME.test(name) ? files : others).push(diskFile(path, info, level));
      else if (level === 0) throw new Error('it is neither a file nor a folder');
    } catch (error) {
      throw error instanceof UserError ? error : cannotRead(path, error);
    }
  }

  for (const path of paths) visit(path, 0);
  return { files, others };
}

/** The paths under which the warehouse's log knows a file. */
export function loggedPathsOf(file: InputFile): string[] {
  return (file.madeFrom ?? [file.absolutePath]).map((path) => shorten(path, PATH_LENGTH));
}

export function sha256Of(file: InputFile): string {
  const hash = createHash('sha256');
  for (const chunk of file.chunks()) hash.update(chunk);
  return hash.digest('hex');
}
