import { commandAsTyped } from '../common/command-line.ts';
import type { Row } from '../schema/table.ts';
import type { CubeReader } from './cube-reader.ts';

const ISSUES_SHOWN = 200;

export interface Status {
  /** Whether the data is the made-up demo. */
  is_demo: boolean;
  /** The command that fetches what is new, as this user would type it. */
  update_command: string;
  loaded_utc: string;
  issue_count: number;
  /** The first few issues: cells and rows of the input that were not loaded as they stood. */
  issues: Row[];
  /** The command that lists them all, as this user would type it. */
  issues_command: string;
}

export async function readStatus(reader: CubeReader): Promise<Status> {
  const { db, load } = reader.snapshot;
  const [counted] = await db.query<{ n: number }>('SELECT COUNT(*) AS n FROM load_issue');
  const issues = await db.query(
    `SELECT kind, path, line_number, column_name, reason FROM load_issue ORDER BY load_id, issue_number LIMIT ${ISSUES_SHOWN}`,
  );
  return {
    is_demo: load.is_demo,
    update_command: commandAsTyped('f1dw update', reader.db),
    loaded_utc: load.loaded_utc,
    issue_count: counted?.n ?? 0,
    issues,
    issues_command: commandAsTyped('f1dw check --issues', reader.db),
  };
}
