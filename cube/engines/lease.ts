import { STAMP_LEASE_MS } from '../../warehouse/warehouse.ts';

/** Runs a check of the warehouse as seldom as freshness allows, and once for all who wait on it. */
export class Lease {
  private validUntilMs = -Infinity;
  private running: Promise<void> | undefined;
  private readonly check: () => Promise<void>;

  constructor(check: () => Promise<void>) {
    this.check = check;
  }

  /** Resolves when a check has ended that began no longer than the lease before now. */
  async renew(): Promise<void> {
    const askedMs = performance.now();
    while (this.validUntilMs < askedMs) await (this.running ??= this.run());
  }

  /** Lets questions pass unchecked for a while. */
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
