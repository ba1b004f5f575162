import { createHash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { spreadsheetCsv } from '../common/csv-text.ts';
import { shorten } from '../common/text.ts';
import type { CubeReader } from '../cube/cube-reader.ts';
import { answerAsParquet } from '../cube/export/parquet.ts';
import type { Cubes } from '../cube/open.ts';
import type { Answer, Query } from '../cube/query/query.ts';
import { formatOf, MEDIA_TYPES, type Format } from './formats.ts';
import { CACHE_LIMIT_BYTES } from './settings.ts';

interface Rendered {
  body: Buffer;
  headers: Record<string, string>;
}

/** What a route answers. With `data`, it can be had as CSV. */
type Reply = Partial<Answer> | object;

function csvOf({ data = [], columns = [] }: Partial<Answer>): string {
  return spreadsheetCsv(data[0] ? Object.keys(data[0]) : columns.map(({ name }) => name), data);
}

/** Proxies refuse replies whose headers pass 4 to 8 kB. */
const WARNINGS_HEADER_CHARS = 3000;

/** A file of rows has no place for warnings, so they go in a header: a JSON array in ASCII, of as many as fit. */
function warningsHeader({ warnings = [] }: Partial<Answer>): Record<string, string> {
  const inAscii = (texts: string[]): string =>
    JSON.stringify(texts).replace(
      /[^ -~]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  const fitting = warnings.map((warning) => shorten(warning, WARNINGS_HEADER_CHARS / 6 - 1));
  while (inAscii(fitting).length > WARNINGS_HEADER_CHARS) fitting.pop();
  return fitting.length > 0 ? { 'x-warnings': inAscii(fitting) } : {};
}

function render(reply: Reply, format: Format, body: Buffer): Rendered {
  const headers = {
    'content-type': MEDIA_TYPES[format] + (format === 'parquet' ? '' : '; charset=utf-8'),
    etag: `"${createHash('sha1').update(body).digest('base64url')}"`,
    'cache-control': 'private, no-cache',
    ...(format !== 'json' && {
      'content-disposition': `attachment; filename="f1-warehouse.${format}"`,
      ...warningsHeader(reply),
    }),
    ...('truncated' in reply && reply.truncated && { 'x-truncated': 'true' }),
  };
  return { body, headers };
}

function renderText(reply: Reply, format: Format): Rendered {
  return format === 'csv' && 'data' in reply
    ? render(reply, 'csv', Buffer.from(csvOf(reply)))
    : render(reply, 'json', Buffer.from(JSON.stringify(reply)));
}

/** Answers requests from the cubes, or from a bounded cache of what they said since the last load. */
export class Answerer {
  readonly cubes: Cubes;
  private readonly cache = new LRUCache<string, Rendered>({
    max: 10_000,
    maxSize: CACHE_LIMIT_BYTES,
    maxEntrySize: CACHE_LIMIT_BYTES / 8,
    sizeCalculation: ({ body }, key) => body.length + 2 * key.length,
  });
  private revision = '';

  constructor(cubes: Cubes) {
    this.cubes = cubes;
  }

  send(
    request: FastifyRequest,
    reply: FastifyReply,
    work: (reader: CubeReader) => Promise<Reply>,
  ): Promise<FastifyReply> {
    return this.sendFrom(request, reply, (cubes) => cubes.ask(work));
  }

  sendFrom(
    request: FastifyRequest,
    reply: FastifyReply,
    work: (cubes: Cubes) => Promise<Reply>,
  ): Promise<FastifyReply> {
    return this.sendCached(request, reply, async (format) =>
      renderText(await work(this.cubes), format),
    );
  }

  /** As `send`, for a cube's answer to `query`, which can also be had as Parquet. */
  sendAnswer(
    request: FastifyRequest,
    reply: FastifyReply,
    work: (reader: CubeReader) => Promise<Answer>,
    query: Pick<Query, 'subtotals'> = {},
  ): Promise<FastifyReply> {
    return this.sendCached(request, reply, async (format) => {
      const answer = await this.cubes.ask(work);
      return format === 'parquet'
        ? render(answer, format, await answerAsParquet(answer, query))
        : renderText(answer, format);
    });
  }

  private async sendCached(
    request: FastifyRequest,
    reply: FastifyReply,
    make: (format: Format) => Promise<Rendered>,
  ): Promise<FastifyReply> {
    const { revision } = await this.cubes.engine.currentLoad();
    if (revision !== this.revision) this.cache.clear();
    this.revision = revision;

    const format = formatOf(request);
    const key = `${format}${request.url}${request.body === undefined ? '' : ` ${bodyKey(request.body)}`}`;
    let rendered = this.cache.get(key);
    if (!rendered) {
      rendered = await make(format);
      // Do not cache the answer if another request has seen a newer load meanwhile. If none has,
      // the next request to see one clears the cache.
      if (revision === this.revision) this.cache.set(key, rendered);
    }
    const { body, headers } = rendered;
    const isKnown =
      request.method !== 'POST' && request.headers['if-none-match']?.includes(headers.etag ?? '');
    return isKnown ? reply.code(304).headers(headers).send() : reply.headers(headers).send(body);
  }
}

function bodyKey(body: unknown): string {
  try {
    return JSON.stringify(body);
  } catch {
    // The body is nested too deep to serialise. The cube will refuse it, and refusals are not
    // cached.
    return 'too deep';
  }
}
