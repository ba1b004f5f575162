// What came from where. These tables stand outside the star.
import type { ResultSource } from '../../racing/sources.ts';
import type { InputRole } from '../fact.ts';
import {
  added,
  datetime,
  double,
  flag,
  integer,
  optional,
  smallint,
  table,
  text,
} from '../table.ts';

export const PATH_LENGTH = 1000;
export const REASON_LENGTH = 500;
export const CONTENT_LENGTH = 4000;

/** Raise this when `analysis/` gives other figures, so that stored sessions are analysed again. */
export const ANALYSIS_VERSION = 6;

export const schemaVersion = table({
  name: 'schema_version',
  since: 1,
  grain: 'One row per migration applied. The highest is the version of the warehouse.',
  key: ['version'],
  columns: { version: smallint('Version.') },
});

export const loadLog = table({
  name: 'load_log',
  since: 1,
  grain: 'One row per load that was written.',
  key: ['load_id'],
  columns: {
    load_id: integer('Counts up from 1.'),
    revision: text('Random id of the state that the load left. Readers watch it.', 36),
    loaded_utc: datetime('When, in UTC.'),
    input_hash: text('SHA-256 of the files, the options and the version of the rules.', 64),
    is_demo: flag('Whether the input was the made-up demo.'),
    is_rebuild: flag('Whether it replaced everything.'),
    sessions: integer('Sessions in the input.'),
    rows_read: integer('Rows of facts in the input.'),
    faults: integer('Rows set aside and cells that could not be read.'),
  },
});

export const loadFile = table({
  name: 'load_file',
  since: 1,
  grain: 'One row per load and file that it read.',
  key: ['load_id', 'file_number'],
  columns: {
    load_id: integer('The load.'),
    file_number: integer('Counts up from 1 within the load.'),
    path: text('Path.', PATH_LENGTH),
    layout: text('The layout that its header showed.', 40),
    sha256: text('Hash of its bytes.', 64),
    rows_read: integer('Rows under its header.'),
  },
});

export const loadSession = table({
  name: 'load_session',
  since: 1,
  grain: 'One row per fact table and session in the warehouse.',
  key: ['fact_table', 'session_key'],
  columns: {
    fact_table: text('The fact table.', 40),
    session_key: integer('The session.'),
    load_id: integer('The last load that supplied it.'),
    paths: text('The files that it came from.', PATH_LENGTH),
    content_hash: text(
      'Hash of its rows: a load that arrives at the same rows writes nothing.',
      64,
    ),
    rows_read: integer('Rows of input.'),
    rows_loaded: integer('Rows of facts. The rest are in load_issue.'),
    analysis_version: added(
      6,
      smallint('The version of the analysis that its rows have been through.'),
    ),
  },
});

export const SESSIONS_LENGTH = 10_000;

export const loadInput = table({
  name: 'load_input',
  since: 7,
  grain:
    'One row per input file, as it was last seen. It spares a load the files that have not changed.',
  key: ['file_id'],
  columns: {
    file_id: text('Hash of its path.', 40),
    path: text('Path.', PATH_LENGTH),
    stamp: optional(text('Its size and times. While they stay, it is not hashed again.', 80)),
    sha256: text('Hash of its bytes.', 64),
    role: text<InputRole>('laps, history, f1db, results, calendar, companion, side or other.', 10),
    session_keys: optional(
      text('Of laps: the sessions that it holds, with spaces between.', SESSIONS_LENGTH),
    ),
    context_hash: optional(
      text('Hash of all else that its rows depend on, and of what was stored of them.', 40),
    ),
    faults: integer('Its rows set aside and cells that could not be read.'),
  },
});

export const loadTrace = table({
  name: 'load_trace',
  since: 11,
  grain: 'One row per trace. Traces are replaced one by one, so each has a file of its own.',
  key: ['session_key', 'driver_key', 'trace_id'],
  columns: {
    session_key: integer('The session.'),
    driver_key: integer('The driver.'),
    trace_id: integer('The trace.'),
    file_id: text("Hash of its file's path.", 40),
    load_id: integer('The last load that supplied it.'),
  },
});

export type IssueKind = 'unreadable_cell' | 'set_aside' | 'repeat' | 'not_a_lap';

export const loadIssue = table({
  name: 'load_issue',
  since: 1,
  grain:
    'One row per cell or row that was not loaded as it stood, until its file or session is loaded again.',
  key: ['load_id', 'issue_number'],
  columns: {
    load_id: integer('The load.'),
    issue_number: integer('Counts up from 1 within the load.'),
    fact_table: optional(text('The fact table that the row was meant for.', 40)),
    session_key: optional(integer('Its session, where that could be told.')),
    kind: text<IssueKind>(
      'unreadable_cell (now NULL), set_aside, repeat (merged with an agreeing row), or not_a_lap.',
      20,
    ),
    path: text('The file.', PATH_LENGTH),
    line_number: integer('The line, from 1.'),
    column_name: optional(text('The column.')),
    reason: text('What is wrong, and the remedy.', REASON_LENGTH),
    content: optional(text('The cell or the row.', CONTENT_LENGTH)),
  },
});

export const loadOverruled = table({
  name: 'load_overruled',
  since: 8,
  grain:
    "One row per driver's result, qualifying or standing of Ergast's or Jolpica's in whose place F1DB's list is stored.",
  key: ['fact_table', 'session_key', 'driver_key', 'entry_number'],
  columns: {
    fact_table: text('The fact table.', 40),
    session_key: integer('The session.'),
    driver_key: integer('The driver.'),
    entry_number: smallint('1, or 2 for a second car.'),
    source: text<ResultSource>('Whose row it was.', 20),
    position: optional(smallint('Its position.')),
    grid: optional(smallint('Its place on the grid.')),
    points: optional(double('Its points or, in a table, points to date.', 'points')),
    laps: optional(smallint('Its laps completed.', 'laps')),
  },
});

export const NOTICE_LENGTH = 16_000;

export const liveNotice = table({
  name: 'live_notice',
  since: 10,
  grain:
    'One row: the timing screen of the session that is being followed. A DuckDB warehouse has it in a file beside it.',
  key: ['notice_id'],
  columns: {
    notice_id: smallint('Always 1.'),
    written_s: double("When it was written, since 1970, by the database's clock.", 's'),
    content: text('JSON, as /api/live gives it.', NOTICE_LENGTH),
  },
});

export const loadUneventful = table({
  name: 'load_uneventful',
  since: 12,
  grain:
    'One row per fact of events and session that had none, though its data would have shown them. It tells 0 from unknown.',
  key: ['fact_table', 'session_key'],
  columns: {
    fact_table: text('The fact, such as fact_neutralisation.', 30),
    session_key: integer('The session.'),
  },
});
