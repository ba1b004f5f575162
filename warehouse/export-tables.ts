import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { messageOf, UserError } from '../common/errors.ts';
import { keepAccess } from '../common/files.ts';
import { quoteText } from '../schema/ddl.ts';
import { FLAT_VIEWS, flatSelectSql } from '../schema/flat-view.ts';
import { isFact, TABLES } from '../schema/star.ts';
import type { Table } from '../schema/table.ts';
import { lookInto, openMemory, type Bring } from './memory-copy.ts';
import { requireLastLoad } from './state.ts';
import type { Reader, Warehouse } from './warehouse.ts';

export type TableFormat = 'parquet' | 'csv';

/**
 * Writes `dim_team.parquet`, or for a fact `fact_lap/season=2023/data.parquet`. Returns the name of
 * the top-level file or folder.
 */
async function writeTable(
  db: Reader,
  table: Table,
  format: TableFormat,
  folder: string,
): Promise<string> {
  const copy = (where: string, ...path: string[]): Promise<unknown> =>
    db.query(
      `COPY (SELECT * FROM ${table.name} ${where} ORDER BY ${table.key.join(', ')}) TO ${quoteText(join(folder, ...path))} (FORMAT ${format})`,
    );
  if (!isFact(table)) {
    await copy('', `${table.name}.${format}`);
    return `${table.name}.${format}`;
  }
  const seasons = await db.query<{ season: number }>(
    `SELECT DISTINCT season FROM dim_session WHERE session_key IN (SELECT session_key FROM ${table.name})`,
  );
  await mkdir(join(folder, table.name));
  for (const { season } of seasons) {
    await mkdir(join(folder, table.name, `season=${season}`));
    await copy(
      `WHERE session_key IN (SELECT session_key FROM dim_session WHERE season = ${season})`,
      table.name,
      `season=${season}`,
      `data.${format}`,
    );
  }
  // An empty fact still gets a file, so that a reader finds its columns.
  if (seasons.length === 0) await copy('', table.name, `data.${format}`);
  return table.name;
}

/** Fills a folder, and returns the names that it made there. */
type Fill = (db: Reader, bring: Bring, folder: string) => Promise<string[]>;

/** Puts what `fill` makes into `out`, in place of an earlier export. Other files there are left alone. */
async function exportInto(warehouse: Warehouse, out: string, fill: Fill): Promise<string[]> {
  await requireLastLoad(warehouse);
  let partial: string | undefined;
  try {
    await mkdir(out, { recursive: true });
    const folder = (partial = await mkdtemp(resolve(out, '.partial-')));
    const memory = await openMemory(warehouse, false);
    const names = await lookInto(memory, warehouse, (db, bring) => fill(db, bring, folder)).finally(
      () => memory.closeSync(),
    );
    for (const name of names) {
      await keepAccess(join(folder, name), join(out, name));
      await rm(join(out, name), { recursive: true, force: true });
      await rename(join(folder, name), join(out, name));
    }
    return names;
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(
          `Cannot export to ${out}: ${messageOf(error)}. Name another folder with --out.`,
        );
  } finally {
    if (partial) await rm(partial, { recursive: true, force: true });
  }
}

export function exportTables(
  warehouse: Warehouse,
  format: TableFormat,
  out: string,
): Promise<string[]> {
  return exportInto(warehouse, out, async (db, bring, folder) => {
    const names: string[] = [];
    for (const table of TABLES) await bring(table);
    for (const table of TABLES) names.push(await writeTable(db, table, format, folder));
    return names;
  });
}

/**
 * Writes each view as one file, such as `laps_flat.parquet`. A folder for each season would repeat
 * the view's own column `season`.
 */
export function exportFlatViews(
  warehouse: Warehouse,
  format: TableFormat,
  out: string,
): Promise<string[]> {
  return exportInto(warehouse, out, async (db, bring, folder) => {
    const names: string[] = [];
    for (const view of FLAT_VIEWS) {
      const { columns, key } = view.fact;
      await bring(view.fact);
      for (const { references } of Object.values(columns)) if (references) await bring(references);
      const order = ['dim_session.season', 'dim_session.round', ...key.map((name) => `f.${name}`)];
      const name = `${view.name}.${format}`;
      await db.query(
        `COPY (${flatSelectSql(view, 'duckdb')} ORDER BY ${order.join(', ')}) TO ${quoteText(join(folder, name))} (FORMAT ${format})`,
      );
      names.push(name);
    }
    return names;
  });
}
