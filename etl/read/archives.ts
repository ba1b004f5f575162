import { join } from 'node:path';
import { compareText } from '../../common/text.ts';
import { isZip, unzip } from '../../common/zip.ts';
import { checkSize, refuse } from './limits.ts';
import { firstBytes } from './decode.ts';
import { memoryFile, sha256Of, type InputFile } from './input-file.ts';

/** The files with their hashes, each zip replaced by what is in it, as if it were a folder. */
export async function openArchives(
  hashes: ReadonlyMap<InputFile, string>,
): Promise<Map<InputFile, string>> {
  const opened = new Map<InputFile, string>();
  for (const [file, hash] of hashes) {
    if (!isZip(await firstBytes(file))) {
      opened.set(file, hash);
      continue;
    }
    const chunks: Buffer[] = [];
    for await (const chunk of file.chunks()) chunks.push(chunk);
    const entries = unzip(file.path, Buffer.concat(chunks), (bytes) =>
      checkSize(file.path, bytes, file.sizeBytes),
    );
    if (entries.has('xl/workbook.xml'))
      refuse(file.path, null, 'this is an Excel workbook. Save it as CSV.');
    for (const [name, bytes] of [...entries].sort(([a], [b]) => compareText(a, b))) {
      const entry = {
        ...memoryFile(join(file.path, name), bytes),
        absolutePath: join(file.absolutePath, name),
        depth: name.split('/').length - 1,
      };
      opened.set(entry, await sha256Of(entry));
    }
  }
  return opened;
}
