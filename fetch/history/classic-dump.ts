// Converts Jolpica's dump to Ergast's fourteen classic tables, so that the ETL needs only one
// reader. The ids stay Jolpica's.
import { join } from 'node:path';
import { groupBy } from '../../common/collections.ts';
import { writeWhole } from '../../common/files.ts';
import { classicCsv, type ClassicRow } from './classic-table.ts';
import { readEntries } from './entries.ts';
import { openDump, type DumpRow, type DumpTables } from './jolpica-dump.ts';
import { sessionTables } from './session-tables.ts';

type DumpSession = DumpRow<'type' | 'round_id' | 'timestamp' | 'has_time_data'>;

/** Ergast's prefix for the date and time of each session; the race has none. */
const SESSION_PREFIXES = {
  R: '',
  FP1: 'fp1_',
  FP2: 'fp2_',
  FP3: 'fp3_',
  Q1: 'quali_',
  SR: 'sprint_',
};

/** Ergast's letters for Jolpica's adjustments: disqualified from the championship, and excluded. */
const ADJUSTMENTS: Record<string, string> = { 101: 'D', 102: 'E' };

function sessionTimes(sessions: readonly DumpSession[]): ClassicRow {
  const times = Object.entries(SESSION_PREFIXES).flatMap(
    ([wanted, prefix]): [string, string | null][] => {
      const { timestamp, has_time_data } = sessions.find(({ type }) => type === wanted) ?? {};
      return timestamp
        ? [
            [`${prefix}date`, timestamp.slice(0, 10)],
            [`${prefix}time`, has_time_data === 't' ? timestamp.slice(11, 19) : null],
          ]
        : [];
    },
  );
  return Object.fromEntries(times);
}

/**
 * Jolpica has standings after every session. Only a weekend's last ones have a round, and are kept.
 */
function standingRows(
  tables: DumpTables,
  who: 'driver' | 'team',
  idColumn: string,
  raceIds: ReadonlySet<string>,
): ClassicRow[] {
  return tables(
    `${who}championship`,
    `${who}_id`,
    'round_id',
    'points',
    'position',
    'win_count',
    'adjustment_type',
  )
    .filter(({ round_id }) => raceIds.has(round_id))
    .map((row) => ({
      raceId: row.round_id,
      [idColumn]: row[`${who}_id`],
      points: row.points,
      position: row.position,
      positionText: ADJUSTMENTS[row.adjustment_type] ?? (row.position || '-'),
      wins: row.win_count,
    }));
}

function classicTables(tables: DumpTables): Record<string, string> {
  const seasons = tables('season', 'year', 'wikipedia');
  const years = new Map(seasons.map(({ id, year }) => [id, year]));
  const sessions: DumpSession[] = tables(
    'session',
    'type',
    'round_id',
    'timestamp',
    'has_time_data',
  );
  const sessionsOf = groupBy(sessions, ({ round_id }) => round_id);
  // A cancelled round has no number.
  const rounds = tables(
    'round',
    'season_id',
    'number',
    'circuit_id',
    'name',
    'date',
    'wikipedia',
    'is_cancelled',
  ).filter(({ number, is_cancelled }) => number && is_cancelled !== 't');
  const entries = readEntries(tables, sessions, new Set(rounds.map(({ id }) => id)));
  const run = new Set(
    entries.filter(({ type, own }) => type === 'R' && own.position).map(({ ids }) => ids.raceId),
  );

  const races = rounds.map((round) => ({
    ...round,
    raceId: round.id,
    year: years.get(round.season_id),
    round: round.number,
    circuitId: round.circuit_id,
    url: round.wikipedia,
    ...sessionTimes(sessionsOf.get(round.id) ?? []),
  }));
  const circuits = tables(
    'circuit',
    'reference',
    'name',
    'locality',
    'country',
    'latitude',
    'longitude',
    'altitude',
    'wikipedia',
  );
  const drivers = tables(
    'driver',
    'reference',
    'permanent_car_number',
    'abbreviation',
    'forename',
    'surname',
    'date_of_birth',
    'nationality',
    'wikipedia',
  );
  const teams = tables('team', 'reference', 'name', 'nationality', 'wikipedia');
  const STANDING = 'points,position,positionText,wins';
  return {
    seasons: classicCsv(
      'year,url',
      seasons.map((row) => ({ ...row, url: row.wikipedia })),
    ),
    races: classicCsv(
      `raceId,year,round,circuitId,name,date,time,url,${['fp1', 'fp2', 'fp3', 'quali', 'sprint'].map((name) => `${name}_date,${name}_time`).join()}`,
      races,
    ),
    circuits: classicCsv(
      'circuitId,circuitRef,name,location,country,lat,lng,alt,url',
      circuits.map((row) => ({
        ...row,
        circuitId: row.id,
        circuitRef: row.reference,
        location: row.locality,
        lat: row.latitude,
        lng: row.longitude,
        alt: row.altitude,
        url: row.wikipedia,
      })),
    ),
    drivers: classicCsv(
      'driverId,driverRef,number,code,forename,surname,dob,nationality,url',
      drivers.map((row) => ({
        ...row,
        driverId: row.id,
        driverRef: row.reference,
        number: row.permanent_car_number,
        code: row.abbreviation,
        dob: row.date_of_birth,
        url: row.wikipedia,
      })),
    ),
    constructors: classicCsv(
      'constructorId,constructorRef,name,nationality,url',
      teams.map((row) => ({
        ...row,
        constructorId: row.id,
        constructorRef: row.reference,
        url: row.wikipedia,
      })),
    ),
    driver_standings: classicCsv(
      `driverStandingsId,raceId,driverId,${STANDING}`,
      standingRows(tables, 'driver', 'driverId', run),
      'driverStandingsId',
    ),
    constructor_standings: classicCsv(
      `constructorStandingsId,raceId,constructorId,${STANDING}`,
      standingRows(tables, 'team', 'constructorId', run),
      'constructorStandingsId',
    ),
    ...sessionTables(tables, entries),
  };
}

/** Converts the zip or folder at `dump`, and writes nothing unless all of it converts. Returns the tables' names. */
export async function writeClassicDump(dump: string, folder: string): Promise<string[]> {
  const tables = classicTables(await openDump(dump));
  for (const [name, text] of Object.entries(tables))
    await writeWhole(join(folder, `${name}.csv`), text);
  return Object.keys(tables);
}
