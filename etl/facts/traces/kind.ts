// A load's telemetry. It comes last, as it is tied to the laps that the warehouse then has.
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { groupBy } from '../../../common/collections.ts';
import { counted } from '../../../common/text.ts';
import { factLap } from '../../../schema/tables/fact-lap.ts';
import { factTrace } from '../../../schema/tables/trace-facts.ts';
import type { Writer } from '../../../warehouse/warehouse.ts';
import type { FileSelection } from '../../changes/selection.ts';
import type { Session } from '../../dimensions/session.ts';
import type { Star } from '../../dimensions/star.ts';
import type { TelemetryTable } from './layout.ts';
import type { LoadOptions } from '../../options.ts';
import type { IssueLog } from '../../read/issues.ts';
import { refreshCorners } from './corners.ts';
import type { PlannedBatch } from '../../store/facts.ts';
import { deleteTraces, writeTraces } from './store.ts';
import type { Tally } from '../../steps/tally.ts';
import { tieFile } from './tie-file.ts';

export interface TraceContext {
  star: Star;
  options: LoadOptions;
  log: IssueLog;
  selection: FileSelection;
  tally: Tally;
  loadId: number;
  /** Stores what the star has gained. */
  writeStar: (db: Writer) => Promise<void>;
}

export class TraceLoad {
  private readonly db: Writer;
  private readonly context: TraceContext;
  private readonly touched = new Set<number>();
  /** The files of the traces that went with their laps, until others take their place. */
  private readonly lost = new Map<number, string>();

  constructor(db: Writer, context: TraceContext) {
    this.db = db;
    this.context = context;
  }

  /** Laps that are replaced may have other numbers and times. */
  async dropWith(batches: readonly PlannedBatch[]): Promise<void> {
    const replaced = batches.filter(
      ({ table, stored, isUnchanged }) => table === factLap && stored && !isUnchanged,
    );
    for (const { session_key, paths } of await deleteTraces(
      this.db,
      replaced.map(({ session }) => session.session_key),
    )) {
      this.lost.set(session_key, paths);
      this.touched.add(session_key);
    }
  }

  /** Resolves to whether all of the file could be tied. */
  async add(table: TelemetryTable): Promise<boolean> {
    const { star, options, log, selection, tally, loadId, writeStar } = this.context;
    const known = new Set([...star.sessions.rows, ...star.drivers.rows]);
    const { tied, isWhole } = await tieFile(this.db, table, star, options, log);
    const bySession = groupBy(tied, ({ session }) => session);
    // What only a skipped recording spoke of stays out.
    for (const row of star.sessions.rows.filter((one) => !known.has(one) && !bySession.has(one)))
      star.sessions.remove(row);
    for (const row of star.drivers.rows.filter((one) => !known.has(one)))
      if (!tied.some(({ driverKey }) => driverKey === row.driver_key)) star.drivers.remove(row);
    if (tied.length > 0) await writeStar(this.db);
    for (const [session, own] of bySession) {
      const { laps, outcome } = await writeTraces(this.db, own, loadId);
      selection.found(table.file, session.session_key);
      tally.count(factTrace, session.session_key, laps.length, outcome);
      if (outcome !== 'unchanged') this.touched.add(session.session_key);
      this.lost.delete(session.session_key);
      this.warnOfMissing(session, laps);
    }
    return isWhole;
  }

  async finish(): Promise<void> {
    const { star, log } = this.context;
    await refreshCorners(this.db, this.touched);
    for (const [key, paths] of this.lost)
      log.warn(
        `The traces of the ${this.nameOf(star.sessions.byKey(key))} went with the laps that were replaced. To have them back, load ${paths.replaceAll('\n', ' and ')} again.`,
      );
  }

  private nameOf({ kind, season, grand_prix_key }: Session): string {
    return `${kind} of the ${season} ${this.context.star.grandsPrix.byKey(grand_prix_key).name}`;
  }

  private warnOfMissing(session: Session, laps: readonly TracedLap[]): void {
    const missing = laps.filter(({ missing_reason }) => missing_reason !== null);
    const [first] = missing;
    if (!first) return;
    const { code, full_name } = this.context.star.drivers.byKey(first.driver_key);
    const lap = `${code ?? full_name}'s lap${first.lap_number === null ? '' : ` ${first.lap_number}`}`;
    const others =
      missing.length > 1
        ? ` The traces cube has the reasons for ${counted(missing.length - 1, 'more lap')}.`
        : '';
    this.context.log.warn(
      `In the ${this.nameOf(session)}, ${lap} has no trace: ${first.missing_reason}.${others}`,
    );
  }
}
