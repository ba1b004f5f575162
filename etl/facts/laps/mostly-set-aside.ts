import { groupBy } from '../../../common/collections.ts';
import { counted, thousands } from '../../../common/text.ts';
import type { Issue } from '../../read/issues.ts';
import { refuse } from '../../read/limits.ts';
import { attribute, NEIGHBOURHOOD_LINES } from '../attribution.ts';
import type { FactBatch } from '../batch.ts';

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
  const batchOf = attribute(setAside, batches);
  for (const [batch, own] of groupBy(setAside, (issue) => batchOf.get(issue))) {
    if (batch && own.length > batch.rows.length)
      refuseFor(own, `the session's ${thousands(own.length + batch.rows.length)} rows`);
    if (batch) continue;
    // These are near no session's rows: a long run of them, or all of a file, is a session of its own.
    for (const [file, ofFile] of groupBy(own, (issue) => issue.file)) {
      const isAll = !batches.some(({ origins }) => origins.some((origin) => origin.file === file));
      if (isAll || ofFile.length > 2 * NEIGHBOURHOOD_LINES) refuseFor(ofFile, 'a session');
    }
  }
}
