import type { Issue } from '../read/issues.ts';
import type { FactBatch } from './batch.ts';

/** How far to look for a readable row either side of one that could not be placed. */
export const NEIGHBOURHOOD_LINES = 50;

/** The batch of each issue's row. A row that tells nothing is taken to be of the rows around it. */
export function attribute<Batch extends FactBatch>(
  issues: readonly Issue[],
  batches: readonly Batch[],
): Map<Issue, Batch | undefined> {
  const byLine = new Map(issues.map(({ file }) => [file, [] as (Batch | undefined)[]]));
  for (const batch of byLine.size > 0 ? batches : []) {
    for (const { file, line } of batch.origins) {
      const lines = byLine.get(file);
      if (lines) lines[line] = batch;
    }
  }
  return new Map(
    issues.map((issue) => {
      const lines = byLine.get(issue.file) ?? [];
      const nearest = (step: number): Batch | undefined => {
        for (let away = 0; away < NEIGHBOURHOOD_LINES; away++)
          if (lines[issue.line + away * step]) return lines[issue.line + away * step];
        return undefined;
      };
      const above = nearest(-1);
      const below = nearest(1);
      return [issue, above && below && above !== below ? undefined : (above ?? below)];
    }),
  );
}
