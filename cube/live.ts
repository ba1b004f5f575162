// What a follower of the live feed has last posted, and whether it is still there.
import { adviceAsTyped, commandAsTyped } from '../common/command-line.ts';
import { parseJson } from '../common/json.ts';
import { NOTICE_EVERY_MS, type FeedState, type LiveNotice } from '../racing/live.ts';
import { takesDemo, type LoadRecord } from '../warehouse/state.ts';
import type { Notice } from '../warehouse/warehouse.ts';

/** A follower that has failed to post this many notices was killed, or has lost the warehouse. */
const MISSED_NOTICES = 5;

export interface Live extends Omit<LiveNotice, 'feed'> {
  /**
   * `none` if no session was ever followed, and `stopped` if the follower went silent without
   * ending.
   */
  feed: FeedState | 'none' | 'stopped';
  /** Different after every load. */
  revision: string;
  /** What to type to follow the feed, and to play the made-up race if this warehouse takes it. */
  commands: { follow: string; demo: string | null };
}

const NOTHING = {
  feed: 'none',
  reason: null,
  mode: 'live',
  delay: 0,
  silence: null,
  board: null,
  stored: null,
  is_stored_before: false,
} as const;

export function liveOf(notice: Notice | null, load: LoadRecord, db?: string): Live {
  const { revision } = load;
  const commands = {
    follow: commandAsTyped('f1dw live', db),
    demo: takesDemo(load) ? commandAsTyped('f1dw live --demo', db) : null,
  };
  const posted = notice && (parseJson(notice.text) as LiveNotice | null);
  // Real data takes the place of the made-up race, and so of its screen.
  if (!notice || !posted || (posted.mode === 'demo' && !takesDemo(load)))
    return { ...NOTHING, warnings: [], revision, commands };
  const ageMs = Math.max(0, notice.ageMs);
  const isDone = posted.feed === 'ended' || posted.feed === 'refused';
  return {
    ...posted,
    feed: !isDone && ageMs > MISSED_NOTICES * NOTICE_EVERY_MS ? 'stopped' : posted.feed,
    silence: posted.silence === null ? null : Math.round(posted.silence * 10 + ageMs / 100) / 10,
    reason: posted.reason && adviceAsTyped(posted.reason, db),
    warnings: posted.warnings.map((warning) => adviceAsTyped(warning, db)),
    revision,
    commands,
  };
}
