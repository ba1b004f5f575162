// Node has four threads for all of DuckDB's statements. Were heavy questions to take them all, a light one would wait.

/** A question that runs longer than this may be heavy. */
const LIGHT_MS = 300;
const LONGEST_TRY_MS = 2400;
const MOST_HEAVY = 2;

type Work<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * Every question starts at once. One that runs long when two others do is stopped. It may only have
 * waited for a thread, so the stopped ones take turns to try again, each time for longer.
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

  /** Null if it was stopped after `ms`. If it gets a lane instead, `onLane` is called. */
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
