import type { Progress } from '../common/progress.ts';
import type { TraceLevel } from '../racing/channels.ts';
import type { SessionKind } from '../racing/sessions.ts';
import type { DateOrder } from './read/dates.ts';

export interface LoadOptions {
  /** Files or folders. By default `data/` or, if there is none, the made-up demo. */
  paths?: readonly string[];
  /** A `mysql://` URL or a DuckDB file. By default `DATABASE_URL`, else `warehouse.duckdb`. */
  db?: string;
  /** Make the warehouse hold exactly this input. */
  rebuild?: boolean;
  /** Work out the summary, and store nothing. */
  dryRun?: boolean;
  /** Fail at the first unreadable cell or row, instead of recording it. */
  strict?: boolean;
  /** Leave a stored session alone if the input has it from a poorer source, as `f1dw update` does. Live laps are left alone unless it is false. */
  keepRicher?: boolean;
  /** Which laps of a recording with car data get a trace. By default each driver's best. */
  traces?: TraceLevel;
  /** For files that do not name their event. A file that says otherwise is refused. */
  season?: number;
  grandPrix?: string;
  session?: SessionKind;
  /** For telemetry that does not tell its driver, or its lap. */
  driver?: string;
  lap?: number;
  /** For dates such as 05/11/2023 that nothing else settles. */
  dateOrder?: DateOrder;
  /** Input of more bytes than this is worked through a season at a time. By default 32 MiB. */
  largeBytes?: number;
  progress?: Progress;
}
