// From a source's messages to the warehouse: delay them, sort them into sessions, load those, and post the screen.
import { messageOf } from '../common/errors.ts';
import { shorten } from '../common/text.ts';
import type { TraceLevel } from '../racing/channels.ts';
import type { FeedState, LiveNotice } from '../racing/live.ts';
import { boardOf } from '../timing/live/board.ts';
import type { Message } from '../timing/live/message.ts';
import { hear } from '../timing/live/sessions.ts';
import type { Warehouse } from '../warehouse/warehouse.ts';
import { Delay } from './delay.ts';
import { Followed, Loader } from './loader.ts';
import { Narrator } from './narrator.ts';
import { Poster } from './poster.ts';
import type { Reporter, Sink, MessageSource } from './source.ts';

const SHOWN = { warnings: 3, chars: 400 };

export interface FollowSettings extends Reporter {
  warehouse: Warehouse;
  mode: LiveNotice['mode'];
  traces: TraceLevel;
  delaySeconds: number;
  /** Topics that are left out, though the source has them. */
  without: readonly string[];
  /** Whether to stop once a session that was heard running has ended. */
  isOnce: boolean;
}

type DelayedMessage = [message: Message, path: string, isPast: boolean];

export class Follower {
  private readonly settings: FollowSettings;
  private readonly narrator: Narrator;
  private readonly loader: Loader;
  private readonly done = new AbortController();
  private current: Followed | undefined;
  private feed: Pick<LiveNotice, 'feed' | 'reason'> = { feed: 'connecting', reason: null };
  private heardMs: number | null = null;

  constructor(settings: FollowSettings) {
    const narrator = (this.narrator = new Narrator((this.settings = settings)));
    this.loader = new Loader({
      ...settings,
      isDemo: settings.mode === 'demo',
      warn: (message) => narrator.warn(message),
      onLoaded: (followed) => narrator.loaded(followed),
    });
  }

  /** However the source ends, everything that was heard is loaded before the promise settles. */
  async run(source: MessageSource, stop: AbortSignal): Promise<void> {
    const { narrator, settings } = this;
    const ending = AbortSignal.any([stop, this.done.signal]);
    const delay = new Delay<DelayedMessage>(settings.delaySeconds * 1000, (heard) =>
      this.take(...heard),
    );
    const poster = new Poster(settings.warehouse, () => this.notice());
    const sink: Sink = {
      say: (message) => narrator.say(message),
      warn: (message) => narrator.warn(message),
      take: (message, path, isPast = false) => {
        if (!isPast) this.heardMs = performance.now();
        if (settings.without.some((topic) => topic in message.topics) && !message.isSnapshot)
          return;
        delay.add([message, path, isPast], isPast ? message.heardMs : undefined);
      },
      setFeed: (feed, reason) => this.setFeed(feed, reason),
    };
    let last: Follower['feed'] = { feed: 'ended', reason: null };
    try {
      await source(sink, ending);
    } catch (error) {
      last = { feed: 'refused', reason: shorten(messageOf(error), SHOWN.chars) };
      throw error;
    } finally {
      await delay.drain(last.reason ? AbortSignal.abort() : ending);
      this.leave();
      await this.loader.close().finally(() => ((this.feed = last), poster.close()));
    }
  }

  private setFeed(feed: FeedState, reason?: string): void {
    this.narrator.feedIs(feed, reason);
    this.feed = { feed, reason: reason ? shorten(reason, SHOWN.chars) : null };
    // What an earlier run left unloaded need not wait for the feed.
    if (this.current) this.loader.consider(this.current);
  }

  private take(message: Message, path: string, isPast: boolean): void {
    const before = this.current;
    const session = hear(before?.session, message);
    const followed = session === before?.session ? before : new Followed(session);
    // An earlier run's messages are read in one go with no load in between, except those that the
    // delay still holds back.
    const isResuming = isPast && this.feed.feed === 'connecting';
    if (followed !== before && !isResuming) this.leave();
    this.current = followed;
    followed.path = path;
    if (isResuming) return;
    followed.wasHeardRunning ||= !isPast && session.isUnderWay;
    this.loader.consider(followed);
    if (this.settings.isOnce && before?.wasHeardRunning && before.isFinal) this.done.abort();
  }

  private leave(): void {
    if (!this.current) return;
    this.current.isLeft = true;
    this.loader.consider(this.current);
  }

  private notice(): LiveNotice {
    const { session, kept, warnings = [] } = this.current ?? {};
    const stored = this.current?.stored ?? kept;
    return {
      ...this.feed,
      mode: this.settings.mode,
      delay: this.settings.delaySeconds,
      silence: this.heardMs && Math.round(performance.now() - this.heardMs) / 1000,
      board: session ? boardOf(session) : null,
      stored: stored
        ? { season: stored.season, grand_prix: stored.grandPrix, session: stored.session }
        : null,
      is_stored_before: Boolean(kept),
      warnings: warnings.slice(0, SHOWN.warnings).map((text) => shorten(text, SHOWN.chars)),
    };
  }
}
