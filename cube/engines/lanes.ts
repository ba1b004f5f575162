// Limits how many heavy queries run at once. Node has four threads for all of DuckDB's statements,
// and if heavy queries took them all, a light one would wait.

/** A question that runs longer than this may be heavy. */
const LIGHT_MS = 300;
const LONGEST_TRY_MS = 2400;
const MOST_HEAVY = 2;

type Work<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * Every query starts at once. One that runs long takes one of two lanes for heavy queries, or is
 * stopped if both are taken. It may only have been waiting for a thread, so the stopped queries
 * take turns to try again, each time for longer.
 */
export class Lanes {
  private heavy = 0;
  private turn: Promise<void> = Promise.resolve();

  /** `work` must be safe to run again. */
  async run<Result>(work: Work<Result>, signal: AbortSignal): Promise<Result> {
    let outcome = await this.attempt(work, signal, LIGHT_MS, () => {});
    for (let ms = 2 * LIGHT_MS; !outcome; ms = Math.min(2 * ms, LONGEST_TRY_MS)) {
      const before = this.turn;
      let pass = (): void => {};
      this.turn = new Promise((resolve) => (pass = resolve));
      await before;
      outcome = await this.attempt(work, signal, ms, pass).finally(pass);
    }
    return outcome.result;
  }

  /**
   * Runs `work` once. If it is still running after `ms`, it takes a free lane and `onLane` is
   * called; without a free lane it is stopped, and the result is null.
   */
  private async attempt<Result>(
    work: Work<Result>,
    signal: AbortSignal,
    ms: number,
    onLane: () => void,
  ): Promise<{ result: Result } | null> {
    signal.throwIfAborted();
    const trial = new AbortController();
    const stop = (): void => trial.abort();
    signal.addEventListener('abort', stop);
    let hasLane = false;
    const timer = setTimeout(() => {
      hasLane = this.heavy < MOST_HEAVY;
      if (!hasLane) return stop();
      this.heavy++;
      onLane();
    }, ms);
    try {
      return { result: await work(trial.signal) };
    } catch (error) {
      if (!trial.signal.aborted || signal.aborted) throw error;
      return null;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      if (hasLane) this.heavy--;
    }
  }
}
