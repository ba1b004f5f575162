import type * as Fflate from 'fflate';
import { messageOf, UserError } from './errors.ts';
import { onDemand } from './on-demand.ts';

const fflate = onDemand<typeof Fflate>('fflate');

export function isZip(firstBytes: Uint8Array): boolean {
  return Buffer.from(firstBytes.subarray(0, 4)).toString('latin1') === 'PK\x03\x04';
}

/**
 * The files in a zip, by name, without hidden ones. `checkSize` hears the running total before each
 * is inflated, and throws if it is too much. No name is ever used as a path on disk.
 */
export function unzip(
  path: string,
  bytes: Uint8Array,
  checkSize: (totalBytes: number) => void,
): Map<string, Buffer> {
  let totalBytes = 0;
  try {
    const files = fflate().unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (/(^|\/)(\.|__MACOSX)|\/$/.test(name)) return false;
        checkSize((totalBytes += originalSize));
        return true;
      },
    });
    return new Map(
      Object.entries(files).map(([name, file]) => [
        name,
        Buffer.from(file.buffer, file.byteOffset, file.length),
      ]),
    );
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(
          `${path}: the zip is damaged or cut off (${messageOf(error)}). Copy or download it again.`,
        );
  }
}
