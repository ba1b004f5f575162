// The vocabulary in which tables are declared. Row types, DDL and the data dictionary
// all derive from a declaration.

/** Dates are "2023-03-05" and moments "2023-03-05 15:00:00", so no time zone can move them. */
export type Value = string | number | boolean | null;
export type Row = Record<string, Value>;

export type ColumnType =
  'smallint' | 'integer' | 'double' | 'boolean' | 'date' | 'datetime' | 'text';

export interface Column<Held extends Value = Value> {
  type: ColumnType;
  description: string;
  nullable: boolean;
  unit?: string;
  /** The most characters that a text may have. */
  length?: number;
  references?: Table;
  /** The version of the schema that added it, if that is later than its table's. */
  since?: number;
  /** Never set: it carries the type of the column's values. */
  held?: Held;
}

export interface Table<Columns extends Record<string, Column> = Record<string, Column>> {
  name: string;
  /** The version of the schema that created it. */
  since: number;
  /** What one row stands for. */
  grain: string;
  /** The columns that identify a row: the primary key. */
  key: readonly string[];
  columns: Columns;
  /**
   * Whether the table has no foreign keys in DuckDB even before schema 7, from which no fact has
   * any.
   */
  isTooLargeForDuckdbKeys?: boolean;
}

export type RowOf<Declared extends Table> = {
  [Name in keyof Declared['columns']]: Exclude<Declared['columns'][Name]['held'], undefined>;
};

export const SENTENCE_LENGTH = 500;
/** The longest name that a source may give. */
export const NAME_LENGTH = 200;

export function table<Columns extends Record<string, Column>>(
  declaration: Table<Columns> & { key: readonly (keyof Columns)[] },
): Table<Columns> {
  return declaration;
}

function columnOf<Held extends Value>(
  type: ColumnType,
): (description: string, unit?: string) => Column<Held> {
  return (description, unit) => ({ type, description, unit, nullable: false });
}

// There is no tinyint: BI tools read TINYINT(1) as a flag. All numbers are signed.
export const smallint = columnOf<number>('smallint');
export const integer = columnOf<number>('integer');
export const double = columnOf<number>('double');
export const flag = columnOf<boolean>('boolean');
export const date = columnOf<string>('date');
export const datetime = columnOf<string>('datetime');

export function text<Held extends string = string>(
  description: string,
  length = NAME_LENGTH,
): Column<Held> {
  return { type: 'text', description, length, nullable: false };
}

/** A column whose value may be unknown, which is NULL and never 0. */
export function optional<Held extends Value>(column: Column<Held>): Column<Held | null> {
  return { ...column, nullable: true };
}

/** A column that a migration adds. It goes last in its table, and stored rows may not know its value. */
export function added<Held extends Value>(
  since: number,
  column: Column<Held>,
): Column<Held | null> {
  return { ...optional(column), since };
}

/** The table as a version of the schema had it. */
export function asOf(version: number, declared: Table): Table {
  const columns = Object.entries(declared.columns).filter(([, { since = 0 }]) => since <= version);
  return { ...declared, columns: Object.fromEntries(columns) };
}

export function foreignKey(references: Table, description: string): Column<number> {
  return { ...integer(description), references };
}

/** The columns of `declared` that are foreign keys to `dimension`. */
export function refersTo(declared: Table, dimension: Table): string[] {
  return Object.keys(declared.columns).filter(
    (name) => declared.columns[name]?.references === dimension,
  );
}

/** The name of the only key column of a dimension. */
export function keyColumn(dimension: Table): string {
  const [name, ...others] = dimension.key;
  if (name === undefined || others.length > 0)
    throw new Error(`${dimension.name} has no single key`);
  return name;
}

const BLANK_ROWS = new Map<Table, Row>();

/** A row with `values`, in the order of the table's columns. What they leave out is unknown. */
export function rowOf<Declared extends Table>(
  declared: Declared,
  values: Partial<RowOf<Declared>>,
): RowOf<Declared> {
  const blank =
    BLANK_ROWS.get(declared) ??
    Object.fromEntries(Object.keys(declared.columns).map((name) => [name, null]));
  BLANK_ROWS.set(declared, blank);
  return { ...(blank as RowOf<Declared>), ...values };
}

export function foreignKeyTo(fact: Table, table: Table): string {
  const name = Object.keys(fact.columns).find(
    (column) => fact.columns[column]?.references === table,
  );
  if (!name) throw new Error(`${fact.name} has no foreign key to ${table.name}`);
  return name;
}
