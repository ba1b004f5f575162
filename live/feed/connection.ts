// One connection to the feed, from its handshake to its end. Microsoft's client speaks the protocol.
import {
  HttpTransportType,
  HubConnectionBuilder,
  JsonHubProtocol,
  LogLevel,
  type HubMessage,
  type IHttpConnectionOptions,
  type ILogger,
} from '@microsoft/signalr';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { getProxyForUrl } from 'proxy-from-env';
import { WebSocket, type ClientOptions } from 'ws';
import { codeOf, messageOf } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import { shorten } from '../../common/text.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';
import { RECORD, RECORD_END } from '../../timing/live/formats.ts';
import { LONGEST_RECORD_CHARS } from '../../timing/live/message.ts';
import { failureOf, refusal, withoutToken, type Hub } from './hub.ts';
import { negotiate } from './negotiate.ts';

const PING_MS = 10_000;

/** Leaves room for the timestamp that a recording puts before each record. */
const LONGEST_FRAME_BYTES = LONGEST_RECORD_CHARS - 100;
const TOO_LONG = `it sent more than the limit of ${LONGEST_RECORD_CHARS / 2 ** 20} MiB at once`;

const REFUSING_WORDS =
  /authori[sz]|authenticat|forbidden|denied|(bad|invalid|expired) token|token .*(invalid|expired)|\b40[13]\b/i;

export interface Listener {
  topics: readonly string[];
  onOpen(): void;
  /** Called with each raw record except pings, before it is interpreted. */
  onRecord(record: string): void;
  onSubscribed(): void;
  /** Whether a session is on, so that pings alone mean a feed that is stuck. */
  isDue(): boolean;
}

/** Hands over each record raw, and keeps a damaged one from costing the connection. */
class TappedProtocol extends JsonHubProtocol {
  private readonly onRecord: (record: string) => void;
  private rest = '';

  constructor(onRecord: (record: string) => void) {
    super();
    this.onRecord = onRecord;
  }

  override parseMessages(frame: string, logger: ILogger): HubMessage[] {
    const records = (this.rest + String(frame)).split(RECORD_END);
    this.rest = records.pop() ?? '';
    if ([this.rest, ...records].some(({ length }) => length > LONGEST_FRAME_BYTES))
      throw new Error(TOO_LONG);
    return records.flatMap((record) => {
      const type = parseJson(record)?.type;
      if (type !== RECORD.ping && record) this.onRecord(record);
      const isForClient = type === RECORD.reply || type === RECORD.close;
      return isForClient ? super.parseMessages(record + RECORD_END, logger) : [];
    });
  }
}

/** SignalR's client sets no limits, knows no proxy, and drops the reason why a socket failed. */
function socketClass(
  hub: Hub,
  onSocket: (socket: WebSocket) => void,
  onFailure: (failure: UpstreamError) => void,
): unknown {
  const proxy = getProxyForUrl(hub.url);
  return class extends WebSocket {
    constructor(url: string, _protocols: undefined, options: ClientOptions) {
      super(url, {
        ...options,
        maxPayload: LONGEST_FRAME_BYTES,
        handshakeTimeout: hub.silenceMs,
        agent: proxy ? new HttpsProxyAgent(proxy) : undefined,
      });
      onSocket(this);
      this.on('unexpected-response', (_, { statusCode = 0, headers }) => {
        // Here a 404 means only that this server does not know our connection id.
        onFailure(
          statusCode === 404
            ? new UpstreamError('passing', 'it has forgotten the connection')
            : failureOf(statusCode, headers['retry-after'] ?? null, hub),
        );
      });
      this.on('error', (error) => {
        const isTooLong = codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
        onFailure(new UpstreamError('passing', isTooLong ? TOO_LONG : messageOf(error)));
      });
    }
  };
}

function failureIn(error: unknown, hub: Hub): UpstreamError {
  const text = shorten(withoutToken(messageOf(error ?? 'it closed the connection'), hub), 200);
  const said = /(?:on close|handshake error|^Subscribe): (.*)/s.exec(text)?.[1]?.replace(/\.$/, '');
  if (said && REFUSING_WORDS.test(said)) return refusal(`it said "${said}"`, hub);
  if (said) return new UpstreamError('passing', `it said "${said}"`);
  if (/timeout/i.test(text))
    return new UpstreamError('passing', `it has been silent for ${hub.silenceMs / 1000} s`);
  return new UpstreamError('passing', text === TOO_LONG ? text : 'the connection was closed');
}

/** Connects and listens. When the connection has ended, resolves to the reason. */
export async function listen(
  hub: Hub,
  listener: Listener,
  stop: AbortSignal,
): Promise<UpstreamError> {
  const { url, headers } = await negotiate(hub, stop);
  let end!: (why: UpstreamError) => void;
  const ended = new Promise<UpstreamError>((resolve) => (end = resolve));
  let socket: WebSocket | undefined;
  let isSubscribed = false;
  const watchdog = setTimeout(() => {
    if (!isSubscribed || listener.isDue()) end(failureIn('timeout', hub));
    else watchdog.refresh();
  }, hub.silenceMs);
  const options = {
    headers,
    skipNegotiation: true,
    transport: HttpTransportType.WebSockets,
    WebSocket: socketClass(hub, (opened) => (socket = opened), end),
  } as IHttpConnectionOptions;
  const protocol = new TappedProtocol((record) => {
    if (isSubscribed) watchdog.refresh();
    listener.onRecord(withoutToken(record, hub));
  });
  const connection = new HubConnectionBuilder()
    .withUrl(url, options)
    .withHubProtocol(protocol)
    .withServerTimeout(hub.silenceMs)
    .withKeepAliveInterval(PING_MS)
    .configureLogging(LogLevel.None)
    .build();
  connection.onclose((error) => end(failureIn(error, hub)));
  const onStop = (): void => end(new UpstreamError('final', 'it was stopped'));

  async function subscribe(): Promise<void> {
    listener.onOpen();
    await connection.start();
    await connection.invoke('Subscribe', listener.topics).catch((error: unknown) => {
      throw /closed|timeout|on close|limit/i.test(messageOf(error))
        ? error
        : new Error(`Subscribe: ${messageOf(error)}`);
    });
    isSubscribed = true;
    listener.onSubscribed();
  }
  stop.addEventListener('abort', onStop);
  if (stop.aborted) onStop();
  else subscribe().catch((error: unknown) => end(failureIn(error, hub)));
  const why = await ended;
  stop.removeEventListener('abort', onStop);
  clearTimeout(watchdog);
  const stopping = connection.stop();
  // A server that has stopped answering would hold a polite close for half a minute.
  socket?.terminate();
  await stopping.catch(() => {});
  return why;
}
