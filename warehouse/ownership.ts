// A database may hold other people's tables, and some may have our names.
import { groupBy } from '../common/collections.ts';
import { FLAT_VIEWS, flatColumns } from '../schema/flat-view.ts';
import { TABLES } from '../schema/star.ts';
import { WarehouseError, type Reader } from './warehouse.ts';

interface Namesake {
  comment: string | null;
  isView: boolean;
  columns: string[];
}

const NAMES = [...TABLES, ...FLAT_VIEWS].map(({ name }) => `'${name}'`).join(', ');

/**
 * Tables and columns take two queries. With a join, MariaDB would open every table on the server.
 */
async function findNamesakes(db: Reader): Promise<Map<string, Namesake>> {
  const [name, comment, ofOurs] =
    db.dialect === 'mysql'
      ? ['table_name', 'table_comment', 'table_schema = DATABASE()']
      : [
          'lower(table_name)',
          'NULL',
          "table_catalog = current_database() AND table_schema = 'main'",
        ];
  const listed = <Found>(what: string, list: string): Promise<(Found & { name: string })[]> =>
    db.query(
      `SELECT ${name} AS name, ${what} FROM information_schema.${list} WHERE ${ofOurs} AND ${name} IN (${NAMES})`,
    );
  const tables = await listed<{ remark: string | null; kind: string }>(
    `${comment} AS remark, table_type AS kind`,
    'tables',
  );
  const columns = groupBy(
    await listed<{ value: string }>('column_name AS value', 'columns'),
    (row) => row.name,
  );
  return new Map(
    tables.map((table) => [
      table.name,
      {
        comment: table.remark,
        isView: table.kind === 'VIEW',
        columns: columns.get(table.name)?.map(({ value }) => value) ?? [],
      },
    ]),
  );
}

/** A table or view that f1dw made has at least the columns of its first version. */
function hasOurColumns(name: string, found: Namesake | undefined): boolean {
  const view = FLAT_VIEWS.find((one) => one.name === name);
  const { columns = {} } = TABLES.find((one) => one.name === name) ?? {};
  const wanted = view
    ? flatColumns(view, view.since).map((column) => column.name)
    : Object.entries(columns).flatMap(([column, { since }]) => (since ? [] : column));
  return (
    found?.isView === Boolean(view) && wanted.every((column) => found.columns.includes(column))
  );
}

/** Throws if a table or view with one of our names is not ours. To be called before any is created. */
export async function refuseOthersTables(db: Reader, label: string): Promise<void> {
  const namesakes = await findNamesakes(db);
  const isWarehouse = ['schema_version', 'load_log'].every((name) =>
    hasOurColumns(name, namesakes.get(name)),
  );
  // A first load that was killed leaves some tables in MySQL, each with our comment, and none in DuckDB.
  const isLeftOver = (name: string, { comment }: Namesake): boolean =>
    TABLES.some((table) => table.name === name && table.grain === comment);
  const others = [...namesakes]
    .filter(
      ([name, found]) => !hasOurColumns(name, found) || !(isWarehouse || isLeftOver(name, found)),
    )
    .map(([name]) => name);
  if (others.length === 0) return;
  throw new WarehouseError(
    `${label} has ${others.sort().join(', ')}, which f1dw did not make but would write to. Nothing was changed. Rename what is yours, or name another database with --db.`,
  );
}
