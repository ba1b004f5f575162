import { SILENT, type Progress } from '../common/progress.ts';

/** Runs `work` with a bar on the terminal, if there is one. */
export async function withProgressBar<Result>(
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(SILENT);
  const { SingleBar, Presets } = await import('cli-progress');
  // With `linewrap` the bar leaves the terminal's modes alone, so an interrupted run spoils nothing.
  const bar = new SingleBar(
    { format: '{bar} {percentage}%  {stage}', barsize: 30, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  try {
    return await work({
      begin(stage, total) {
        bar.stop();
        bar.start(Math.max(total, 1), 0, { stage });
      },
      advance: (amount) => bar.increment(amount),
    });
  } finally {
    bar.stop();
  }
}
