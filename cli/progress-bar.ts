import { SILENT, type Progress } from '../common/progress.ts';

/**
 * Estimates from the whole stage so far. Recent speed would mislead, as a rate limit lets requests
 * through in bursts.
 */
export function timeLeft(elapsedMs: number, shareDone: number): string {
  if (elapsedMs < 3000 || shareDone <= 0) return '';
  const seconds = Math.ceil((elapsedMs / 1000) * Math.max(0, 1 / shareDone - 1));
  return seconds < 90 ? `${seconds} s left` : `${Math.round(seconds / 60)} min left`;
}

/** Runs `work` with a bar on the terminal, if there is one. */
export async function withProgressBar<Result>(
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(SILENT);
  const { SingleBar, Presets } = await import('cli-progress');
  // With `linewrap` the bar leaves the terminal's modes alone, so an interrupted run spoils nothing.
  const bar = new SingleBar(
    {
      format: '{bar} {percentage}%  {stage}  {left}',
      barsize: 30,
      clearOnComplete: true,
      linewrap: true,
    },
    Presets.shades_classic,
  );
  let startMs = 0;
  let done = 0;
  let all = 0;
  try {
    return await work({
      begin(stage, total) {
        bar.stop();
        startMs = Date.now();
        done = 0;
        all = Math.max(total, 1);
        bar.start(all, 0, { stage, left: '' });
      },
      advance: (amount) =>
        bar.increment(amount, { left: timeLeft(Date.now() - startMs, (done += amount) / all) }),
    });
  } finally {
    bar.stop();
  }
}
