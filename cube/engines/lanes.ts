// Node has four threads for all of DuckDB's statements. Were heavy questions to take them all, a light one would wait.

/** A question that runs longer than this is heavy. */
const LIGHT_MS = 300;
const MOST_HEAVY = 2;

/** Every question starts at once. One that proves heavy when two others are stops, and waits its turn. */
export class Lanes {
  private heavy = 0;
  private readonly waiting: (() => void)[] = [];

  /** `work` must be safe to run again. */
  async run<Result>(
    work: (signal: AbortSignal) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    const trial = new AbortController();
    const stop = (): void => trial.abort();
    signal.addEventListener('abort', stop);
    let hasLane = false;
    const timer = setTimeout(() => {
      hasLane = this.heavy < MOST_HEAVY;
      if (hasLane) this.heavy++;
      else stop();
    }, LIGHT_MS);
    try {
      return await work(trial.signal).finally(() => clearTimeout(timer));
    } catch (error) {
      if (!trial.signal.aborted || signal.aborted) throw error;
      if (this.heavy < MOST_HEAVY) this.heavy++;
      else await new Promise<void>((resolve) => this.waiting.push(resolve));
      hasLane = true;
      signal.throwIfAborted();
      return await work(signal);
    } finally {
      signal.removeEventListener('abort', stop);
      if (hasLane) this.leave();
    }
  }

  private leave(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.heavy--;
  }
}
