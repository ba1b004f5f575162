// Where a cube's rows come from: the star itself, or the flat copy of it in memory.
import { conditionSql } from '../../schema/condition.ts';
import type { Dialect } from '../../schema/ddl.ts';
import { keyColumn, type Table } from '../../schema/table.ts';
import type { Cube, Dimension } from '../model/model.ts';
import { lookUp } from '../query/errors.ts';

/** The fact's own columns are `f.…` in every source. */
export interface Source {
  readonly dialect: Dialect;
  dimension(name: string): string;
  /** What the members of a dimension sort by, if not by themselves. */
  sortKey(name: string): string | undefined;
  /** The placeholder for a value that a dimension is compared with. */
  placeholder(name: string): string;
  /** Ask last: it joins what the other calls have needed. */
  from(): string;
}

export function foreignKeyTo(fact: Table, table: Table): string {
  const name = Object.keys(fact.columns).find(
    (column) => fact.columns[column]?.references === table,
  );
  if (!name) throw new Error(`${fact.name} has no foreign key to ${table.name}`);
  return name;
}

/** MySQL's usual collations would group Perez with Pérez, and every emoji with every other. */
function columnSql({ column, test, type }: Dimension, alias: string, dialect: Dialect): string {
  if (test) return `(${conditionSql([test], alias)})`;
  return `${alias}.${column}${type === 'text' && dialect === 'mysql' ? ' COLLATE utf8mb4_bin' : ''}`;
}

function placeholderFor({ type }: Dimension): string {
  return type === 'date' ? 'CAST(? AS DATE)' : '?';
}

export function starSource(cube: Cube, dialect: Dialect): Source {
  const joined = new Set<Table>();
  const aliasOf = (table: Table): string =>
    table === cube.fact ? 'f' : (joined.add(table), table.name);
  const declared = (name: string): Dimension => lookUp(cube.dimensions, name, 'dimension');
  return {
    dialect,
    dimension: (name) => columnSql(declared(name), aliasOf(declared(name).table), dialect),
    sortKey(name) {
      const { sortBy } = declared(name);
      return sortBy?.sql(aliasOf(sortBy.table));
    },
    placeholder: (name) => placeholderFor(declared(name)),
    from() {
      const joins = [...joined].map(
        (table) =>
          `JOIN ${table.name} ON ${table.name}.${keyColumn(table)} = f.${foreignKeyTo(cube.fact, table)}`,
      );
      return [`${cube.fact.name} f`, ...joins].join(' ');
    },
  };
}

const flatTable = (cube: Cube): string => `memory.main.cube_${cube.name}`;
const enumType = (cube: Cube, name: string): string => `${flatTable(cube)}_${name}`;

export function flatSource(cube: Cube): Source {
  const declared = (name: string): Dimension => lookUp(cube.dimensions, name, 'dimension');
  return {
    dialect: 'duckdb',
    dimension: (name) => `f.d_${name}`,
    sortKey: (name) => declared(name).sortBy && `f.s_${name}`,
    placeholder: (name) =>
      declared(name).type === 'text'
        ? `CAST(? AS ${enumType(cube, name)})`
        : placeholderFor(declared(name)),
    from: () => `${flatTable(cube)} f`,
  };
}

/** The members of a text dimension that some fact has. */
export function membersSql(cube: Cube, name: string, dialect: Dialect): string {
  const dimension = lookUp(cube.dimensions, name, 'dimension');
  const { table, column } = dimension;
  const isUsed =
    table === cube.fact
      ? ''
      : ` AND ${keyColumn(table)} IN (SELECT ${foreignKeyTo(cube.fact, table)} FROM ${cube.fact.name})`;
  return `SELECT DISTINCT ${columnSql(dimension, 't', dialect)} AS name FROM ${table.name} t WHERE t.${column} IS NOT NULL${isUsed} ORDER BY 1`;
}

export function textDimensions(cube: Cube): string[] {
  return Object.keys(cube.dimensions).filter((name) => cube.dimensions[name]?.type === 'text');
}

/**
 * Builds the flat copy: the joins are done once, and text becomes enums in sorted order, which
 * DuckDB groups and compares as small integers.
 */
export function flattenSql(cube: Cube): string[] {
  const star = starSource(cube, 'duckdb');
  const texts = textDimensions(cube);
  const columns = Object.keys(cube.dimensions).flatMap((name) => {
    const [value, sortKey] = [star.dimension(name), star.sortKey(name)];
    return [
      `${texts.includes(name) ? `CAST(${value} AS ${enumType(cube, name)})` : value} AS d_${name}`,
      ...(sortKey ? [`${sortKey} AS s_${name}`] : []),
    ];
  });
  return [
    // An enum cannot be empty, so each has the empty text too, which no member is.
    ...texts.map(
      (name) =>
        `CREATE TYPE ${enumType(cube, name)} AS ENUM (SELECT '' UNION (${membersSql(cube, name, 'duckdb')}) ORDER BY 1)`,
    ),
    `CREATE TABLE ${flatTable(cube)} AS SELECT f.*, ${columns.join(', ')} FROM ${star.from()}`,
  ];
}
