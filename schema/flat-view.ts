// For each cube, one readable row per fact, for tools that want a single table.
import { quoteName, type Dialect } from './ddl.ts';
import type { Fact } from './fact.ts';
import { asOf, keyColumn, type Column } from './table.ts';
import {
  factMessage,
  factNeutralisation,
  factNeutralisedCar,
  factOvertake,
  factPenalty,
} from './tables/event-facts.ts';
import { factLap } from './tables/fact-lap.ts';
import {
  factPitStop,
  factQualifying,
  factRaceLap,
  factResult,
  factStanding,
} from './tables/history-facts.ts';
import { factRaceModel, factTyreModel } from './tables/model-facts.ts';
import { factDrive, factStint } from './tables/pace-facts.ts';
import { dimSession } from './tables/shared-dimensions.ts';
import { factCorner, factTrace } from './tables/trace-facts.ts';

export interface FlatView {
  /** The name of its cube, and `_flat`. */
  name: string;
  fact: Fact;
  /** The version of the schema that created it. */
  since: number;
}

export interface FlatColumn {
  name: string;
  /** The expression that the view selects. */
  sql: string;
  /** Its type, unit and meaning, as the view has them. */
  column: Column;
}

/** Before this version, only the laps had a view. */
const ALL_CUBES_SINCE = 15;

export const FLAT_VIEWS: FlatView[] = Object.entries<Fact>({
  laps: factLap,
  results: factResult,
  race_laps: factRaceLap,
  pit_stops: factPitStop,
  qualifying: factQualifying,
  standings: factStanding,
  stints: factStint,
  drives: factDrive,
  corners: factCorner,
  traces: factTrace,
  messages: factMessage,
  penalties: factPenalty,
  neutralisations: factNeutralisation,
  neutralised_cars: factNeutralisedCar,
  overtakes: factOvertake,
  race_models: factRaceModel,
  tyre_models: factTyreModel,
}).map(([cube, fact]) => ({
  name: `${cube}_flat`,
  fact,
  since: fact === factLap ? 2 : Math.max(ALL_CUBES_SINCE, fact.since),
}));

/** What stands in place of the keys. A view has those whose dimension its fact refers to. */
const ATTRIBUTES: Record<string, [dimension: string, column: string]> = {
  season: ['dim_session', 'season'],
  round: ['dim_session', 'round'],
  grand_prix: ['dim_grand_prix', 'name'],
  circuit: ['dim_grand_prix', 'circuit'],
  location: ['dim_grand_prix', 'location'],
  country: ['dim_grand_prix', 'country'],
  date: ['dim_schedule', 'date'],
  format: ['dim_format', 'name'],
  session: ['dim_session', 'kind'],
  driver: ['dim_driver', 'label'],
  driver_name: ['dim_driver', 'full_name'],
  team: ['dim_team', 'name'],
  lap_number: ['dim_lap_number', 'lap_number'],
  tyre: ['dim_tyre', 'compound'],
  weather: ['dim_weather', 'name'],
  track_status: ['dim_track_status', 'name'],
  pit_stop: ['dim_pit_stop', 'is_pit_stop'],
  deleted: ['dim_lap_deleted', 'is_deleted'],
  deleted_reason: ['dim_lap_deleted', 'reason'],
};

/** The session tells where its laps came from. The other facts may have another source. */
const OF_LAPS_SESSION = ['source', 'is_provisional'];

function inSeconds(from: string, name: string, column: Column): FlatColumn {
  if (column.unit !== 'ms') return { name, sql: `${from}.${name}`, column };
  return {
    name: name.replace(/_ms$/, '_s'),
    sql: `${from}.${name} / 1000e0`,
    column: { ...column, type: 'double', unit: 's' },
  };
}

function attributesOf(columns: readonly Column[]): FlatColumn[] {
  return Object.entries(ATTRIBUTES).flatMap(([name, [dimension, attribute]]) => {
    const key = columns.find(({ references }) => references?.name === dimension);
    const column = key?.references?.columns[attribute];
    if (!key || !column) return [];
    const nullable = column.nullable || key.nullable;
    return {
      name,
      sql: `${dimension}.${attribute}`,
      column: { ...column, nullable, since: key.since },
    };
  });
}

/** Names in place of keys, and seconds in place of milliseconds, as of a version of the schema. */
export function flatColumns({ fact, since }: FlatView, version = Infinity): FlatColumn[] {
  const { columns } = asOf(version, fact);
  const ofSession = Object.entries(asOf(version, dimSession).columns).filter(
    ([name]) => fact === factLap && OF_LAPS_SESSION.includes(name),
  );
  const addedIn = ({ column }: FlatColumn): number => Math.max(column.since ?? 0, since);
  // What a later version adds goes last, so that no column of the view changes its place.
  return [
    ...attributesOf(Object.values(columns)),
    ...Object.entries(columns).map(([name, column]) => inSeconds('f', name, column)),
    ...ofSession.map(([name, column]) => inSeconds(dimSession.name, name, column)),
  ]
    .filter(({ column }) => !column.references)
    .sort((a, b) => addedIn(a) - addedIn(b));
}

/** The query behind a view. It reads the view's fact, and the dimensions that the fact refers to. */
export function flatSelectSql(view: FlatView, dialect: Dialect, version = Infinity): string {
  const selected = flatColumns(view, version).map(({ name, sql }) => {
    if (name in ATTRIBUTES && !sql.startsWith('f.')) return `${sql} AS ${quoteName(name, dialect)}`;
    return sql.endsWith(`.${name}`) ? sql : `${sql} AS ${name}`;
  });
  const joins = Object.entries(asOf(version, view.fact).columns).flatMap(
    ([name, { references, nullable }]) =>
      references
        ? `${nullable ? 'LEFT ' : ''}JOIN ${references.name} ON ${references.name}.${keyColumn(references)} = f.${name}`
        : [],
  );
  return `SELECT\n  ${selected.join(',\n  ')}\nFROM ${view.fact.name} f\n${joins.join('\n')}`;
}

/** Creates or replaces all the views that a version of the schema has. */
export function createFlatViewsSql(version: number, dialect: Dialect): string[] {
  // A view runs with the reader's rights, so that it outlives the account that made it.
  const security = dialect === 'mysql' ? ' SQL SECURITY INVOKER' : '';
  return FLAT_VIEWS.filter(({ since }) => since <= version).map(
    (view) =>
      `CREATE OR REPLACE${security} VIEW ${view.name} AS ${flatSelectSql(view, dialect, version)}`,
  );
}
