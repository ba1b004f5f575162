import type { FeedState } from '../racing/live.ts';
import type { Message } from '../timing/live/message.ts';

/** For the user. */
export interface Reporter {
  say(message: string): void;
  warn(message: string): void;
}

/** What a source of messages talks to. */
export interface Sink extends Reporter {
  /** `path` is the recording that has it. One that `isPast` was heard by an earlier run. */
  take(message: Message, path: string, isPast?: boolean): void;
  setFeed(feed: FeedState, reason?: string): void;
}

/** Resolves when it has no more, or has been stopped. */
export type MessageSource = (sink: Sink, stop: AbortSignal) => Promise<void>;
