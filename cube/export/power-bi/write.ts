// Writes a project, in place of an earlier export only if nobody has edited that.
import { createHash } from 'node:crypto';
import { lstat, mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf, messageOf, UserError } from '../../../common/errors.ts';
import { keepAccess } from '../../../common/files.ts';
import { counted } from '../../../common/text.ts';
import type { Source } from './power-query.ts';
import { PROJECT_ENTRIES, PROJECT_FILE, projectFiles } from './project.ts';

/** A line for each file that the last export wrote. */
const CHECKSUMS = '.f1dw-powerbi.sha256';

/** Power BI writes these on opening a project. They hold none of the user's work. */
const CACHE = /\/\.pbi\/(cache\.abf|localSettings\.json|editorSettings\.json)$/;

/** Git may change line ends on Windows, which is no edit. */
const checksumLine = (path: string, text: string): string =>
  `${createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex')}  ${path}`;

function nullIfMissing(error: unknown): null {
  if (codeOf(error) !== 'ENOENT') throw error;
  return null;
}

/** The files at or under `path` that were changed or added. */
async function editedFiles(out: string, path: string, written: Set<string>): Promise<string[]> {
  const entry = await lstat(join(out, path)).catch(nullIfMissing);
  if (!entry || CACHE.test(path)) return [];
  if (entry.isDirectory()) {
    const names = await readdir(join(out, path));
    const edited = names.map((name) => editedFiles(out, `${path}/${name}`, written));
    return (await Promise.all(edited)).flat();
  }
  const isAsWritten =
    entry.isFile() && written.has(checksumLine(path, await readFile(join(out, path), 'utf8')));
  return isAsWritten ? [] : [path];
}

async function requireUnedited(out: string): Promise<void> {
  const checksums = await readFile(join(out, CHECKSUMS), 'utf8').catch(nullIfMissing);
  const written = new Set(checksums?.split(/\r?\n/));
  const edited = (
    await Promise.all(PROJECT_ENTRIES.map((entry) => editedFiles(out, entry, written)))
  ).flat();
  if (edited.length > 0)
    throw new UserError(
      `The project in ${out} has ${counted(edited.length, 'file')} that f1dw did not write or that changed since, such as ${edited[0]}. Name another folder with --out, or add --force to replace the project and lose those changes.`,
    );
}

/** Returns the path of the file to open. Other files in `out` are left alone. */
export async function writeProject(source: Source, out: string, force = false): Promise<string> {
  const files = projectFiles(source);
  const checksums = files.map(([path, text]) => `${checksumLine(path, text)}\n`).join('');
  let partial: string | undefined;
  try {
    await mkdir(out, { recursive: true });
    if (!force) await requireUnedited(out);
    partial = await mkdtemp(resolve(out, '.partial-'));
    for (const [path, text] of [...files, [CHECKSUMS, checksums] as const]) {
      await mkdir(dirname(join(partial, path)), { recursive: true });
      await writeFile(join(partial, path), text);
    }
    for (const name of [...PROJECT_ENTRIES, CHECKSUMS]) {
      await keepAccess(join(partial, name), join(out, name));
      // Moved aside whole, so that a file that Power BI holds open leaves no half-deleted folder.
      await rename(join(out, name), join(partial, `${name}.old`)).catch(nullIfMissing);
      await rename(join(partial, name), join(out, name));
    }
    return join(out, PROJECT_FILE);
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(
          `Cannot write the project to ${out}: ${messageOf(error)}. Name another folder with --out.`,
        );
  } finally {
    if (partial) await rm(partial, { recursive: true, force: true });
  }
}
