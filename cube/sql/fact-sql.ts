// The SQL for a cube's rows. This file reads the star schema, and flat.ts its copy in memory.
import { conditionSql } from '../../schema/condition.ts';
import type { Dialect } from '../../schema/ddl.ts';
import { foreignKeyTo, keyColumn, type Table } from '../../schema/table.ts';
import type { Cube, Dimension } from '../model/model.ts';
import { lookUp } from '../query/errors.ts';

/** In every implementation, the fact table has the alias `f`. */
export interface FactSql {
  readonly dialect: Dialect;
  dimension(name: string): string;
  /** What the members of a dimension sort by, if not by themselves. */
  sortKey(name: string): string | undefined;
  /** The placeholder for a value that a dimension is compared with. */
  placeholder(name: string): string;
  /** The FROM clause. Call it last, as it joins only the tables that the other calls have used. */
  from(): string;
}

/** MySQL's usual collations would group Perez with Pérez, and every emoji with every other. */
function columnSql({ column, test, type }: Dimension, alias: string, dialect: Dialect): string {
  if (test) return `(${conditionSql([test], alias)})`;
  return `${alias}.${column}${type === 'text' && dialect === 'mysql' ? ' COLLATE utf8mb4_bin' : ''}`;
}

export function placeholderFor({ type }: Dimension): string {
  return type === 'date' ? 'CAST(? AS DATE)' : '?';
}

/** `facts` can be a subquery, in place of the fact's table. */
export function starSource(cube: Cube, dialect: Dialect, facts = cube.fact.name): FactSql {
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
      return [`${facts} f`, ...joins].join(' ');
    },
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
