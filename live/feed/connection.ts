// One connection to the feed, from its handshake to its end. Microsoft's client speaks the protocol.
import {
  HttpClient,
  HttpResponse,
  HubConnectionBuilder,
  JsonHubProtocol,
  LogLevel,
  type HubMessage,
  type ILogger,
} from '@microsoft/signalr';
import { messageOf } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import { shorten } from '../../common/text.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';
import { RECORD, RECORD_END } from '../../timing/live/formats.ts';
import { refusal, withoutToken, type Hub } from './hub.ts';
import { negotiate } from './negotiate.ts';
import { LONGEST_FRAME_BYTES, SocketTransport, TOO_LONG } from './transport.ts';

const PING_MS = 10_000;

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

/**
 * SignalR's client insists on negotiating before it uses a transport of ours. That is done already,
 * and the transport has the ticket, so it gets an empty answer and nothing is sent.
 */
class AlreadyNegotiated extends HttpClient {
  override send(): Promise<HttpResponse> {
    return Promise.resolve(new HttpResponse(200, 'OK', '{}'));
  }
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
  const ticket = await negotiate(hub, stop);
  let end!: (why: UpstreamError) => void;
  const ended = new Promise<UpstreamError>((resolve) => (end = resolve));
  let isSubscribed = false;
  const watchdog = setTimeout(() => {
    if (!isSubscribed || listener.isDue()) end(failureIn('timeout', hub));
    else watchdog.refresh();
  }, hub.silenceMs);
  const transport = new SocketTransport(hub, ticket, end);
  const protocol = new TappedProtocol((record) => {
    if (isSubscribed) watchdog.refresh();
    listener.onRecord(withoutToken(record, hub));
  });
  const connection = new HubConnectionBuilder()
    .withUrl(hub.url, { transport, httpClient: new AlreadyNegotiated() })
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
  // The client would wait for a socket that is still opening.
  await transport.stop();
  await stopping.catch(() => {});
  return why;
}
