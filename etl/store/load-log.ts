import { groupBy, unique } from '../../common/collections.ts';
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
import { deleteRows } from '../../warehouse/tables.ts';
import type { Writer } from '../../warehouse/warehouse.ts';
import { attribute } from '../facts/attribution.ts';
import type { InputFile } from '../read/input-file.ts';
import type { CsvTable } from '../read/read-table.ts';
import type { Issue } from '../read/issues.ts';
import type { PlannedBatch } from './facts.ts';

export interface LogEntry {
  load: LoadRecord;
  tables: readonly CsvTable[];
  hashes: ReadonlyMap<InputFile, string>;
  batches: readonly PlannedBatch[];
  issues: readonly Issue[];
}

const pathOf = (file: InputFile): string => shorten(file.absolutePath, PATH_LENGTH);

export async function writeLog(
  db: Writer,
  { load, tables, hashes, batches, issues }: LogEntry,
): Promise<void> {
  const { load_id } = load;
  for (const [table, supplied] of groupBy(
    batches.filter(({ stored }) => stored),
    (batch) => batch.table,
  )) {
    const keys = supplied.map(({ session }) => session.session_key);
    for (const log of [loadSession, loadIssue])
      await deleteRows(db, log, 'session_key', keys, { fact_table: table.name });
  }
  // What belongs to a session stays for as long as that session does; the rest goes with its file.
  for (const { file } of load_id > 1 ? tables : []) {
    await db.query('DELETE FROM load_issue WHERE session_key IS NULL AND path = ?', [pathOf(file)]);
  }

  const batchOf = attribute(issues, batches);
  const notLoaded = groupBy(
    issues.filter(({ kind }) => kind !== 'unreadable_cell'),
    (issue) => batchOf.get(issue),
  );
  const sessionRows = batches.map((batch): RowOf<typeof loadSession> => ({
    fact_table: batch.table.name,
    session_key: batch.session.session_key,
    load_id,
    paths: shorten(
      unique(batch.origins.map(({ file }) => file))
        .map(pathOf)
        .join('\n'),
      PATH_LENGTH,
    ),
    content_hash: batch.hash,
    rows_read: batch.rowCount + (notLoaded.get(batch)?.length ?? 0),
    rows_loaded: batch.rowCount,
    analysis_version: ANALYSIS_VERSION,
  }));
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
    fact_table: batchOf.get(issue)?.table.name ?? null,
    session_key: batchOf.get(issue)?.session.session_key ?? null,
    kind: issue.kind,
    path: pathOf(issue.file),
    line_number: issue.line,
    column_name: issue.column,
    reason: issue.reason,
    content: issue.content,
  }));
  await db.insert(loadLog, [load]);
  await db.insert(loadFile, fileRows);
  await db.insert(loadSession, sessionRows);
  await db.insert(loadIssue, issueRows);
}
