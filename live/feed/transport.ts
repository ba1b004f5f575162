// SignalR's own transport sets no limits, knows no proxy, and drops the reason why a socket failed.
import type { ITransport } from '@microsoft/signalr';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { WebSocket } from 'ws';
import { codeOf, messageOf } from '../../common/errors.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';
import { LONGEST_RECORD_CHARS } from '../../timing/live/message.ts';
import { failureOf, type Hub } from './hub.ts';
import type { Ticket } from './negotiate.ts';

/** Leaves room for the timestamp that a recording puts before each record. */
export const LONGEST_FRAME_BYTES = LONGEST_RECORD_CHARS - 100;
export const TOO_LONG = `it sent more than the limit of ${LONGEST_RECORD_CHARS / 2 ** 20} MiB at once`;

export class SocketTransport implements ITransport {
  onreceive: ITransport['onreceive'] = null;
  onclose: ITransport['onclose'] = null;
  private readonly hub: Hub;
  private readonly ticket: Ticket;
  private readonly onFailure: (failure: UpstreamError) => void;
  private socket: WebSocket | undefined;
  private isOpen = false;

  constructor(hub: Hub, ticket: Ticket, onFailure: (failure: UpstreamError) => void) {
    this.hub = hub;
    this.ticket = ticket;
    this.onFailure = onFailure;
  }

  connect(): Promise<void> {
    const { url, headers, proxy } = this.ticket;
    const socket = new WebSocket(url.replace(/^http/, 'ws'), {
      headers,
      maxPayload: LONGEST_FRAME_BYTES,
      handshakeTimeout: this.hub.silenceMs,
      agent: proxy ? new HttpsProxyAgent(proxy.url) : undefined,
    });
    this.socket = socket;
    socket.on('unexpected-response', (_, { statusCode = 0, headers }) => {
      // Here a 404 means only that this server does not know our connection id.
      this.onFailure(
        statusCode === 404
          ? new UpstreamError('passing', 'it has forgotten the connection')
          : failureOf(statusCode, headers['retry-after'] ?? null, this.hub),
      );
    });
    socket.on('error', (error) => {
      const isTooLong = codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
      this.onFailure(new UpstreamError('passing', isTooLong ? TOO_LONG : messageOf(error)));
    });
    socket.on('message', (frame: Buffer) => this.receive(frame.toString()));
    return new Promise((resolve, reject) => {
      socket.on('open', () => {
        this.isOpen = true;
        resolve();
      });
      socket.on('close', () => {
        reject(new Error('closed before it opened'));
        this.close();
      });
    });
  }

  send(frame: string): Promise<void> {
    if (!this.isOpen) return Promise.reject(new Error('closed'));
    this.socket?.send(frame);
    return Promise.resolve();
  }

  stop(): Promise<void> {
    this.close();
    return Promise.resolve();
  }

  private receive(frame: string): void {
    try {
      if (this.isOpen) this.onreceive?.(frame);
    } catch (error) {
      this.close(new Error(messageOf(error)));
    }
  }

  private close(error?: Error): void {
    // A server that has stopped answering would hold a polite close for half a minute.
    this.socket?.terminate();
    if (!this.isOpen) return;
    this.isOpen = false;
    this.onclose?.(error);
  }
}
