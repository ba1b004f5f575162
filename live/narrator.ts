// What the terminal is told of a session: a line when something has changed that a viewer would notice.
import { counted } from '../common/text.ts';
import { closingWarnings } from '../etl/recordings/as-files.ts';
import type { Board, FeedState } from '../racing/live.ts';
import { boardOf } from '../timing/live/board.ts';
import { titleOf } from '../timing/live/event.ts';
import type { Followed } from './loader.ts';
import type { Reporter } from './source.ts';

/** Caps the warnings that are remembered, as a follower may run for a whole season. */
const MOST_REMEMBERED = 1000;

/** A line for every lap of a practice would be too many. */
const LAPS_PER_LINE = 20;

const STATUSES: Record<NonNullable<Board['status']>, string> = {
  before: 'waiting for it to begin',
  running: 'running',
  suspended: 'stopped for now',
  finished: 'the flag is out',
  over: 'over',
};

export class Narrator implements Reporter {
  private readonly out: Reporter;
  private readonly warned = new Set<string>();
  private readonly last = { status: '', progress: '', feed: '' };

  constructor(out: Reporter) {
    this.out = out;
  }

  say(message: string): void {
    this.out.say(message);
  }

  /**
   * Warns once. Each load repeats the last one's warnings with new counts, so counts are ignored.
   */
  warn(message: string): void {
    this.warnOnce(message, message.replace(/\d[\d,]* (rows?|laps?)/g, ''));
  }

  feedIs(feed: FeedState, reason?: string): void {
    if (feed === 'lost') this.out.warn(`The feed is lost: ${reason}.`);
    if (feed === 'connected' && this.last.feed === 'lost') this.say('The feed is back.');
    this.last.feed = feed;
  }

  loaded(followed: Followed): void {
    const { session, stored, kept, warnings, isLeft, loaded } = followed;
    // A replay can be far ahead of its loads, so wait for the final load before reporting the end.
    if (followed.isFinal && !loaded.wasFinal) return;
    const { status, lap, total_laps, cars } = boardOf(session);
    const title = titleOf(session.event);
    const state = session.isBygone
      ? 'over already. Waiting for the next session'
      : status && STATUSES[status];
    this.sayIfNew('status', `${title}: ${state ?? 'joined'}.`);
    // The list of lost laps grows as each car is first heard of, so it is told whole at the end.
    if (followed.isFinal)
      for (const warning of [
        ...warnings,
        ...(isLeft ? closingWarnings(session, !!(stored ?? kept)) : []),
      ])
        this.warnOnce(warning);
    if (kept)
      this.warnOnce(
        `The warehouse keeps the laps that it already has of the ${title}, and the charts show those. To watch them come in again, name another --db.`,
      );
    if (!stored) return;
    const where = lap === null ? '' : `Lap ${lap}${total_laps ? ` of ${total_laps}` : ''}: `;
    const leader = cars[0]?.position === 1 ? `${cars[0].driver} is first; ` : '';
    const step = followed.isFinal
      ? `final ${stored.laps}`
      : (lap ?? Math.floor(stored.laps / LAPS_PER_LINE));
    this.sayIfNew(
      'progress',
      `  ${where}${leader}${counted(stored.laps, 'lap')} stored.`,
      `${title} ${step}`,
    );
  }

  private warnOnce(message: string, key = message): void {
    if (this.warned.size === MOST_REMEMBERED) this.warned.clear();
    if (!this.warned.has(key)) this.out.warn(message);
    this.warned.add(key);
  }

  private sayIfNew(subject: 'status' | 'progress', line: string, key = line): void {
    if (this.last[subject] !== key) this.say(line);
    this.last[subject] = key;
  }
}
