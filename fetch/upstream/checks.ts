// A reply can have status 200 and still be a login page, or half a file.
import { open, readFile, stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { decodeLine, LINE_CLOCK } from '../../timing/feed/stream.ts';
import { parseJson, type JsonObject } from '../../common/json.ts';
import { UpstreamError } from './upstream.ts';

const LARGEST_JSON_BYTES = 16 * 1024 * 1024;
/** One car's samples of a long race have about 10 MiB. */
const LARGEST_TABLE_BYTES = 64 * 1024 * 1024;
/** Longer than any real line. */
const SAMPLE_BYTES = 256 * 1024;

function damaged(text: string): UpstreamError {
  return /^\ufeff?\s*</.test(text)
    ? new UpstreamError(
        'final',
        'it is an HTML page in place of JSON data; a proxy or a network login may be in the way',
      )
    : new UpstreamError('passing', 'it is cut off or damaged');
}

export async function readJson(file: string): Promise<JsonObject> {
  const text = (await stat(file)).size <= LARGEST_JSON_BYTES ? await readFile(file, 'utf8') : '';
  const json = parseJson(text.replace(/^\ufeff/, ''));
  if (!json) throw damaged(text);
  return json;
}

function inflated(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_TABLE_BYTES, chunkSize: 1024 * 1024 });
  } catch {
    throw damaged('');
  }
}

/** A JSON array, compressed or not. */
export async function readJsonList(file: string): Promise<unknown[]> {
  if ((await stat(file)).size > LARGEST_TABLE_BYTES)
    throw new UpstreamError(
      'too_large',
      `it is larger than the limit of ${LARGEST_TABLE_BYTES / 2 ** 20} MiB`,
    );
  const text = inflated(await readFile(file)).toString();
  const json = parseJson(text.replace(/^\ufeff/, ''));
  if (Array.isArray(json)) return json as unknown[];
  throw json ? new UpstreamError('final', 'it is not a list of rows') : damaged(text);
}

/** A topic begins with a clock, and ends with a whole line. */
export async function checkTopic(file: string): Promise<void> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const sample = async (position: number, length: number): Promise<string> => {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
      return buffer.toString('utf8', 0, bytesRead);
    };
    const head = await sample(0, 100);
    if (!LINE_CLOCK.test(head)) throw damaged(head);
    if ((await sample(size - 1, 1)) === '\n') return;
    const tail = await sample(Math.max(0, size - SAMPLE_BYTES), SAMPLE_BYTES);
    if (!decodeLine(tail.slice(tail.lastIndexOf('\n') + 1))) throw damaged('');
  } finally {
    await handle.close();
  }
}
