import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { messageOf } from '../../common/errors.ts';
import { UpstreamError } from './upstream.ts';

/** After inflation. A race's largest topic has about 15 MiB. */
const LARGEST_BODY_BYTES = 256 * 1024 * 1024;

/** However steadily it trickles, a download ends after this many times the time-out. */
const TIMEOUTS_PER_DOWNLOAD = 30;

const MOST_REDIRECTS = 5;

function retryAfterMs(header: string | null): number {
  const ms = /^\d+$/.test(header ?? '')
    ? Number(header) * 1000
    : Date.parse(header ?? '') - Date.now();
  return ms > 0 ? ms : 0;
}

function refusal({ status, headers }: Response): UpstreamError {
  if (status === 403) {
    return new UpstreamError(
      'absent',
      'it answered 403. Either this is not published yet, or this address is blocked, as those of cloud hosts often are: fetch on another machine, such as one at home, and copy the folder here',
    );
  }
  if (status === 404) return new UpstreamError('absent', 'it answered 404, not found');
  const advice =
    status === 429
      ? ', too many requests. Run the command again later: it goes on where it stopped'
      : '';
  const isPassing = status === 429 || status === 408 || status >= 500;
  return new UpstreamError(
    isPassing ? 'passing' : 'final',
    `it answered ${status}${advice}`,
    retryAfterMs(headers.get('retry-after')),
  );
}

function networkFailure(error: unknown, wasReceiving: boolean): UpstreamError {
  let cause = error;
  while (cause instanceof Error && cause.cause) cause = cause.cause;
  const reason = messageOf(cause);
  if (/timeout/i.test(reason)) return new UpstreamError('passing', 'it timed out');
  return new UpstreamError(
    'passing',
    wasReceiving ? `its reply was cut off (${reason})` : `it cannot be reached (${reason})`,
  );
}

/** Downloads through the proxy that HTTP_PROXY, HTTPS_PROXY and NO_PROXY name. */
export class HttpClient {
  private readonly dispatcher: EnvHttpProxyAgent;
  private readonly timeoutMs: number;

  constructor(timeoutMs: number) {
    this.timeoutMs = timeoutMs;
    this.dispatcher = new EnvHttpProxyAgent({
      connectTimeout: timeoutMs,
      headersTimeout: timeoutMs,
      bodyTimeout: timeoutMs,
    });
  }

  /** One attempt. Unless it `mayLeave`, it follows no redirect to another server. */
  async download(url: string, file: string, userAgent: string, mayLeave: boolean): Promise<void> {
    const signal = AbortSignal.timeout(this.timeoutMs * TIMEOUTS_PER_DOWNLOAD);
    const headers = { 'user-agent': userAgent, 'accept-encoding': 'gzip, identity' };
    const get = async (target: URL, redirects: number): Promise<Response> => {
      const reply = await fetch(target, {
        dispatcher: this.dispatcher,
        headers,
        signal,
        redirect: 'manual',
      });
      const location =
        reply.status >= 300 && reply.status < 400 ? reply.headers.get('location') : null;
      const next = location === null ? null : new URL(location, target);
      if (!next || redirects === MOST_REDIRECTS || (!mayLeave && next.origin !== target.origin))
        return reply;
      await reply.body?.cancel();
      return get(next, redirects + 1);
    };
    const response = await get(new URL(url), 0).catch((error: unknown) => {
      throw networkFailure(error, false);
    });
    if (!response.ok) {
      await response.body?.cancel().catch(() => {});
      throw refusal(response);
    }
    async function* capped(): AsyncGenerator<Uint8Array> {
      let bytes = 0;
      try {
        for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
          if ((bytes += chunk.length) > LARGEST_BODY_BYTES) break;
          yield chunk;
        }
      } catch (error) {
        throw networkFailure(error, true);
      }
      if (bytes > LARGEST_BODY_BYTES)
        throw new UpstreamError(
          'final',
          `it is larger than the limit of ${LARGEST_BODY_BYTES / 2 ** 20} MiB`,
        );
    }
    await pipeline(capped(), createWriteStream(file));
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
