import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { compareText } from '../../common/text.ts';
import { checkSize } from './limits.ts';

export interface InputFile {
  /** As the user would write it; for messages. */
  path: string;
  absolutePath: string;
  sizeBytes: number;
  /** Whether the user named it, rather than its folder. Then it may not be skipped. */
  isNamed: boolean;
  /** How many folders lie between it and the one that the user named. */
  depth: number;
  /** Its bytes as they are stored. */
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

const CHUNK_BYTES = 256 * 1024;

/** In a folder, other files are skipped unread. */
const TABLE_NAME = /\.(csv|tsv|tab|txt|dat|jsonl?|ndjson|parquet|pq|gz|zip)$|^[^.]*$/i;

function cannotRead(path: string, error: unknown): UserError {
  const reason = codeOf(error) === 'ENOENT' ? 'there is no such file or folder' : messageOf(error);
  return new UserError(`Cannot read ${path}: ${reason}. Check the path and its permissions.`);
}

function diskFile(path: string, sizeBytes: number, level: number): InputFile {
  checkSize(path, sizeBytes, sizeBytes);
  return {
    path,
    absolutePath: resolve(path),
    sizeBytes,
    isNamed: level === 0,
    depth: Math.max(0, level - 1),
    async *chunks() {
      try {
        yield* createReadStream(path, { highWaterMark: CHUNK_BYTES });
      } catch (error) {
        throw cannotRead(path, error);
      }
    },
  };
}

export function memoryFile(path: string, bytes: Buffer): InputFile {
  return {
    path,
    absolutePath: path,
    sizeBytes: bytes.length,
    isNamed: false,
    depth: 0,
    *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
        yield bytes.subarray(at, at + CHUNK_BYTES);
    },
  };
}

/** The files at and under `paths`, each once. Hidden entries, such as the fetch cache, are left out. */
export async function findFiles(
  paths: readonly string[],
): Promise<{ files: InputFile[]; skipped: string[] }> {
  const files: InputFile[] = [];
  const skipped: string[] = [];
  const seen = new Set<string>();

  async function visit(path: string, level: number, name = ''): Promise<void> {
    try {
      const [real, info] = await Promise.all([realpath(path), stat(path)]);
      if (seen.has(real)) return;
      seen.add(real);
      if (info.isDirectory()) {
        for (const entry of (await readdir(path)).sort(compareText)) {
          if (!/^(\.|~\$|node_modules$|__MACOSX$)/.test(entry))
            await visit(join(path, entry), level + 1, entry);
        }
      } else if (info.isFile() && TABLE_NAME.test(name))
        files.push(diskFile(path, info.size, level));
      else if (level === 0) throw new Error('it is neither a file nor a folder');
      else skipped.push(path);
    } catch (error) {
      throw error instanceof UserError ? error : cannotRead(path, error);
    }
  }

  for (const path of paths) await visit(path, 0);
  return { files, skipped };
}

export async function sha256Of(file: InputFile): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of file.chunks()) hash.update(chunk);
  return hash.digest('hex');
}
