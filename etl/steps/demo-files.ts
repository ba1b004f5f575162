import { join } from 'node:path';
import { memoryFile, type InputFile } from '../read/input-file.ts';
import { generateSeasons } from '../../demo/generate.ts';

/** The demo as files that never touch the disk, and go through the same readers as any others. */
export function demoFiles(): InputFile[] {
  return [...generateSeasons({ isWhole: true })].map(([path, text]) =>
    memoryFile(join('demo', path), Buffer.from(text)),
  );
}
