import { join } from 'node:path';
import { compareText } from '../../common/text.ts';
import { isZip, unzip } from '../../common/zip.ts';
import { firstBytes } from './decode.ts';
import { memoryFile, sha256Of, type InputFile } from './input-file.ts';
import { checkSize, refuse } from './limits.ts';

/** The files with their hashes, each zip replaced by what is in it, as if it were a folder. */
export function openArchives(
  hashes: ReadonlyMap<InputFile, string>,
  isPlain: (file: InputFile, sha256: string) => boolean,
): Map<InputFile, string> {
  const opened = new Map<InputFile, string>();
  for (const [file, hash] of hashes) {
    if (isPlain(file, hash) || !isZip(firstBytes(file))) {
      opened.set(file, hash);
      continue;
    }
    const entries = unzip(file.path, Buffer.concat([...file.chunks()]), (bytes) =>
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
      opened.set(entry, sha256Of(entry));
    }
  }
  return opened;
}
