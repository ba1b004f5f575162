import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { compareText } from '../../common/text.ts';
import { isZip, unzip } from '../../common/zip.ts';
import { firstBytes } from './decode.ts';
import { memoryFile, sha256Of, type InputFile } from './input-file.ts';
import { checkSize } from './limits.ts';

type Hashed = [file: InputFile, sha256: string];

/** `name` may have folders. The container's own name tells of its files as a folder's does. */
function within(container: InputFile, name: string, bytes: Buffer): InputFile {
  return {
    ...memoryFile(join(container.path, name), bytes),
    absolutePath: join(container.absolutePath, name),
    depth: name.split('/').length - 1,
  };
}

async function sheetFiles([file, hash]: Hashed, entries: Map<string, Buffer>): Promise<Hashed[]> {
  const { sheetsOf } = await import('./workbook.ts');
  return (await sheetsOf(file.path, entries)).map(([name, table]) => [
    {
      ...within(file, name.replace(/[/\\]|^\.+$/g, '_'), Buffer.alloc(0)),
      depth: file.depth + 1,
      table,
    },
    createHash('sha256').update(`${hash} ${name}`).digest('hex'),
  ]);
}

/** A workbook within a zip is opened too. A zip within a zip is not, so that nothing inflates without end. */
async function contentsOf(hashed: Hashed, isInZip: boolean): Promise<Hashed[]> {
  const [file] = hashed;
  if (!isZip(firstBytes(file)) || (isInZip && !/\.xls[xm]$/i.test(file.path))) return [hashed];
  const entries = unzip(file.path, Buffer.concat([...file.chunks()]), (bytes) =>
    checkSize(file.path, bytes, file.sizeBytes),
  );
  if (entries.has('xl/workbook.xml')) return sheetFiles(hashed, entries);
  if (isInZip) return [hashed];
  const contents: Hashed[] = [];
  for (const [name, bytes] of [...entries].sort(([a], [b]) => compareText(a, b))) {
    const entry = within(file, name, bytes);
    contents.push(...(await contentsOf([entry, sha256Of(entry)], true)));
  }
  return contents;
}

/** The files with their hashes, each zip and each workbook replaced by what is in it, as if it were a folder. */
export async function openArchives(
  hashes: ReadonlyMap<InputFile, string>,
  isPlain: (file: InputFile, sha256: string) => boolean,
): Promise<Map<InputFile, string>> {
  const opened: Hashed[][] = [];
  for (const hashed of hashes)
    opened.push(isPlain(...hashed) ? [hashed] : await contentsOf(hashed, false));
  return new Map(opened.flat());
}
