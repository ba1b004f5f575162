import {
  BOOLEAN,
  DOUBLE,
  DuckDBDataChunk,
  DuckDBDecimalValue,
  INTEGER,
  SQLNULL,
  StatementType,
  VARCHAR,
  type DuckDBConnection,
  type DuckDBInstance,
  type DuckDBType,
  type DuckDBValue,
} from '@duckdb/node-api';
import type { Row, Table, Value } from '../../schema/table.ts';
import { SqlWriter } from '../sql-writer.ts';
import { ChunkBuffer } from './data-chunk.ts';

/** DuckDB keeps new rows in memory until a checkpoint. This many values take about 25 MB. */
const VALUES_PER_CHECKPOINT = 4_000_000;

function fromDuckdb(value: DuckDBValue): Value {
  if (typeof value === 'bigint') return Number(value);
  if (value === null || typeof value !== 'object') return value;
  return value instanceof DuckDBDecimalValue ? value.toDouble() : value.toString();
}

function typeOf(value: Value): DuckDBType {
  if (typeof value === 'number') return value === (value | 0) ? INTEGER : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  return value === null ? SQLNULL : VARCHAR;
}

export class DuckdbConnection extends SqlWriter {
  readonly dialect = 'duckdb';
  private readonly connection: DuckDBConnection;
  private readonly signal: AbortSignal | undefined;
  /**
   * Whether inserts checkpoint now and then. Only a load sets it: an in-memory database has no file
   * to save to, and its settings are locked.
   */
  savesAsItGoes = false;
  /** How many rows its statements have updated or deleted. */
  rowsChanged = 0;
  private unsavedValues = 0;

  constructor(connection: DuckDBConnection, signal?: AbortSignal) {
    super();
    this.connection = connection;
    this.signal = signal;
  }

  async query<Result = Row>(sql: string, values: readonly Value[] = []): Promise<Result[]> {
    return (await this.run(sql, values)).rows as Result[];
  }

  /** As `query`, but also reports whether the statement was a SELECT. */
  async run(
    sql: string,
    values: readonly Value[] = [],
  ): Promise<{ rows: Row[]; isSelect: boolean }> {
    this.signal?.throwIfAborted();
    const result = await (values.length > 0
      ? this.connection.run(sql, [...values], values.map(typeOf))
      : this.connection.run(sql));
    const names = result.columnNames();
    // Rows are copied from a template, as V8 makes slow dictionaries of wide objects that are built
    // key by key.
    const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
    const rows: Row[] = [];
    for (let index = 0; index < result.chunkCount; index++) {
      const chunk = result.getChunk(index);
      const own = Array.from({ length: chunk.rowCount }, () => ({ ...blank }));
      names.forEach((name, column) => {
        const vector = chunk.getColumnVector(column);
        own.forEach((row, at) => {
          const value = vector.getItem(at);
          if (value !== null) row[name] = fromDuckdb(value);
        });
      });
      rows.push(...own);
    }
    this.rowsChanged += result.rowsChanged;
    return { rows, isSelect: result.statementType === StatementType.SELECT };
  }

  async insert(table: Table, rows: Iterable<Row>): Promise<void> {
    const buffer = new ChunkBuffer(table, rows);
    buffer.fill();
    if (buffer.rowCount === 0) return;
    const appender = await this.connection.createAppender(table.name);
    const types = Object.keys(table.columns).map((_, index) => appender.columnType(index));
    // One chunk is reused, because a chunk's memory is freed only by the garbage collector.
    const chunk = DuckDBDataChunk.create(types);
    try {
      for (; buffer.rowCount > 0; buffer.fill()) {
        this.unsavedValues += buffer.rowCount * types.length;
        buffer.emptyInto(chunk);
        appender.appendDataChunk(chunk);
        if (!this.savesAsItGoes || this.unsavedValues < VALUES_PER_CHECKPOINT) continue;
        appender.flushSync();
        // A load this large turns DuckDB's automatic checkpoints back on, to lower peak memory.
        // It also gets a second thread, but no more, as each thread needs its own buffers.
        await this.query('SET threads = 2; CHECKPOINT; RESET checkpoint_threshold');
        this.unsavedValues = 0;
      }
      appender.flushSync();
    } catch (error) {
      // Closing would try to write the pending rows, and that failure would hide this error.
      appender.clear();
      throw error;
    }
    appender.closeSync();
  }
}

/** Runs `work` on a connection of its own, which `signal` interrupts. */
export async function withConnection<Result>(
  instance: DuckDBInstance,
  work: (db: DuckdbConnection) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const connection = await instance.connect();
  try {
    return await onConnection(connection, work, signal);
  } finally {
    connection.closeSync();
  }
}

export async function onConnection<Result>(
  connection: DuckDBConnection,
  work: (db: DuckdbConnection) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  // A statement that is still waiting for a thread misses an interrupt, so the interrupt is
  // repeated.
  let timer: NodeJS.Timeout | undefined;
  const interrupt = (): void => {
    connection.interrupt();
    timer = setInterval(() => connection.interrupt(), 20);
  };
  signal?.addEventListener('abort', interrupt);
  try {
    return await work(new DuckdbConnection(connection, signal));
  } finally {
    clearInterval(timer);
    signal?.removeEventListener('abort', interrupt);
  }
}
