import { distinctKeys, groupBy, unique } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import type { RowOf } from '../../schema/table.ts';
import {
  ANALYSIS_VERSION,
  loadFile,
  loadIssue,
  loadLog,
  loadSession,
  PATH_LENGTH,
} from '../../schema/tables/load-log.ts';
import type { LoadRecord } from '../../warehouse/state.ts';
import type { Writer } from '../../warehouse/warehouse.ts';
import { attribute } from '../facts/attribution.ts';
import { batchId } from '../facts/batch.ts';
import { loggedPathsOf, type InputFile } from '../read/input-file.ts';
import type { Issue } from '../read/issues.ts';
import type { CsvTable } from '../read/table-body.ts';
import type { PlannedBatch } from './facts.ts';

type Place = Pick<RowOf<typeof loadIssue>, 'fact_table' | 'session_key'>;

const NOWHERE: Place = { fact_table: null, session_key: null };

const pathOf = (file: InputFile): string => loggedPathsOf(file)[0] ?? '';

/** What one load records of itself. It keeps no batch, so that each part's rows can be freed. */
export class LoadLog {
  private readonly loadId: number;
  private readonly places = new Map<Issue, Place>();
  private readonly rowsNotLoaded = new Map<string, number>();

  constructor(loadId: number) {
    this.loadId = loadId;
  }

  has(issue: Issue): boolean {
    return this.places.has(issue);
  }

  add(batches: readonly PlannedBatch[], issues: readonly Issue[]): void {
    for (const [issue, batch] of attribute(issues, batches)) {
      this.places.set(
        issue,
        batch ? { fact_table: batch.fact.name, session_key: batch.session.session_key } : NOWHERE,
      );
      if (!batch || issue.kind === 'unreadable_cell') continue;
      const id = batchId(batch.fact.name, batch.session.session_key);
      this.rowsNotLoaded.set(id, (this.rowsNotLoaded.get(id) ?? 0) + 1);
    }
  }

  async writeSessions(db: Writer, batches: readonly PlannedBatch[]): Promise<void> {
    for (const [fact, supplied] of groupBy(
      batches.filter(({ stored }) => stored),
      (batch) => batch.fact,
    )) {
      const keys = supplied.map(({ session }) => session.session_key);
      for (const log of [loadSession, loadIssue])
        await db.delete(log, { fact_table: fact.name, session_key: keys });
    }
    const logged = batches.map(
      ({
        fact,
        session,
        origins,
        placedBy = [],
        hash,
        rows,
        stored,
        isMerged,
      }): RowOf<typeof loadSession> => ({
        fact_table: fact.name,
        session_key: session.session_key,
        load_id: this.loadId,
        paths: shorten(
          unique([
            ...((isMerged && stored?.paths.split('\n')) || []),
            ...[origins, placedBy].flatMap((own) =>
              distinctKeys(own, ({ file }) => file).flatMap(loggedPathsOf),
            ),
          ]).join('\n'),
          PATH_LENGTH,
        ),
        content_hash: hash,
        rows_read:
          rows.length + (this.rowsNotLoaded.get(batchId(fact.name, session.session_key)) ?? 0),
        rows_loaded: rows.length,
        analysis_version: ANALYSIS_VERSION,
      }),
    );
    await db.insert(loadSession, logged);
  }

  async finish(
    db: Writer,
    load: LoadRecord,
    tables: readonly Pick<CsvTable, 'file' | 'layout' | 'rowsRead'>[],
    hashes: ReadonlyMap<InputFile, string>,
    issues: readonly Issue[],
  ): Promise<void> {
    const { load_id } = load;
    // An issue with a session lasts until that session is replaced. An issue without one lasts
    // until its file is read again.
    const read = new Set(tables.flatMap(({ file }) => loggedPathsOf(file)));
    for (const { path } of await db.query<{ path: string }>(
      'SELECT DISTINCT path FROM load_issue WHERE session_key IS NULL',
    ))
      if (read.has(path)) await db.delete(loadIssue, { session_key: null, path });

    const fileRows = tables.map(({ file, layout, rowsRead }, index): RowOf<typeof loadFile> => ({
      load_id,
      file_number: index + 1,
      path: pathOf(file),
      layout: layout.name,
      sha256: hashes.get(file) ?? '',
      rows_read: rowsRead,
    }));
    const issueRows = issues.map((issue, index): RowOf<typeof loadIssue> => ({
      load_id,
      issue_number: index + 1,
      ...(this.places.get(issue) ?? NOWHERE),
      kind: issue.kind,
      path: pathOf(issue.file),
      line_number: issue.line,
      column_name: issue.column,
      reason: issue.reason,
      content: issue.content,
    }));
    await db.insert(loadLog, [load]);
    await db.insert(loadFile, fileRows);
    await db.insert(loadIssue, issueRows);
  }
}
