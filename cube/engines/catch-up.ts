// Brings the copies in memory up to the warehouse, a session at a time.
import { groupBy, unique } from '../../common/collections.ts';
import { messageOf } from '../../common/errors.ts';
import { loadedAncestorsOf } from '../../schema/lifetimes.ts';
import { keyColumn, type Table } from '../../schema/table.ts';
import { dimSchedule, dimSession } from '../../schema/tables/shared-dimensions.ts';
import type { Bring, TablePart } from '../../warehouse/memory-copy.ts';
import { columnList, placeholders } from '../../warehouse/tables.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Cube } from '../model/model.ts';
import {
  createFlatSql,
  dropFlatSql,
  flatMembersSql,
  flatRowsSql,
  flatTable,
  type Flat,
} from '../sql/flat.ts';

/** A cube as it is in memory. */
export interface CubeInMemory extends Flat {
  /** By session, and by row of a dimension: all that the flat rows were made from. */
  sessions: Map<number, string>;
  attributes: Map<string, string>;
  members: Map<string, string[]>;
}

/** What a cube needs, to be what the warehouse is. */
export interface Change {
  cube: Cube;
  held: CubeInMemory | undefined;
  sessions: CubeInMemory['sessions'];
  attributes: CubeInMemory['attributes'];
  /** Sessions to copy, and those whose rows in memory are void. */
  fresh: number[];
  stale: number[];
}

/** Only days with a session are copied: all 28,000 would be most of the work for each live lap. */
export const partOf = (table: Table): TablePart =>
  table === dimSchedule
    ? { whereSql: 'schedule_key IN (SELECT schedule_key FROM dim_session)' }
    : {};

const among = (keys: readonly number[]): string => `session_key IN (${[-1, ...keys].join(', ')})`;

function shownColumns(cube: Cube): Map<Table, string[]> {
  const byTable = groupBy(
    Object.values(cube.dimensions).filter(({ table }) => table !== cube.fact),
    ({ table }) => table,
  );
  return new Map(
    [...byTable].map(([table, dimensions]) => [
      table,
      unique(dimensions.map(({ column }) => column)),
    ]),
  );
}

/** Finds the sessions that differ from the copy in memory, and brings their facts into view. */
export async function changeOf(
  cube: Cube,
  held: CubeInMemory | undefined,
  db: Reader,
  bring: Bring,
  source: Reader,
): Promise<Change> {
  const attributes = new Map<string, string>();
  const lists: string[] = [];
  for (const [table, columns] of shownColumns(cube)) {
    await bring(table, partOf(table));
    // A session is compared below, and a day's key says all that there is to say of it.
    if (table !== dimSession && table !== dimSchedule)
      lists.push(
        `SELECT '${table.name} ' || ${keyColumn(table)} AS id, hash(${columns.join(', ')})::VARCHAR AS shown FROM ${table.name}`,
      );
  }
  for (const { id, shown } of await db.query<{ id: string; shown: string }>(
    lists.join(' UNION ALL '),
  ))
    attributes.set(id, shown);

  // A session's own row is part of it: its facts repeat its keys, and follow them without a new hash.
  const loaded = loadedAncestorsOf(cube.fact).map(({ name }) => name);
  const rows = await source.query(
    `SELECT s.*, l.content_hash, l.analysis_version FROM load_session l JOIN dim_session s ON s.session_key = l.session_key
     WHERE l.fact_table IN (${placeholders(loaded)}) ORDER BY l.fact_table`,
    loaded,
  );
  const bySession = groupBy(rows, (row) => Number(row.session_key));
  const sessions = new Map(
    [...bySession].map(([key, own]) => [key, own.map(Object.values).join()]),
  );
  const differing = (a: CubeInMemory['sessions'], b?: CubeInMemory['sessions']): number[] =>
    [...a.keys()].filter((key) => a.get(key) !== b?.get(key));
  const fresh = differing(sessions, held?.sessions);
  await bring(cube.fact, { sessionKeys: fresh });
  return {
    cube,
    held,
    sessions,
    attributes,
    fresh,
    stale: held ? differing(held.sessions, sessions) : [],
  };
}

export const lacksMember = (error: unknown): boolean =>
  messageOf(error).includes('Conversion Error');

/**
 * Patches the flat table in place, if `mayPatch` and no dimension row that it shows has changed, and
 * otherwise rebuilds it. A patch throws if an enum lacks a new member, which `lacksMember` tells.
 */
export async function applyChange(
  db: Reader,
  { cube, held, sessions, attributes, fresh, stale }: Change,
  mayPatch: boolean,
): Promise<CubeInMemory> {
  const columns = columnList(cube.fact, 'duckdb');
  const freshRows = `SELECT ${columns} FROM ${cube.fact.name}${held ? ` WHERE ${among(fresh)}` : ''}`;
  const isAsShown =
    held && [...held.attributes].every(([id, shown]) => (attributes.get(id) ?? shown) === shown);
  if (isAsShown && fresh.length + stale.length === 0) return held;

  const isPatched = isAsShown && mayPatch;
  const flat = { cube, edition: (held?.edition ?? 0) + Number(!isPatched) };
  const statements = isPatched
    ? [
        `DELETE FROM ${flatTable(flat)} WHERE ${among(stale)}`,
        `INSERT INTO ${flatTable(flat)} ${flatRowsSql(flat, `(${freshRows})`)}`,
      ]
    : held
      ? [
          ...createFlatSql(
            flat,
            `(${freshRows} UNION ALL SELECT ${columns} FROM ${flatTable(held)} WHERE NOT ${among(stale)})`,
          ),
          ...dropFlatSql(held),
        ]
      : createFlatSql(flat, `(${freshRows})`);
  await db.query(statements.join(';\n'));
  const members = groupBy(
    await db.query<{ dimension: string; name: string }>(flatMembersSql(flat)),
    ({ dimension }) => dimension,
  );
  return {
    ...flat,
    sessions,
    attributes,
    members: new Map([...members].map(([name, rows]) => [name, rows.map((row) => row.name)])),
  };
}
