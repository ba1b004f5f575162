import { expect, test } from 'vitest';
import * as schema from '../../schema/table.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';

const kinds = ['integer', 'smallint', 'double', 'flag', 'text', 'date', 'datetime'];
const table = schema.table({
  name: 'every_type',
  since: 1,
  grain: 'a test',
  key: ['integer'],
  columns: Object.fromEntries(kinds.map((kind) => [kind, schema[kind]('')])),
});

async function roundTrip(rows) {
  const instance = await openInstance(':memory:');
  return withConnection(instance, async (db) => {
    await db.query(`CREATE TABLE every_type ("integer" INTEGER, "smallint" SMALLINT, "double" DOUBLE,
      flag BOOLEAN, text VARCHAR, date DATE, datetime TIMESTAMP)`);
    await db.insert(table, rows);
    return db.query('FROM every_type ORDER BY 1');
  }).finally(() => instance.closeSync());
}

test('rows come back from DuckDB as they went in, over several chunks and in any order of keys', async () => {
  const rows = Array.from({ length: 5000 }, (_, at) => {
    const day = `19${50 + (at % 50)}-03-05`;
    const values = [at, 7 - at, at / 7, at % 2 === 0, 'é'.repeat(at % 20), day, `${day} 15:00:01`];
    // No chunk has its gaps where the last one had.
    return Object.fromEntries(
      kinds.map((kind, index) => [
        kind,
        index > 0 && (at + index) % 7 === 0 ? null : values[index],
      ]),
    );
  });
  const disordered = rows.map((row, at) => {
    const entries = Object.entries(row);
    if (at % 3 === 0) return Object.fromEntries(entries.toReversed());
    return at % 3 === 1 ? Object.fromEntries(entries.filter(([, value]) => value !== null)) : row;
  });
  expect(await roundTrip(disordered)).toEqual(rows);
});

test('a chunk without gaps has none, though the one before it had', async () => {
  const rows = Array.from({ length: 5000 }, (_, at) => ({
    integer: at,
    double: at < 100 ? null : at,
    text: ['', 'twelve bytes', 'thirteen byte', 'ééééééa', null][at < 100 ? 4 : at % 4],
  }));
  expect(await roundTrip(rows)).toMatchObject(rows);
});

test('a number that its column cannot hold is refused, and not wrapped around', async () => {
  await expect(roundTrip([{ integer: 1, smallint: 40_000 }])).rejects.toThrow(
    '40000 is out of range for every_type.smallint',
  );
});
