import { STAMP_LEASE_MS } from '../../warehouse/warehouse.ts';

/**
 * Checks the warehouse for a new load as seldom as freshness allows: a check is trusted for a short
 * lease, and concurrent callers share one.
 */
export class Lease {
  private validUntilMs = -Infinity;
  private running: Promise<void> | undefined;
  private readonly check: () => Promise<void>;

  constructor(check: () => Promise<void>) {
    this.check = check;
  }

  /** Resolves once a check has finished that began at most `STAMP_LEASE_MS` before this call. */
  async renew(): Promise<void> {
    const askedMs = performance.now();
    while (this.validUntilMs < askedMs) await (this.running ??= this.run());
  }

  /** Skips the checks for the next `ms`. */
  extend(ms: number): void {
    this.validUntilMs = performance.now() + ms;
  }

  async settled(): Promise<void> {
    await this.running?.catch(() => {});
  }

  private async run(): Promise<void> {
    const startedMs = performance.now();
    try {
      await this.check();
      this.validUntilMs = Math.max(this.validUntilMs, startedMs + STAMP_LEASE_MS);
    } finally {
      this.running = undefined;
    }
  }
}
