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

/** DuckDB keeps new rows in memory until a checkpoint. This is about 25 MB of them. */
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
  /** Set by a load. A database in memory has nowhere to save to, and its settings are sealed. */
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

  /** As `query`, with DuckDB's word on whether the statement only read. */
  async run(
    sql: string,
    values: readonly Value[] = [],
  ): Promise<{ rows: Row[]; isSelect: boolean }> {
    this.signal?.throwIfAborted();
    const result = await (values.length > 0
      ? this.connection.run(sql, [...values], values.map(typeOf))
      : this.connection.run(sql));
    const names = result.columnNames();
    // Copies of one object share its shape, which rows built a key at a time lose when they are wide.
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
    // One chunk for all: its memory is freed only when the garbage collector gets to it.
    const chunk = DuckDBDataChunk.create(types);
    try {
      for (; buffer.rowCount > 0; buffer.fill()) {
        this.unsavedValues += buffer.rowCount * types.length;
        buffer.emptyInto(chunk);
        appender.appendDataChunk(chunk);
        if (!this.savesAsItGoes || this.unsavedValues < VALUES_PER_CHECKPOINT) continue;
        appender.flushSync();
        // A load this large has DuckDB's own checkpoints too, which lower its peak memory.
        // It has a second thread, but no more: each wants buffers of its own.
        await this.query('SET threads = 2; CHECKPOINT; RESET checkpoint_threshold');
        this.unsavedValues = 0;
      }
      appender.flushSync();
    } catch (error) {
      // Closing would try to write the rest, and its failure would hide this one.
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
  // A statement that is still waiting for a thread cannot be interrupted yet, so this keeps at it.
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
