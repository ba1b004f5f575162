// A database may hold other people's tables, and some may have our names.
import { groupBy } from '../common/collections.ts';
import { FLAT_VIEW } from '../schema/flat-view.ts';
import { TABLES } from '../schema/star.ts';
import { WarehouseError, type Reader } from './warehouse.ts';

interface Found {
  name: string;
  column_name: string;
  comment: string | null;
}

function findNamesakes(db: Reader): Promise<Found[]> {
  const names = [...TABLES.map(({ name }) => name), FLAT_VIEW]
    .map((name) => `'${name}'`)
    .join(', ');
  return db.query<Found>(
    db.dialect === 'mysql'
      ? `SELECT t.table_name AS name, c.column_name AS column_name, t.table_comment AS comment FROM information_schema.tables t
         LEFT JOIN information_schema.columns c ON c.table_schema = DATABASE() AND c.table_name = t.table_name
         WHERE t.table_schema = DATABASE() AND t.table_name IN (${names})`
      : `SELECT lower(table_name) AS name, column_name, NULL AS comment FROM information_schema.columns
         WHERE table_catalog = current_database() AND table_schema = 'main' AND lower(table_name) IN (${names})`,
  );
}

/** One of ours has all the columns that it was made with. */
function hasOurColumns(name: string, found: readonly Found[]): boolean {
  const table = TABLES.find((one) => one.name === name);
  const wanted = table
    ? Object.entries(table.columns).flatMap(([column, { since }]) => (since ? [] : column))
    : ['lap_kind', 'is_clean_for_both'];
  return wanted.every((column) => found.some(({ column_name }) => column_name === column));
}

/** Throws if a table or view with one of our names is not ours. To be called before any is created. */
export async function refuseOthersTables(db: Reader, label: string): Promise<void> {
  const namesakes = groupBy(await findNamesakes(db), ({ name }) => name);
  const isWarehouse = ['schema_version', 'load_log'].every((name) =>
    hasOurColumns(name, namesakes.get(name) ?? []),
  );
  // A first load that was killed leaves some tables in MySQL, each with our comment, and none in DuckDB.
  const isLeftOver = (name: string, [{ comment }]: readonly [Found, ...Found[]]): boolean =>
    TABLES.some((table) => table.name === name && table.grain === comment);
  const others = [...namesakes]
    .filter(
      ([name, found]) => !hasOurColumns(name, found) || !(isWarehouse || isLeftOver(name, found)),
    )
    .map(([name]) => name);
  if (others.length === 0) return;
  throw new WarehouseError(
    `${label} has ${others.sort().join(', ')}, which f1dw did not make but would write to. Nothing was changed. Name another database with --db.`,
  );
}
