import { useEffect, useState } from 'preact/hooks';
import type { Live } from '../../../cube/live.ts';
import { askAgain, request, type ApiError } from '../../api.ts';

const POLL_MS = 1000;

/**
 * Polls the server for the state of the feed. If it does not answer, the last state stays beside
 * the error.
 */
export function useLive(): { live?: Live; error?: ApiError } {
  const [state, setState] = useState<{ live?: Live; error?: ApiError }>({});
  useEffect(() => {
    let timer = 0;
    let isWanted = true;
    let revision: string | undefined;
    async function poll(): Promise<void> {
      try {
        const live = (await (await request('live')).json()) as Live;
        if (!isWanted) return;
        setState({ live });
        if ((revision ?? live.revision) !== live.revision) askAgain();
        revision = live.revision;
      } catch (error) {
        setState(({ live }) => ({ live, error: error as ApiError }));
      }
      if (isWanted) timer = window.setTimeout(() => void poll(), POLL_MS);
    }
    void poll();
    return () => ((isWanted = false), clearTimeout(timer));
  }, []);
  return state;
}
