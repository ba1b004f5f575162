// From stored bytes to text, whichever way the file was saved.
import { isAscii, isUtf8 } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '../../common/errors.ts';
import type { InputFile } from './input-file.ts';
import { checkSize, refuse } from './limits.ts';

/** Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Node 20's decoder mixes the two up. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Stands for a byte that makes no sense in any encoding that we read. */
export const UNDECODABLE = '\ufffd';

/**
 * Matches what é, ü, ã or ó become when a Mac or DOS file is read as Windows-1252. No real word has
 * these characters inside.
 */
const FOREIGN_CODE_PAGE =
  /(?<=[a-z])[\x80-\x84\x86-\x90\x98\x99\x9b\x9d\x9f\xa1-\xa4](?=[a-z])|(?<=\b[A-Z])[\x80-\x84\x86-\x90\x98\x99\x9b\x9d\x9f\xa1-\xa4](?=[a-z])/g;

function decodeLine(line: string): string {
  const bytes = Buffer.from(line, 'latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return line
    .replace(FOREIGN_CODE_PAGE, UNDECODABLE)
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** UTF-8 or Windows-1252, line by line, so that files pasted together are read right too. */
export function decodeBytes(bytes: Buffer): string {
  // ASCII is the same in both encodings, and decoding it as Latin-1 is a mere copy.
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const text = bytes.toString('latin1');
  const highByte = /[\x80-\xff][^\r\n]*/g;
  let decoded = '';
  let done = 0;
  for (let match; (match = highByte.exec(text)); done = highByte.lastIndex) {
    const start = Math.max(done, match.index - 2);
    decoded += text.slice(done, start) + decodeLine(text.slice(start, highByte.lastIndex));
  }
  return decoded + text.slice(done);
}

/** Detects UTF-16 by its byte order mark, or else by the zero byte beside each ASCII letter. */
function utf16Kind([first, second, third, fourth]: Buffer): 'utf-16le' | 'utf-16be' | null {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0))
    return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth))
    return 'utf-16be';
  return null;
}

export function firstBytes(file: InputFile): Buffer {
  for (const chunk of file.chunks()) return chunk;
  return Buffer.alloc(0);
}

export const isParquet = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'PAR1';

/** Excel's own format until 2007, which its encrypted workbooks still have. */
export const isOldWorkbook = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === 'd0cf11e0';

/** The file's bytes, unpacked if it is gzipped. */
async function* inflated(file: InputFile, onRead: (bytes: number) => void): AsyncGenerator<Buffer> {
  function* stored(): Generator<Buffer, void> {
    for (const chunk of file.chunks()) {
      onRead(chunk.length);
      yield chunk;
    }
  }
  const [first, second] = firstBytes(file);
  if (first !== 0x1f || second !== 0x8b) return yield* stored();

  let bytes = 0;
  try {
    const gunzip = pipeline(
      Readable.from(stored()),
      createGunzip({ chunkSize: 256 * 1024 }),
      () => {},
    );
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      checkSize(file.path, (bytes += chunk.length), file.sizeBytes);
      yield chunk;
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    refuse(
      file.path,
      null,
      `the gzip data is damaged or cut off (${messageOf(error)}). Copy or compress the file again.`,
    );
  }
}

/** The file's bytes, in UTF-8 if they were in UTF-16. */
export async function* textBytes(
  file: InputFile,
  onRead: (bytes: number) => void = () => {},
): AsyncGenerator<Buffer> {
  let utf16: InstanceType<typeof TextDecoder> | null | undefined;
  for await (const chunk of inflated(file, onRead)) {
    if (utf16 === undefined) {
      const kind = utf16Kind(chunk);
      utf16 = kind && new TextDecoder(kind);
    }
    yield utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
  }
  if (utf16) yield Buffer.from(utf16.decode());
}
