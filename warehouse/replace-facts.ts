// The one way in which a session's facts change: in a load, a removal and an upgrade.
import { ANALYSES, extrasOf, inputsOf, type Analysis } from '../analysis/analyse.ts';
import type { Lookups, RowsOf } from '../analysis/rows/session.ts';
import { batches, groupBy, unique } from '../common/collections.ts';
import type { Fact } from '../schema/fact.ts';
import { withDescendants } from '../schema/lifetimes.ts';
import { FACTS } from '../schema/star.ts';
import type { Row, RowOf } from '../schema/table.ts';
import { loadUneventful } from '../schema/tables/load-log.ts';
import { placeholders, readTable } from './tables.ts';
import type { Reader, Writer } from './warehouse.ts';

/** Stored sessions are analysed in batches, to limit memory use. */
const SESSIONS_AT_A_TIME = 40;

/** Rows by fact and session. An empty list says that the session is to have none. */
export class SessionRows {
  private readonly byFact = new Map<Fact, Map<number, Row[]>>();

  of(fact: Fact): Map<number, Row[]> {
    const bySession = this.byFact.get(fact) ?? new Map<number, Row[]>();
    this.byFact.set(fact, bySession);
    return bySession;
  }

  sessionsOf(facts: readonly Fact[]): number[] {
    return unique(facts.flatMap((fact) => [...this.of(fact).keys()]));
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

/** Notes the sessions whose data would have shown events of a kind, and shows none. */
async function writeUneventful(
  db: Writer,
  fact: Fact,
  outcomes: ReadonlyMap<number, Map<Fact, Row[]>>,
): Promise<void> {
  await db.delete(loadUneventful, { fact_table: fact.name, session_key: [...outcomes.keys()] });
  const uneventful = [...outcomes].filter(([, derived]) => derived.get(fact)?.length === 0);
  await db.insert(
    loadUneventful,
    uneventful.map(([session_key]) => ({ fact_table: fact.name, session_key })),
  );
}

/**
 * Runs an analysis on each session in which one of its inputs changes, and adds the outcome to
 * `changes`. `stored` keeps what has been read, for the next analysis.
 */
async function analyse(
  db: Writer,
  analysis: Analysis,
  { changes, stored }: Record<'changes' | 'stored', SessionRows>,
  lookupsOf: (sessionKey: number) => Lookups,
): Promise<void> {
  const inputs = inputsOf(analysis);
  const sessionKeys = changes.sessionsOf(inputs);
  if (sessionKeys.length === 0) return;
  for (const fact of unique([...inputs, ...extrasOf(analysis)])) {
    // The analysis fills in columns of the fact that it completes, so that fact is rewritten too.
    const into = fact === analysis.completes ? changes : stored;
    const unread = sessionKeys.filter(
      (key) => !changes.of(fact).has(key) && !into.of(fact).has(key),
    );
    await into.read(db, fact, unread);
  }
  const outcomes = new Map<number, Map<Fact, Row[]>>();
  for (const key of sessionKeys) {
    const rowsOf: RowsOf = (fact) =>
      (changes.of(fact).get(key) ?? stored.of(fact).get(key) ?? []) as RowOf<typeof fact>[];
    const hasInput = inputs.some((fact) => rowsOf(fact).length > 0);
    const derived = new Map(hasInput ? analysis.run(rowsOf, lookupsOf(key)) : []);
    for (const fact of analysis.derives) changes.of(fact).set(key, derived.get(fact) ?? []);
    outcomes.set(key, derived);
  }
  for (const fact of analysis.derives.filter(({ lifetime }) => lifetime.isOfEvents))
    await writeUneventful(db, fact, outcomes);
}

/** Works out again all that rests on some facts, from these sessions as they are stored. */
export async function analyseStored(
  db: Writer,
  facts: readonly Fact[],
  sessionKeys: readonly number[],
  lookupsOf: (sessionKey: number) => Lookups,
): Promise<void> {
  const logged = await db.query<{ session_key: number }>(
    `SELECT session_key FROM load_session WHERE fact_table IN (${placeholders(facts)})`,
    facts.map(({ name }) => name),
  );
  const held = new Set(logged.map(({ session_key }) => session_key));
  const wanted = unique(sessionKeys).filter((key) => held.has(key));
  for (const keys of batches(wanted, SESSIONS_AT_A_TIME)) {
    const stored = new SessionRows();
    for (const fact of facts) await stored.read(db, fact, keys);
    await replaceFacts(db, stored, lookupsOf);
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
  const rows = { changes, stored: new SessionRows() };
  for (const analysis of ANALYSES) await analyse(db, analysis, rows, lookupsOf);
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

  // Results that arrive after their laps complete those too.
  for (const analysis of ANALYSES) {
    const analysed = new Set(changes.sessionsOf(inputsOf(analysis)));
    const outdated = changes.sessionsOf(extrasOf(analysis)).filter((key) => !analysed.has(key));
    if (outdated.length > 0) await analyseStored(db, inputsOf(analysis), outdated, lookupsOf);
  }
}
