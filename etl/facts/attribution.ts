import { groupBy } from '../../common/collections.ts';
import { counted, thousands } from '../../common/text.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import type { Issue } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import type { FactBatch } from './batch.ts';

/** How far to look for a readable row either side of one that could not be placed. */
const NEIGHBOURHOOD_LINES = 50;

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

function refuseFor([first, ...more]: readonly [Issue, ...Issue[]], whose: string): never {
  refuse(
    first.file.path,
    first.line,
    `${first.column === null ? '' : `column ${first.column}: `}${first.reason} With ${counted(more.length, 'more such row')}, most of ${whose} would be set aside, so nothing was stored.`,
  );
}

/** A session of which most is set aside would replace a whole one, or pass for one. */
export function refuseIfMostlySetAside(
  issues: readonly Issue[],
  batches: readonly FactBatch[],
  lapFiles: ReadonlySet<Issue['file']>,
): void {
  const setAside = issues.filter(({ kind, file }) => kind === 'set_aside' && lapFiles.has(file));
  const batchOf = attribute(
    setAside,
    batches.filter(({ table }) => table === factLap),
  );
  for (const [batch, own] of groupBy(setAside, (issue) => batchOf.get(issue))) {
    if (batch && own.length > batch.rowCount)
      refuseFor(own, `the session's ${thousands(own.length + batch.rowCount)} rows`);
    if (batch) continue;
    // These are near no session's rows: a long run of them, or all of a file, is a session of its own.
    for (const [file, ofFile] of groupBy(own, (issue) => issue.file)) {
      const isAll = !batches.some(({ origins }) => origins.some((origin) => origin.file === file));
      if (isAll || ofFile.length > 2 * NEIGHBOURHOOD_LINES) refuseFor(ofFile, 'a session');
    }
  }
}
