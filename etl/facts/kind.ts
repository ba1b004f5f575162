// What a kind of fact gives a load: the layouts of its files, and the way from their rows to its own.
import type { Fact } from '../../schema/fact.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { Star } from '../dimensions/star.ts';
import type { Calendar } from '../identify/calendar.ts';
import type { WeekendListing } from '../identify/merged-weekend.ts';
import type { LoadOptions } from '../options.ts';
import type { InputFile } from '../read/input-file.ts';
import type { Input } from '../read/input.ts';
import type { Issue, IssueLog } from '../read/issues.ts';
import type { Layout } from '../read/layout.ts';
import type { CsvTable } from '../read/table-body.ts';
import type { FactBatch, LoadOutcome } from './batch.ts';

export interface LoadContext {
  db: Reader;
  /** The dimensions as the load has them so far. */
  star: Star;
  options: LoadOptions;
  log: IssueLog;
  /** In a rebuild, nothing that is stored counts. */
  isRebuild: boolean;
  /** Nor do these rows, by `batchId`, whose files have been edited. */
  superseded: ReadonlySet<string>;
}

/** All of the input or, in a large load, the results or one season. */
export interface Part extends LoadContext {
  input: Input;
  /** The issues that have been logged so far of this part's rows. */
  issues: () => Issue[];
}

export interface WriteContext extends LoadContext {
  db: Writer;
  loadId: number;
  /** Stores what has changed in `star`. */
  saveMembers: () => Promise<void>;
}

/** A timed session that the input has. */
export interface SessionInInput {
  sessionKey: number;
  /** All that hold it, also those that were passed over for a richer one. */
  files: readonly InputFile[];
  /** Whether the warehouse keeps its own version, as that is the richer one. */
  keepsStored: boolean;
}

/** One kind's work on one part. Each step is taken by every kind before the next begins. */
export interface FactPlan {
  /** The weekends that its files list. They go into the calendar that all kinds share. */
  readonly weekends?: readonly WeekendListing[];
  /** Finds the sessions of its rows, and who drove in them. That may add weekends to the calendar. */
  findSessions?(calendar: Calendar): Promise<void> | void;
  /**
   * Gives its sessions, drivers and other members of dimensions their keys. A timed kind must return
   * each of its sessions with its files: that is how a later load knows when to read them again.
   */
  resolveMembers(calendar: Calendar): SessionInInput[];
  /** Applies its rules. By now no key will change any more. */
  batches(): Promise<FactBatch[]> | FactBatch[];
  /** Runs when the part's batches have been stored. */
  afterWriting?(context: WriteContext): Promise<void>;
}

/** What has become of a session's rows of one fact. */
export interface SessionChange {
  fact: Fact;
  sessionKey: number;
}

export interface TiedFile {
  /** `shortfalls` say which laps got less than they might have, and why. */
  sessions: (SessionChange & { rowCount: number; outcome: LoadOutcome; shortfalls: string[] })[];
  /** False if some of it found nothing to be tied to, so that a later load should try again. */
  isWhole: boolean;
}

export interface FactKind {
  layouts: readonly Layout[];
  /** Layouts with so few marks that other kinds' files could pass for them. They are tried last. */
  looseLayouts?: readonly Layout[];
  /** For facts that are replaced a session at a time. */
  plan?(part: Part): FactPlan;
  /** For facts that are declared as `tiedTo` others: stores one file, once those others are stored. */
  tie?(table: CsvTable, context: WriteContext): Promise<TiedFile>;
  /** With `tie`: deletes the rows that edited files no longer hold, and counts them by session. */
  untie?: (
    context: WriteContext,
    editedPaths: string[],
    supersededKeys: number[],
  ) => Promise<Map<number, number>>;
  /** Ends a load or a removal, for what spans sessions. `changes` are of rows that were tied or dropped. */
  refresh?(db: Writer, changes: readonly SessionChange[]): Promise<void>;
}
