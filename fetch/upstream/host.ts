import { setTimeout as sleep } from 'node:timers/promises';
import { UpstreamError } from './upstream.ts';

/** An HTTP reply with an error status. */
export interface Rebuff {
  status: number;
  /** The start of its body. */
  text: string;
}

export interface HostSettings {
  url: string;
  userAgent: string;
  /** The least time between two requests. */
  spacingMs: number;
  /** The most requests within a span of time. */
  quota?: { requests: number; withinMs: number };
  /** How long to wait after a 429 that has no Retry-After. */
  pauseMs?: number;
  /** Goes to this host as a Bearer token, and nowhere else. */
  token?: string;
  /** The explanation, if a reply means that the host is closed to us. */
  refusalIn?: (rebuff: Rebuff) => string | null;
}

const ATTEMPTS = 4;
/** If the server asks for a longer wait than this, the request fails instead of hanging. */
const LONGEST_WAIT_MS = 60_000;
/** After this many requests in a row have failed for good, each gets one attempt until one succeeds. */
const FAILURES_TO_GIVE_UP = 2;

/**
 * Sends requests to one server politely: paced, with bounded retries, honouring Retry-After, and
 * never again after a refusal.
 */
export class Host {
  readonly settings: HostSettings;
  private readonly backOffMs: number;
  private readonly explain: (refusal: string) => void;
  private readonly wait: (ms: number) => unknown;
  private answeredMs: number[] = [];
  private notBeforeMs = 0;
  private failures = 0;
  private hasRefused = false;

  /** `explain` is called once, with the reason, if the host refuses. */
  constructor(
    settings: HostSettings,
    backOffMs: number,
    explain: (refusal: string) => void,
    wait: (ms: number) => unknown = sleep,
  ) {
    this.settings = settings;
    this.backOffMs = backOffMs;
    this.explain = explain;
    this.wait = wait;
  }

  async request<Result>(send: () => Promise<Result>): Promise<Result> {
    const attempts = this.failures >= FAILURES_TO_GIVE_UP ? 1 : ATTEMPTS;
    for (let made = 1; !this.hasRefused; made++) {
      await this.takeTurn();
      try {
        // A request is timed by its answer, so that network delay cannot squeeze an extra one into
        // the server's rate window.
        const result = await send().finally(() => this.answeredMs.push(Date.now()));
        this.failures = 0;
        return result;
      } catch (error) {
        if (error instanceof UpstreamError && error.kind === 'refused') {
          this.hasRefused = true;
          this.explain(error.message);
          break;
        }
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
    throw new UpstreamError(
      'refused',
      `${new URL(this.settings.url).host} has refused, as explained above`,
    );
  }

  private async takeTurn(): Promise<void> {
    const { spacingMs, quota: { requests, withinMs } = { requests: 1, withinMs: 0 } } =
      this.settings;
    this.answeredMs = this.answeredMs.slice(-requests);
    const quotaFreeMs =
      this.answeredMs.length === requests ? (this.answeredMs[0] ?? 0) + withinMs : 0;
    const spacedMs = (this.answeredMs.at(-1) ?? 0) + spacingMs;
    const waitMs = Math.max(this.notBeforeMs, quotaFreeMs, spacedMs) - Date.now();
    if (waitMs > LONGEST_WAIT_MS) {
      throw new UpstreamError(
        'final',
        `its rate limit (429) allows no request for ${Math.ceil(waitMs / 60_000)} minutes. Run the command again then: it goes on where it stopped`,
      );
    }
    // A timer can fire a millisecond early.
    if (waitMs > 0) await this.wait(waitMs + 1);
  }
}
