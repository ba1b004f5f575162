import { keyColumn, type Column, type ColumnType, type Table } from './table.ts';

export type Dialect = 'duckdb' | 'mysql';

/** A collation that MySQL and MariaDB both have. */
export const MYSQL_CHARSET = 'CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci';

const SQL_TYPES: Record<ColumnType, string> = {
  smallint: 'SMALLINT',
  integer: 'INTEGER',
  double: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'DATE',
  datetime: 'DATETIME',
  text: 'VARCHAR',
};

export function quoteName(name: string, dialect: Dialect): string {
  const quote = dialect === 'mysql' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/**
 * Quotes a string literal. It is only for f1dw's own text, and for paths, which DuckDB cannot bind.
 */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function sqlType(column: Column): string {
  return SQL_TYPES[column.type] + (column.length ? `(${column.length})` : '');
}

function commentOn({ description, unit }: Column): string {
  return quoteText(description + (unit ? ` Unit: ${unit}.` : ''));
}

/** DuckDB takes comments only in statements of their own, where MySQL has them in the definition. */
export function duckdbCommentsSql({ name, grain, columns }: Table): string[] {
  return [
    `COMMENT ON TABLE ${name} IS ${quoteText(grain)}`,
    ...Object.entries(columns).map(
      ([column, declared]) =>
        `COMMENT ON COLUMN ${name}.${quoteName(column, 'duckdb')} IS ${commentOn(declared)}`,
    ),
  ];
}

function columnSql(name: string, column: Column, dialect: Dialect): string {
  return [
    `${quoteName(name, dialect)} ${sqlType(column)}`,
    column.nullable ? '' : ' NOT NULL',
    dialect === 'mysql' ? ` COMMENT ${commentOn(column)}` : '',
  ].join('');
}

/** Adds the columns that a version brought to a table. It is safe to run again. */
export function addColumnsSql(table: Table, version: number, dialect: Dialect): string[] {
  const columns = Object.entries(table.columns).filter(([, { since }]) => since === version);
  const additions = columns.map(
    ([name, column]) => `ADD COLUMN ${columnSql(name, column, dialect)}`,
  );
  if (dialect === 'duckdb')
    return additions.map((addition) => `ALTER TABLE ${table.name} ${addition}`);
  if (!columns[0]) return [];
  // MySQL, unlike MariaDB, has no ADD COLUMN IF NOT EXISTS.
  const isThere = `EXISTS (SELECT 1 FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = '${table.name}' AND column_name = '${columns[0][0]}')`;
  return [
    `SET @change = IF(${isThere}, 'DO 0', ${quoteText(`ALTER TABLE ${table.name} ${additions.join(', ')}`)})`,
    'PREPARE change_table FROM @change',
    'EXECUTE change_table',
    'DEALLOCATE PREPARE change_table',
  ];
}

export function createTableSql(table: Table, dialect: Dialect): string {
  const columns = Object.entries(table.columns);
  const definitions = columns.map(([name, column]) => columnSql(name, column, dialect));
  const enforced = dialect === 'duckdb' && table.isTooLargeForDuckdbKeys ? [] : columns;
  const foreignKeys = enforced.flatMap(([name, { references }]) =>
    references
      ? `CONSTRAINT ${table.name}_${name} FOREIGN KEY (${name}) REFERENCES ${references.name} (${keyColumn(references)})`
      : [],
  );
  const body = [...definitions, `PRIMARY KEY (${table.key.join(', ')})`, ...foreignKeys];
  const options =
    dialect === 'mysql' ? ` ENGINE=InnoDB ${MYSQL_CHARSET} COMMENT=${quoteText(table.grain)}` : '';
  return `CREATE TABLE IF NOT EXISTS ${table.name} (\n  ${body.join(',\n  ')}\n)${options}`;
}

/**
 * Creates a fact in DuckDB without keys, whose indexes would take a third of a load's time and most
 * of the file.
 */
export function createUnindexedTableSql({ name, columns }: Table): string {
  const definitions = Object.entries(columns).map(([column, declared]) =>
    columnSql(column, declared, 'duckdb'),
  );
  return `CREATE TABLE ${name} (\n  ${definitions.join(',\n  ')}\n)`;
}

/** The columns alone, for rows that are only passing through DuckDB's memory. */
export function createBareTableSql({ name, columns }: Table): string {
  const definitions = Object.entries(columns).map(
    ([column, declared]) => `${quoteName(column, 'duckdb')} ${sqlType(declared)}`,
  );
  return `CREATE TABLE ${name} (${definitions.join(', ')})`;
}
