import { groupBy } from '../../../../common/collections.ts';
import type { IssueLog, Origin } from '../../../read/issues.ts';

export function setAside(
  log: IssueLog,
  row: Origin,
  reason: string,
  column: string | null = null,
): void {
  const content = JSON.stringify({ ...row, file: undefined, line: undefined });
  log.record('set_aside', row, reason, column, content);
}

export interface RowChecks<Row> {
  /** Returns the column whose id the dump does not define, or null. */
  danglingId: (row: Row) => string | null;
  /** Returns a key that must be unique within a race. */
  keyOf?: (row: Row) => unknown;
}

/** Groups rows by race, and sets aside any row with a dangling id or a repeated key. */
export function byRace<Row extends Origin & { raceId: number }>(
  rows: readonly Row[],
  { danglingId, keyOf }: RowChecks<Row>,
  log: IssueLog,
): Map<number, Row[]> {
  const races = new Map<number, Row[]>();
  for (const [raceId, ofRace] of groupBy(rows, (row) => row.raceId)) {
    const seen = new Map<unknown, Row>();
    const kept = ofRace.filter((row) => {
      const dangling = danglingId(row);
      const earlier = keyOf && seen.get(keyOf(row));
      if (dangling)
        setAside(log, row, 'the dump has no such id. Use the files of one dump.', dangling);
      else if (earlier)
        setAside(log, row, `the row is a duplicate of line ${earlier.line}. Remove the wrong one.`);
      else if (keyOf) seen.set(keyOf(row), row);
      return !dangling && !earlier;
    });
    if (kept.length > 0) races.set(raceId, kept);
  }
  return races;
}
