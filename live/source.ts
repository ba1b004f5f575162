import type { FeedState } from '../racing/live.ts';
import type { Message } from '../timing/live/message.ts';

/** Where messages for the user go. */
export interface Reporter {
  say(message: string): void;
  warn(message: string): void;
}

/** What a source of messages talks to. */
export interface Sink extends Reporter {
  /**
   * `path` is the recording that holds the message. `isPast` means that an earlier run heard it.
   */
  take(message: Message, path: string, isPast?: boolean): void;
  setFeed(feed: FeedState, reason?: string): void;
}

/** Feeds messages to the sink, and resolves when there are no more or it has been stopped. */
export type MessageSource = (sink: Sink, stop: AbortSignal) => Promise<void>;
