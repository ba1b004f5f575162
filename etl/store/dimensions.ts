import { groupBy, indexBy } from '../../common/collections.ts';
import { DIMENSIONS, FACTS } from '../../schema/star.ts';
import { keyColumn, type Row, type RowOf } from '../../schema/table.ts';
import { dimSchedule, dimSession } from '../../schema/tables/shared-dimensions.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Matching, Reader, Writer } from '../../warehouse/warehouse.ts';
import { scheduleRows, yearOf } from '../dimensions/schedule.ts';
import type { DimensionRows, Star } from '../dimensions/star.ts';

/** dim_schedule has every day of its years, which is too many to compare one by one. */
const COMPARED = DIMENSIONS.filter((table) => table !== dimSchedule);

export async function readDimensions(db: Reader): Promise<DimensionRows> {
  const stored: DimensionRows = new Map();
  for (const table of COMPARED)
    stored.set(table, await readTable(db, table, `ORDER BY ${keyColumn(table)}`));
  return stored;
}

function changesTo(stored: Row, wanted: Row): Row {
  return Object.fromEntries(
    Object.entries(wanted).filter(([name, value]) => stored[name] !== value),
  );
}

/**
 * Facts repeat some of their session's foreign keys, so they are updated when those keys change.
 */
async function repointFacts(db: Writer, sessionKeys: Matching, changes: Row): Promise<void> {
  for (const fact of FACTS) {
    const keys = Object.entries(changes).filter(([name]) => fact.columns[name]?.references);
    if (keys.length > 0) await db.update(fact, Object.fromEntries(keys), sessionKeys);
  }
}

/** Turns the stored dimensions into the wanted ones, in an order that every foreign key allows. */
export async function writeDimensions(
  db: Writer,
  stored: DimensionRows,
  wanted: DimensionRows,
): Promise<void> {
  const sessions = (wanted.get(dimSession) ?? []) as RowOf<typeof dimSession>[];
  const years = new Set(
    sessions.flatMap((row) => [row.season, yearOf(row.schedule_key) || row.season]),
  );
  // Reading only each 1 January and the Unknown row is enough to tell which years are stored.
  const held = (
    await db.query<{ year: number | null }>(
      'SELECT year FROM dim_schedule WHERE schedule_key % 10000 <= 101',
    )
  ).map(({ year }) => year);
  const days = scheduleRows([...years].filter((year) => !held.includes(year)).sort());
  await db.insert(
    dimSchedule,
    days.filter(({ year }) => !held.includes(year)),
  );

  const plans = COMPARED.map((table) => {
    const key = keyColumn(table);
    const byKey = (rows: DimensionRows): Map<Row[string], Row> =>
      indexBy(rows.get(table) ?? [], (row) => row[key] ?? null);
    return { table, key, before: byKey(stored), after: byKey(wanted) };
  });
  for (const { table, before, after } of plans) {
    const added = [...after].filter(([key]) => !before.has(key)).map(([, row]) => row);
    if (added.length > 0) await db.insert(table, added);
  }
  for (const { table, key, before, after } of plans) {
    const changed = [...after]
      .map(([value, row]) => ({ value, changes: changesTo(before.get(value) ?? row, row) }))
      .filter(({ changes }) => Object.keys(changes).length > 0);
    // Equal changes share one statement, as a load can set the layout of a thousand sessions.
    for (const alike of groupBy(changed, ({ changes }) => JSON.stringify(changes)).values()) {
      const where = { [key]: alike.map(({ value }) => value) };
      await db.update(table, alike[0].changes, where);
      if (table === dimSession) await repointFacts(db, where, alike[0].changes);
    }
  }
  for (const { table, key, before, after } of plans) {
    await db.delete(table, { [key]: [...before.keys()].filter((value) => !after.has(value)) });
  }
  await db.delete(dimSchedule, { year: held.filter((year) => year !== null && !years.has(year)) });
}

/** The dimensions as the warehouse has them, during a load that saves its members several times. */
export class StoredDimensions {
  rows: DimensionRows;

  static async read(db: Reader): Promise<StoredDimensions> {
    return new StoredDimensions(await readDimensions(db));
  }

  private constructor(rows: DimensionRows) {
    this.rows = rows;
  }

  async save(db: Writer, star: Star): Promise<void> {
    // The rows are copied, because the star goes on changing its own.
    const wanted = new Map(
      [...star.rows()].map(([table, rows]) => [table, rows.map((row) => ({ ...row }))]),
    );
    await writeDimensions(db, this.rows, wanted);
    this.rows = wanted;
  }
}
