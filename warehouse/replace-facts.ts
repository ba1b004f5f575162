// The one way in which a session's facts change: in a load, a removal and an upgrade.
import { ANALYSES, inputsOf, type Analysis, type RowsOf } from '../analysis/analyse.ts';
import type { Lookups } from '../analysis/rows/session.ts';
import { groupBy, unique } from '../common/collections.ts';
import type { Fact } from '../schema/fact.ts';
import { withDescendants } from '../schema/lifetimes.ts';
import { FACTS } from '../schema/star.ts';
import type { Row, RowOf } from '../schema/table.ts';
import { placeholders, readTable } from './tables.ts';
import type { Reader, Writer } from './warehouse.ts';

/** Rows by fact and session. An empty list says that the session is to have none. */
export class SessionRows {
  private readonly byFact = new Map<Fact, Map<number, Row[]>>();

  of(fact: Fact): Map<number, Row[]> {
    const bySession = this.byFact.get(fact) ?? new Map<number, Row[]>();
    this.byFact.set(fact, bySession);
    return bySession;
  }

  /**
   * Marks a session's rows of a fact for deletion, with their details and all that derives from
   * them.
   */
  clear(fact: Fact, sessionKey: number): void {
    for (const one of withDescendants(fact)) this.of(one).set(sessionKey, []);
  }

  /** Adds what the warehouse has of a fact in these sessions. */
  async read(db: Reader, fact: Fact, sessionKeys: readonly number[]): Promise<void> {
    if (sessionKeys.length === 0) return;
    const where = `WHERE session_key IN (${placeholders(sessionKeys)})`;
    const rows: Row[] = await readTable(db, fact, where, sessionKeys);
    for (const [key, own] of groupBy(rows, (row) => Number(row.session_key)))
      this.of(fact).set(key, own);
  }
}

/** Runs an analysis on each session in which one of its inputs changes, and adds the outcome to `changes`. */
async function analyse(
  db: Reader,
  analysis: Analysis,
  changes: SessionRows,
  lookupsOf: (sessionKey: number) => Lookups,
): Promise<void> {
  const inputs = inputsOf(analysis);
  const sessionKeys = unique(inputs.flatMap((fact) => [...changes.of(fact).keys()]));
  const stored = new SessionRows();
  for (const fact of inputs) {
    const unchanged = sessionKeys.filter((key) => !changes.of(fact).has(key));
    // The analysis fills in columns of the fact that it completes, so that fact is rewritten too.
    await (fact === analysis.completes ? changes : stored).read(db, fact, unchanged);
  }
  for (const key of sessionKeys) {
    const rowsOf: RowsOf = (fact) =>
      (changes.of(fact).get(key) ?? stored.of(fact).get(key) ?? []) as RowOf<typeof fact>[];
    const hasInput = inputs.some((fact) => rowsOf(fact).length > 0);
    const derived = new Map(hasInput ? analysis.run(rowsOf, lookupsOf(key)) : []);
    for (const fact of analysis.derives) changes.of(fact).set(key, derived.get(fact) ?? []);
  }
}

/**
 * Puts `changes` in the place of what is stored of those facts and sessions, and works out again
 * whatever is derived from them. `onWritten` hears of each session's rows, for a progress bar.
 */
export async function replaceFacts(
  db: Writer,
  changes: SessionRows,
  lookupsOf: (sessionKey: number) => Lookups,
  onWritten: (fact: Fact, rowCount: number) => void = () => {},
): Promise<void> {
  for (const analysis of ANALYSES) await analyse(db, analysis, changes, lookupsOf);
  function* rowsOf(fact: Fact): Generator<Row> {
    for (const rows of changes.of(fact).values()) {
      yield* rows;
      onWritten(fact, rows.length);
    }
  }
  for (const fact of FACTS.filter((one) => changes.of(one).size > 0)) {
    await db.delete(fact, { session_key: [...changes.of(fact).keys()] });
    await db.insert(fact, rowsOf(fact));
  }
}
