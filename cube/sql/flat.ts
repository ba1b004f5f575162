// A cube's copy in memory: the joins are done once, and text becomes enums in sorted order, which
// DuckDB groups and compares as small integers.
import type { Cube, Dimension } from '../model/model.ts';
import { lookUp } from '../query/errors.ts';
import { placeholderFor, starSource, textDimensions, type FactSql } from './fact-sql.ts';

/**
 * A cube's flat table. It gets a new edition, with new enums, whenever it has to be rebuilt, as for
 * a member that the old enums lack.
 */
export interface Flat {
  cube: Cube;
  edition: number;
}

export const flatTable = ({ cube, edition }: Flat): string =>
  `memory.main.cube_${cube.name}_${edition}`;
const enumType = (flat: Flat, name: string): string => `${flatTable(flat)}_${name}`;
const declared = ({ cube }: Flat, name: string): Dimension =>
  lookUp(cube.dimensions, name, 'dimension');

export function flatSource(flat: Flat): FactSql {
  return {
    dialect: 'duckdb',
    dimension: (name) => `f.d_${name}`,
    sortKey: (name) => declared(flat, name).sortBy && `f.s_${name}`,
    placeholder: (name) =>
      declared(flat, name).type === 'text'
        ? `CAST(? AS ${enumType(flat, name)})`
        : placeholderFor(declared(flat, name)),
    from: () => `${flatTable(flat)} f`,
  };
}

/** Selects the flat table's rows from the subquery `facts`. */
export function flatRowsSql(flat: Flat, facts: string): string {
  const star = starSource(flat.cube, 'duckdb', facts);
  const columns = Object.entries(flat.cube.dimensions).flatMap(([name, { type }]) => {
    const value = star.dimension(name);
    const sortKey = star.sortKey(name);
    return [
      `${type === 'text' ? `CAST(${value} AS ${enumType(flat, name)})` : value} AS d_${name}`,
      ...(sortKey ? [`${sortKey} AS s_${name}`] : []),
    ];
  });
  return `SELECT f.*, ${columns.join(', ')} FROM ${star.from()}`;
}

export function createFlatSql(flat: Flat, facts: string): string[] {
  const types = textDimensions(flat.cube).map((name) => {
    const { table, column } = declared(flat, name);
    // An enum cannot be empty, so each also has the empty string, which is never a member.
    return `CREATE TYPE ${enumType(flat, name)} AS ENUM (SELECT '' UNION SELECT ${column} FROM ${table === flat.cube.fact ? facts : table.name} t WHERE ${column} IS NOT NULL ORDER BY 1)`;
  });
  return [...types, `CREATE TABLE ${flatTable(flat)} AS ${flatRowsSql(flat, facts)}`];
}

export function dropFlatSql(flat: Flat): string[] {
  return [
    `DROP TABLE ${flatTable(flat)}`,
    ...textDimensions(flat.cube).map((name) => `DROP TYPE ${enumType(flat, name)}`),
  ];
}

/** Every member that some row has, as `dimension` and `name`. */
export function flatMembersSql(flat: Flat): string {
  const lists = textDimensions(flat.cube).map(
    (name) =>
      `SELECT '${name}' AS dimension, CAST(d_${name} AS VARCHAR) AS name FROM (SELECT DISTINCT d_${name} FROM ${flatTable(flat)})`,
  );
  return `SELECT * FROM (${lists.join(' UNION ALL ')}) WHERE name IS NOT NULL ORDER BY 1, 2`;
}
