import { unique } from '../common/collections.ts';
import { addColumnsSql, createTableSql, createUnindexedTableSql, type Dialect } from './ddl.ts';
import { createFlatViewsSql } from './flat-view.ts';
import { FACTS, isFact, LOG_TABLES, TABLES } from './star.ts';
import { asOf, type Table } from './table.ts';
import { LONGEST_PIT_STOP_MS } from './tables/fact-lap.ts';
import { factPitStop, factQualifying, factResult, factStanding } from './tables/history-facts.ts';
import { UNKNOWN_KEY } from './tables/shared-dimensions.ts';

/**
 * One step from a version of the schema to the next. A released step never changes what it builds
 * (test/schema/released holds it to that). MySQL commits DDL at once, so every statement must be
 * safe to run again after a crash.
 */
export interface Migration {
  version: number;
  name: string;
  statements(dialect: Dialect): string[];
}

/** From this version on, DuckDB's facts have no indexes. */
const UNINDEXED_SINCE = 7;

/** Creates the tables that are declared with `since: version`. A later table never enters an earlier step. */
function creating(version: number): Migration['statements'] {
  const tables = unique([...LOG_TABLES, ...TABLES]).filter(({ since }) => since === version);
  return (dialect) =>
    tables.map((table) =>
      dialect === 'duckdb' && isFact(table) && version >= UNINDEXED_SINCE
        ? createUnindexedTableSql(asOf(version, table))
        : createTableSql(asOf(version, table), dialect),
    );
}

/**
 * Adds the columns that are marked with `version` to the tables and the views, and has `fill` give
 * stored rows their values.
 */
function adding(version: number, ...fill: string[]): Migration['statements'] {
  return (dialect) => [
    ...TABLES.flatMap((table) => addColumnsSql(table, version, dialect)),
    ...fill,
    ...createFlatViewsSql(version, dialect),
  ];
}

function withoutIndexes(fact: Table): string[] {
  const plain = `f1dw_new_${fact.name}`;
  return [
    createUnindexedTableSql({ ...fact, name: plain }),
    `INSERT INTO ${plain} BY NAME SELECT * FROM ${fact.name}`,
    `DROP TABLE ${fact.name}`,
    `ALTER TABLE ${plain} RENAME TO ${fact.name}`,
  ];
}

export const MIGRATIONS: Migration[] = [
  { version: 1, name: 'lap_star', statements: creating(1) },
  { version: 2, name: 'flat_view', statements: (dialect) => createFlatViewsSql(2, dialect) },
  { version: 3, name: 'history', statements: creating(3) },
  {
    version: 4,
    name: 'sources',
    statements: adding(
      4,
      `UPDATE fact_lap SET is_stop = COALESCE(pit_time_ms <= ${LONGEST_PIT_STOP_MS}, FALSE) WHERE pit_stop_key <> ${UNKNOWN_KEY}`,
    ),
  },
  {
    version: 5,
    name: 'calendar',
    statements: adding(
      5,
      `UPDATE dim_session SET calendar = CASE
  WHEN session_key IN (SELECT session_key FROM load_session WHERE fact_table <> 'fact_lap') THEN 'results'
  WHEN has_timing THEN 'laps' ELSE 'planned' END WHERE calendar IS NULL`,
    ),
  },
  // SQL cannot fit a model, so warehouse/reanalyse.ts fills in the pace of stored sessions.
  {
    version: 6,
    name: 'pace',
    statements: (dialect) => [...creating(6)(dialect), ...adding(6)(dialect)],
  },
  {
    version: 7,
    name: 'changes',
    statements: (dialect) => [
      ...creating(7)(dialect),
      ...(dialect === 'duckdb'
        ? FACTS.filter(({ since }) => since < UNINDEXED_SINCE).flatMap((fact) =>
            withoutIndexes(asOf(7, fact)),
          )
        : []),
    ],
  },
  {
    version: 8,
    name: 'records',
    statements: (dialect) => [
      ...creating(8)(dialect),
      ...adding(
        8,
        'UPDATE dim_session SET decade = season - season % 10',
        ...[factResult, factQualifying, factStanding, factPitStop].map(
          ({ name }) => `UPDATE ${name} SET source = 'ergast' WHERE source IS NULL`,
        ),
      )(dialect),
    ],
  },
  {
    version: 9,
    name: 'traces',
    statements: (dialect) => [...creating(9)(dialect), ...adding(9)(dialect)],
  },
  { version: 10, name: 'live', statements: creating(10) },
  {
    version: 11,
    name: 'one_account',
    statements: (dialect) => [...creating(11)(dialect), ...adding(11)(dialect)],
  },
  {
    version: 12,
    name: 'events',
    statements: (dialect) => [
      ...creating(12)(dialect),
      ...adding(
        12,
        `UPDATE fact_result SET first_lap_position = (SELECT l.position FROM fact_race_lap l
  WHERE l.session_key = fact_result.session_key AND l.driver_key = fact_result.driver_key AND l.lap_number = 1)
  WHERE entry_number = 1 AND timed_laps > 0`,
      )(dialect),
    ],
  },
  // What the stored rows cannot tell stays unknown until their files are read again.
  {
    version: 13,
    name: 'unclassified',
    statements: adding(
      13,
      'UPDATE fact_result SET is_pit_lane_start = FALSE WHERE grid IS NOT NULL OR NOT is_start',
      `UPDATE fact_result SET unclassified_as = CASE
  WHEN status = 'Not classified' OR outcome = 'finished' THEN 'NC' WHEN is_retirement THEN 'DNF'
  WHEN status = 'Excluded' THEN 'EX' WHEN outcome = 'disqualified' THEN 'DSQ'
  WHEN status = 'Did not start' THEN 'DNS' WHEN status = 'Did not qualify' THEN 'DNQ'
  WHEN status = 'Did not prequalify' THEN 'DNPQ' WHEN status = 'Did not practise' THEN 'DNP' END
  WHERE position IS NULL`,
      'UPDATE fact_qualifying SET position_order = position WHERE position_order IS NULL',
    ),
  },
  {
    version: 14,
    name: 'simulation',
    statements: (dialect) => [...creating(14)(dialect), ...adding(14)(dialect)],
  },
  { version: 15, name: 'flat_views', statements: adding(15) },
];

export const SCHEMA_VERSION = MIGRATIONS.length;

/** All that a migration runs: its statements, and last the record that it is complete. */
export function migrationSql(migration: Migration, dialect: Dialect): string[] {
  const insert = dialect === 'mysql' ? 'INSERT IGNORE' : 'INSERT';
  return [
    ...migration.statements(dialect),
    `${insert} INTO schema_version VALUES (${migration.version})`,
  ];
}

/** The whole MySQL schema, as a script. A database that has run it is ready for a load. */
export function mysqlSchemaSql(): string {
  const statements = [
    'SET NAMES utf8mb4',
    ...MIGRATIONS.flatMap((migration) => migrationSql(migration, 'mysql')),
  ];
  return statements.map((statement) => `${statement};\n`).join('\n');
}

/**
 * Creates the current DuckDB schema directly, as running every migration would slow a first load.
 */
export function newDuckdbSql(): string[] {
  return [
    ...TABLES.map((table) =>
      isFact(table) ? createUnindexedTableSql(table) : createTableSql(table, 'duckdb'),
    ),
    ...createFlatViewsSql(SCHEMA_VERSION, 'duckdb'),
    `INSERT INTO schema_version VALUES ${MIGRATIONS.map(({ version }) => `(${version})`).join(', ')}`,
  ];
}
