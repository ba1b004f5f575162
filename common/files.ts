import { randomUUID } from 'node:crypto';
import { chmod, chown, mkdir, mkdtemp, rename, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from './errors.ts';

/** Renames over an existing file. Windows refuses while a reader has it open, so wait a little. */
export async function replaceFile(from: string, to: string): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isHeld = process.platform === 'win32' && /EPERM|EBUSY|EACCES/.test(codeOf(error) ?? '');
      if (!isHeld || attempt === 100) throw error;
      await sleep(100);
    }
  }
}

/** Gives a file the mode and owner of the one that it is to replace, as far as this user may. */
export async function keepAccess(path: string, original: string): Promise<void> {
  const before = await stat(original).catch(() => null);
  if (!before) return;
  // Only root can give a file away, but its owner can choose among their own groups.
  await chown(path, before.uid, before.gid)
    .catch(() => chown(path, -1, before.gid))
    .catch(() => {});
  // Some file systems have no modes.
  await chmod(path, before.mode & 0o777).catch(() => {});
}

/** Has `write` fill a hidden file, which then takes the place of `path`: whole, or not at all. */
export async function createWhole<Result>(
  path: string,
  write: (partial: string) => Promise<Result>,
): Promise<Result> {
  const partial = join(dirname(path), `.${basename(path)}.${randomUUID().slice(0, 8)}.partial`);
  await mkdir(dirname(path), { recursive: true });
  try {
    const result = await write(partial);
    await keepAccess(partial, path);
    await replaceFile(partial, path);
    return result;
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}

export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return createWhole(path, (partial) => writeFile(partial, content));
}

/** Gives `work` the path of a file that nobody else can read, and that is gone afterwards. */
export async function withScratchFile<Result>(
  work: (file: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'f1dw-'));
  try {
    return await work(join(folder, 'file'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
