import { useEffect, useRef } from 'preact/hooks';
import type { Live } from '../../../cube/live.ts';
import { askAgain, useApi, type ApiError } from '../../api.ts';

const POLL_MS = { live: 1000, otherwise: 5000 };

/** The state of the feed. If the server does not answer, the last state stays beside the error. */
export function useLive(): { live?: Live; error?: ApiError } {
  const { reply, error } = useApi<Live>('live');
  return { live: reply, error };
}

export const isFollowing = (live?: Live): boolean =>
  live !== undefined && !['none', 'stopped', 'ended', 'refused'].includes(live.feed);

/**
 * Keeps the state of the feed fresh, and has every card ask again after a load. It is a component
 * of its own, so that a poll draws nothing else anew.
 */
export function Poller({ isOnLivePage }: { isOnLivePage: boolean }): null {
  const { live } = useLive();
  const everyMs = POLL_MS[isOnLivePage || isFollowing(live) ? 'live' : 'otherwise'];
  useEffect(() => {
    const timer = setInterval(() => askAgain('live'), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);

  const shown = useRef<string | undefined>(undefined);
  useEffect(() => {
    if (shown.current) askAgain();
    shown.current = live?.revision;
  }, [live?.revision]);
  return null;
}
