import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../common/errors.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';
import { listen, type Listener } from './connection.ts';
import type { Hub } from './hub.ts';

const LONGEST_WAIT_MS = 60_000;

/** A server's Retry-After is honoured up to this long. */
const LONGEST_RETRY_AFTER_MS = 60 * 60_000;

/** A connection that lasted this many times `backOffMs` was sound, so the back-off starts again. */
const SOUND_WAITS = 30;

export interface Watcher extends Listener {
  onLost(reason: string, waitMs: number): void;
  onTokenRefused(reason: string): void;
}

/**
 * Connects again whenever the feed is lost, until `stop`. A token that is refused is dropped, as
 * the timing needs no login. A refusal without one is thrown, and not tried again.
 */
export async function stayConnected(
  firstHub: Hub,
  listener: Watcher,
  stop: AbortSignal,
): Promise<void> {
  let hub = firstHub;
  let hasWorked = false;
  const onSubscribed = (): void => ((hasWorked = true), listener.onSubscribed());
  for (let failures = 0; !stop.aborted; failures++) {
    const startedMs = performance.now();
    const why = await listen(hub, { ...listener, onSubscribed }, stop).catch((error: unknown) => {
      if (error instanceof UpstreamError) return error;
      throw error;
    });
    if (stop.aborted) return;
    if (performance.now() - startedMs > SOUND_WAITS * hub.backOffMs) failures = 0;
    if (why.kind === 'refused' && hub.token) {
      listener.onTokenRefused(why.message);
      hub = { ...hub, token: undefined };
      continue;
    }
    // Once the feed has worked, a 404 or a redirect is more likely a deployment or a hotel's login
    // page, and is retried.
    if (why.kind === 'refused' || (why.kind === 'absent' && !hasWorked))
      throw new UserError(`The live feed refused: ${why.message}.`);
    const waitMs = Math.max(
      Math.min(why.retryAfterMs, LONGEST_RETRY_AFTER_MS),
      Math.min(hub.backOffMs * 2 ** failures, LONGEST_WAIT_MS),
    );
    listener.onLost(why.message, waitMs);
    await sleep(waitMs, undefined, { signal: stop }).catch(() => {});
  }
}
