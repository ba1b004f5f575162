import { UserError } from '../common/errors.ts';
import type { Dialect } from '../schema/ddl.ts';
import type { Row, Table, Value } from '../schema/table.ts';
import type { Selected } from './selected.ts';

export interface Reader {
  readonly dialect: Dialect;
  /** Runs SQL, binding a value to each `?`. */
  query<Result = Row>(sql: string, values?: readonly Value[]): Promise<Result[]>;
}

/** A row filter. Each column must equal its value, or any value in its list. */
export type Matching = Record<string, Value | readonly Value[]>;

export interface Writer extends Reader {
  /** Takes rows as it needs them, so that a generator need never hold them all. */
  insert(table: Table, rows: Iterable<Row>): Promise<void>;
  update(table: Table, changes: Row, where: Matching): Promise<void>;
  /** Without `where`, every row goes. */
  delete(table: Table, where?: Matching): Promise<void>;
}

export interface Notice {
  text: string;
  ageMs: number;
}

/** A MySQL database or a DuckDB file. */
export interface Warehouse {
  /** Where it is, without the password. */
  readonly label: string;
  readonly dialect: Dialect;
  /** Gives `work` one state of the warehouse, whatever loads end meanwhile. */
  read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  /** As `read`, but a burst of small reads shares the cost of opening the warehouse. */
  readOften?<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  /** Runs a user's own SELECT, for at most `limit` rows. docs/sql.md says what it cannot do. */
  select(sql: string, limit: number, signal?: AbortSignal): Promise<Selected>;
  /**
   * Creates or upgrades the warehouse, then runs `work` as the only writer. Nothing is kept if
   * `work` throws, or if `isKept` rejects its result.
   */
  write<Result>(
    work: (db: Writer) => Promise<Result>,
    isKept?: (result: Result) => boolean,
  ): Promise<Result>;
  /** Returns a token that is quick to get and changes with every load. */
  stamp(): Promise<string>;
  /** Replaces the short notice for readers. Posting is not a load, and never waits for one. */
  postNotice(text: string): Promise<void>;
  readNotice(): Promise<Notice | null>;
  close(): Promise<void>;
}

/**
 * How long a reader may trust a stamp. A load waits this long before it returns, so no question
 * asked after a load is answered from before it, and yet few questions pay for a check.
 */
export const STAMP_LEASE_MS = 10;

/** How long a load waits for another to finish. */
export const WRITER_WAIT_S = 60;

/** The warehouse cannot be used at the moment, through no fault of the query. */
export class WarehouseError extends UserError {
  override name = 'WarehouseError';
}

export class NoWarehouseError extends WarehouseError {
  constructor(label: string) {
    super(
      `There is no warehouse at ${label}. Build one with "f1dw update" or "f1dw etl", or name another with --db.`,
    );
  }
}

export class DamagedError extends WarehouseError {
  /** Moves the damaged file aside, and resolves to its new path. */
  readonly setAside: () => Promise<string>;

  constructor(label: string, reason: string, setAside: () => Promise<string>) {
    super(
      `${label} is damaged or cut off (${reason}). Load its files again with "f1dw etl --rebuild", or restore a copy.`,
    );
    this.setAside = setAside;
  }
}

export class BusyError extends WarehouseError {
  constructor(label: string) {
    super(
      `Another load has been writing to ${label} for over ${WRITER_WAIT_S} s. Try again when it has finished.`,
    );
  }
}
