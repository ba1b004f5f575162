import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { fetch, type Dispatcher, type Response } from 'undici';
import { messageOf, UserError } from '../../common/errors.ts';
import type { HostSettings } from './host.ts';
import { dispatcherFor, proxyFor } from './proxy.ts';
import { UpstreamError } from './upstream.ts';

/** The limit after decompression. A race's largest topic has about 15 MiB. */
const LARGEST_BODY_BYTES = 256 * 1024 * 1024;

/** However steadily it trickles, a download ends after this many times the time-out. */
const TIMEOUTS_PER_DOWNLOAD = 30;

const MOST_REDIRECTS = 5;

export class NotFoundError extends UpstreamError {
  constructor() {
    super('absent', 'it answered 404, not found');
  }
}

export function retryAfterMs(header: string | null): number {
  const ms = /^\d+$/.test(header ?? '')
    ? Number(header) * 1000
    : Date.parse(header ?? '') - Date.now();
  return ms > 0 ? ms : 0;
}

/**
 * The start of an error's body, to classify it by. It is never shown, as it could echo the request.
 */
async function openingOf({ body }: Response): Promise<string> {
  try {
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>)
      return Buffer.from(chunk.subarray(0, 1000)).toString();
  } catch {
    // The status says enough.
  }
  return '';
}

async function failureOf(response: Response, host: HostSettings): Promise<UpstreamError> {
  const { status, headers } = response;
  const refusal = host.refusalIn?.({ status, text: await openingOf(response) });
  if (refusal) return new UpstreamError('refused', refusal);
  if (status === 422) return new UpstreamError('too_large', 'it answered 422, too much was asked');
  if (status === 403) {
    return new UpstreamError(
      'absent',
      'it answered 403. Either this is not published yet, or this address is blocked, as those of cloud hosts often are: fetch on another machine, such as one at home, and copy the folder here',
    );
  }
  if (status === 404) return new NotFoundError();
  const advice =
    status === 429
      ? ', too many requests. Run the command again later: it goes on where it stopped'
      : '';
  const isPassing = status === 429 || status === 408 || status >= 500;
  return new UpstreamError(
    isPassing ? 'passing' : 'final',
    `it answered ${status}${advice}`,
    retryAfterMs(headers.get('retry-after')) || (status === 429 ? host.pauseMs : 0),
  );
}

export function networkFailure(error: unknown, wasReceiving: boolean): UpstreamError {
  let cause = error;
  while (cause instanceof Error && cause.cause) cause = cause.cause;
  const reason = messageOf(cause);
  if (/timeout/i.test(reason)) return new UpstreamError('passing', 'it timed out');
  return new UpstreamError(
    'passing',
    wasReceiving ? `its reply was cut off (${reason})` : `it cannot be reached (${reason})`,
  );
}

/** Downloads through the proxy that the environment names. */
export class HttpClient {
  /** By the proxy's URL, and under undefined for direct connections. */
  private readonly dispatchers = new Map<string | undefined, Dispatcher>();
  private readonly timeoutMs: number;

  constructor(timeoutMs: number) {
    this.timeoutMs = timeoutMs;
  }

  /** Makes one attempt. It follows a redirect to another server only if `mayLeave` is set. */
  async download(url: string, file: string, host: HostSettings, mayLeave: boolean): Promise<void> {
    const signal = AbortSignal.timeout(this.timeoutMs * TIMEOUTS_PER_DOWNLOAD);
    const headers = { 'user-agent': host.userAgent, 'accept-encoding': 'gzip, identity' };
    const get = async (target: URL, redirects: number): Promise<Response> => {
      // A redirect's target gets no token, not even on the same server.
      const token = redirects === 0 ? host.token : undefined;
      const reply = await fetch(target, {
        dispatcher: this.dispatcherTo(target),
        headers: token ? { ...headers, authorization: `Bearer ${token}` } : headers,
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
      throw error instanceof UserError ? error : networkFailure(error, false);
    });
    if (!response.ok) {
      const failure = await failureOf(response, host);
      await response.body?.cancel().catch(() => {});
      throw failure;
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

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private dispatcherTo(target: URL): Dispatcher {
    const proxy = proxyFor(target);
    const dispatcher =
      this.dispatchers.get(proxy?.url.href) ??
      dispatcherFor(proxy, {
        connectTimeout: this.timeoutMs,
        headersTimeout: this.timeoutMs,
        bodyTimeout: this.timeoutMs,
      });
    this.dispatchers.set(proxy?.url.href, dispatcher);
    return dispatcher;
  }
}
