// The two HTTP requests that come before the WebSocket. They are made here, as SignalR's client
// makes only the second and hides its status.
import { fetch, type Response } from 'undici';
import { asText, parseJson } from '../../common/json.ts';
import { networkFailure } from '../../fetch/upstream/http-client.ts';
import {
  dispatcherFor,
  isSocks,
  proxyFor,
  unusableProxy,
  type ProxySetting,
} from '../../fetch/upstream/proxy.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';
import { failureOf, headersFor, type Hub } from './hub.ts';

/** A real reply has some 300 bytes. */
const LONGEST_REPLY_BYTES = 64 * 1024;

export interface Ticket {
  url: string;
  headers: Record<string, string>;
  /** The socket goes the way that these requests went. */
  proxy: ProxySetting | null;
}

export async function negotiate(hub: Hub, stop: AbortSignal): Promise<Ticket> {
  const proxy = proxyFor(new URL(hub.url));
  if (proxy && isSocks(proxy))
    throw unusableProxy(proxy.variable, 'names a SOCKS proxy, which the live feed cannot use');
  const dispatcher = dispatcherFor(proxy, {
    connectTimeout: hub.silenceMs,
    headersTimeout: hub.silenceMs,
    bodyTimeout: hub.silenceMs,
    maxResponseSize: LONGEST_REPLY_BYTES,
  });
  const abort = (): void => void dispatcher.destroy();
  // The load balancer's cookie keeps the socket on the server that gave the id.
  const cookies = new Map<string, string>();
  const headers = (): Ticket['headers'] => ({
    ...headersFor(hub),
    ...(cookies.size > 0 && { Cookie: [...cookies.values()].join('; ') }),
  });
  async function ask(method: string, query = ''): Promise<Response> {
    // A redirect is not followed, so that its target gets no token.
    const settings = { method, headers: headers(), dispatcher, redirect: 'manual' } as const;
    const reply = await fetch(`${hub.url}/negotiate${query}`, settings);
    for (const [pair = ''] of reply.headers.getSetCookie().map((cookie) => cookie.split(';')))
      cookies.set(pair.split('=')[0] ?? '', pair);
    return reply;
  }
  stop.addEventListener('abort', abort);
  try {
    await (await ask('OPTIONS')).body?.cancel();
    const reply = await ask('POST', '?negotiateVersion=1');
    if (!reply.ok) throw failureOf(reply.status, reply.headers.get('retry-after'), hub);
    const id = asText(parseJson(await reply.text())?.connectionToken);
    if (!id) throw new UpstreamError('passing', "its reply is not SignalR Core's");
    return { url: `${hub.url}?id=${encodeURIComponent(id)}`, headers: headers(), proxy };
  } catch (error) {
    throw error instanceof UpstreamError ? error : networkFailure(error, false);
  } finally {
    stop.removeEventListener('abort', abort);
    await dispatcher.destroy();
  }
}
