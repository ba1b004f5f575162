// One readable row per lap, for tools that want a single table.
import { quoteName, type Dialect } from './ddl.ts';
import { asOf, keyColumn } from './table.ts';
import { factLap } from './tables/fact-lap.ts';
import { dimSession } from './tables/shared-dimensions.ts';

export const FLAT_VIEW = 'laps_flat';

const ATTRIBUTES = {
  season: 'dim_session.season',
  round: 'dim_session.round',
  grand_prix: 'dim_grand_prix.name',
  circuit: 'dim_grand_prix.circuit',
  location: 'dim_grand_prix.location',
  country: 'dim_grand_prix.country',
  date: 'dim_schedule.date',
  format: 'dim_format.name',
  session: 'dim_session.kind',
  driver: 'dim_driver.label',
  driver_name: 'dim_driver.full_name',
  team: 'dim_team.name',
  lap_number: 'dim_lap_number.lap_number',
  tyre: 'dim_tyre.compound',
  weather: 'dim_weather.name',
  track_status: 'dim_track_status.name',
  pit_stop: 'dim_pit_stop.is_pit_stop',
  deleted: 'dim_lap_deleted.is_deleted',
  deleted_reason: 'dim_lap_deleted.reason',
};

const OF_SESSION = ['source', 'is_provisional'];

/** Names in place of keys, and seconds in place of milliseconds. */
export function createFlatViewSql(version: number, dialect: Dialect): string {
  const columns = Object.entries(asOf(version, factLap).columns);
  const attributes = Object.entries(ATTRIBUTES).map(
    ([name, column]) => `${column} AS ${quoteName(name, dialect)}`,
  );
  // What a later version adds goes last, so that no column of the view changes its place.
  const ofSession = Object.entries(asOf(version, dimSession).columns).filter(([name]) =>
    OF_SESSION.includes(name),
  );
  const values = [
    ...columns.map(([name, column]) => ({ ...column, name, from: 'f' })),
    ...ofSession.map(([name, column]) => ({ ...column, name, from: dimSession.name })),
  ]
    .filter(({ references }) => !references)
    .sort((a, b) => (a.since ?? 0) - (b.since ?? 0))
    .map(({ name, from, unit }) =>
      unit === 'ms'
        ? `${from}.${name} / 1000e0 AS ${name.replace(/_ms$/, '_s')}`
        : `${from}.${name}`,
    );
  const joins = columns.flatMap(([name, { references }]) =>
    references
      ? `JOIN ${references.name} ON ${references.name}.${keyColumn(references)} = f.${name}`
      : [],
  );
  // The view runs with the reader's rights, so that it outlives the account that made it.
  const security = dialect === 'mysql' ? ' SQL SECURITY INVOKER' : '';
  return `CREATE OR REPLACE${security} VIEW ${FLAT_VIEW} AS SELECT\n  ${[...attributes, ...values].join(',\n  ')}\nFROM fact_lap f\n${joins.join('\n')}`;
}
