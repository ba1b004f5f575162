// What a follower of the live feed has last posted, and whether it is still there.
import { parseJson } from '../common/json.ts';
import { NOTICE_EVERY_MS, type FeedState, type LiveNotice } from '../racing/live.ts';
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
}

const NOTHING = {
  feed: 'none',
  reason: null,
  mode: 'live',
  delay: 0,
  silence: null,
  board: null,
  stored: null,
} as const;

export function liveOf(notice: Notice | null, revision: string): Live {
  const posted = notice && (parseJson(notice.text) as LiveNotice | null);
  if (!notice || !posted) return { ...NOTHING, warnings: [], revision };
  const ageMs = Math.max(0, notice.ageMs);
  const isDone = posted.feed === 'ended' || posted.feed === 'refused';
  return {
    ...posted,
    feed: !isDone && ageMs > MISSED_NOTICES * NOTICE_EVERY_MS ? 'stopped' : posted.feed,
    silence: posted.silence === null ? null : Math.round(posted.silence * 10 + ageMs / 100) / 10,
    revision,
  };
}
