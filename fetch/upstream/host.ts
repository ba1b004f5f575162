import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR_MS } from '../../common/time.ts';
import { UpstreamError } from './upstream.ts';

export interface HostSettings {
  url: string;
  userAgent: string;
  /** The least time between two requests. */
  spacingMs: number;
  requestsPerHour?: number;
}

const ATTEMPTS = 4;
/** A longer Retry-After is honoured by giving up, not by hanging. */
const LONGEST_WAIT_MS = 60_000;
/** After this many requests in a row have failed for good, each gets one attempt until one succeeds. */
const FAILURES_TO_GIVE_UP = 2;

/** Our manners towards one server: pacing, bounded retries with back-off, and Retry-After. */
export class Host {
  readonly settings: HostSettings;
  private readonly backOffMs: number;
  private sentMs: number[] = [];
  private notBeforeMs = 0;
  private failures = 0;

  constructor(settings: HostSettings, backOffMs: number) {
    this.settings = settings;
    this.backOffMs = backOffMs;
  }

  async request(attempt: () => Promise<void>): Promise<void> {
    const attempts = this.failures >= FAILURES_TO_GIVE_UP ? 1 : ATTEMPTS;
    for (let made = 1; ; made++) {
      await this.takeTurn();
      try {
        await attempt();
        this.failures = 0;
        return;
      } catch (error) {
        if (!(error instanceof UpstreamError) || error.kind !== 'passing') throw error;
        const waitMs = Math.max(
          error.retryAfterMs,
          made < attempts ? this.backOffMs * 2 ** (made - 1) : 0,
        );
        this.notBeforeMs = Math.max(this.notBeforeMs, Date.now() + waitMs);
        if (made < attempts && waitMs <= LONGEST_WAIT_MS) continue;
        this.failures++;
        throw error;
      }
    }
  }

  private async takeTurn(): Promise<void> {
    const { spacingMs, requestsPerHour = Infinity } = this.settings;
    this.sentMs = this.sentMs.filter((ms) => ms > Date.now() - HOUR_MS);
    const quotaFreeMs = this.sentMs.length >= requestsPerHour ? (this.sentMs[0] ?? 0) + HOUR_MS : 0;
    const waitMs = Math.max(this.notBeforeMs, quotaFreeMs) - Date.now();
    if (waitMs > LONGEST_WAIT_MS) {
      throw new UpstreamError(
        'final',
        `its rate limit (429) allows no request for ${Math.ceil(waitMs / 60_000)} minutes. Run the command again then: it goes on where it stopped`,
      );
    }
    if (waitMs > 0) await sleep(waitMs);
    this.sentMs.push(Date.now());
    this.notBeforeMs = Date.now() + spacingMs;
  }
}
