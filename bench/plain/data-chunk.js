// A chunk filled through DuckDB's own setColumns.
import { DAY_MS, epochMsOf } from '../../dist/common/time.js';
import { duckdb } from '../../dist/warehouse/duckdb/driver.js';

export const CHUNK_ROWS = 2048;

const CONVERTERS = {
  date: (text) => duckdb.dateValue(epochMsOf(text) / DAY_MS),
  datetime: (text) => duckdb.timestampValue(BigInt(epochMsOf(text)) * 1000n),
};

export function fillChunk(chunk, table, rows) {
  chunk.reset();
  chunk.setColumns(
    Object.entries(table.columns).map(([name, { type }]) => {
      const [values, convert] = [rows.map((row) => row[name] ?? null), CONVERTERS[type]];
      return convert ? values.map((value) => value && convert(value)) : values;
    }),
  );
}
