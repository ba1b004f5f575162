// A chunk filled through DuckDB's own setColumns.
import { batches } from '../../dist/common/collections.js';
import { DAY_MS, epochMsOf } from '../../dist/common/time.js';
import { duckdb } from '../../dist/warehouse/duckdb/driver.js';

const CONVERTERS = {
  date: (text) => duckdb.dateValue(epochMsOf(text) / DAY_MS),
  datetime: (text) => duckdb.timestampValue(BigInt(epochMsOf(text)) * 1000n),
};

export class ChunkBuffer {
  constructor(table, rows) {
    [this.table, this.batches] = [table, batches(rows, 2048)];
  }

  fill() {
    this.rows = this.batches.next().value ?? [];
    this.rowCount = this.rows.length;
  }

  collect(name, found) {
    for (const row of this.rows) if (row[name] !== null) found.add(row[name]);
  }

  emptyInto(chunk) {
    chunk.reset();
    chunk.setColumns(
      Object.entries(this.table.columns).map(([name, { type }]) => {
        const [values, convert] = [this.rows.map((row) => row[name] ?? null), CONVERTERS[type]];
        return convert ? values.map((value) => value && convert(value)) : values;
      }),
    );
  }
}
