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

/** A literal for text of our own, and for paths in DuckDB, which cannot bind them. */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function sqlType(column: Column): string {
  return SQL_TYPES[column.type] + (column.length ? `(${column.length})` : '');
}

export function createTableSql(table: Table, dialect: Dialect): string {
  const quote = (name: string): string => quoteName(name, dialect);
  const columns = Object.entries(table.columns);
  const definitions = columns.map(([name, column]) => {
    const comment = column.description + (column.unit ? ` Unit: ${column.unit}.` : '');
    return [
      `${quote(name)} ${sqlType(column)}`,
      column.nullable ? '' : ' NOT NULL',
      dialect === 'mysql' ? ` COMMENT ${quoteText(comment)}` : '',
    ].join('');
  });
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

/** The columns alone, for rows that are only passing through DuckDB's memory. */
export function createBareTableSql({ name, columns }: Table): string {
  const definitions = Object.entries(columns).map(
    ([column, declared]) => `${quoteName(column, 'duckdb')} ${sqlType(declared)}`,
  );
  return `CREATE TABLE ${name} (${definitions.join(', ')})`;
}
