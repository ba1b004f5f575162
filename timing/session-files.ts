// The one writer of a session's files. `fetch` puts them on disk, and live timing hands them to a load.
import { indexBy } from '../common/collections.ts';
import { DAY_MS, isoDateTime } from '../common/time.ts';
import type { SessionKind } from '../racing/sessions.ts';
import type { LapOrigin } from '../racing/sources.ts';
import {
  CLOCKED_LAP_HEADERS,
  DRIVER_HEADERS,
  FORMAT_HEADERS,
  GRAND_PRIX_HEADERS,
  layoutCsv,
  TEAM_HEADERS,
  TRACK_STATUS_HEADERS,
  type CsvRecord,
} from './csv-layout.ts';
import type { LAP_DETAIL_HEADERS } from './event-files.ts';
import type { Entrant } from './laps/entrants.ts';
import { lapValues } from './laps/lap-values.ts';
import type { SessionLap } from './laps/lap.ts';
import { lapLengthM } from './laps/telemetry-means.ts';
import type { FlyingLap, LapSamples } from './traces/samples.ts';
import type { SampledLap } from './traces/trace-layout.ts';

/** A session whose laps are known, from whatever source. */
export interface SessionToWrite<Told extends SessionLap = SessionLap> {
  season: number;
  round: number | null;
  grandPrix: string | null;
  kind: SessionKind | null;
  startMs: number;
  localDate: string | null;
  place: Pick<
    CsvRecord<typeof GRAND_PRIX_HEADERS>,
    'circuit' | 'ergastId' | 'location' | 'country'
  >;
  /** As scheduled. */
  totalLaps: number | null;
  /** The moment at which the laps' clock read 0. */
  zeroUtcMs: number | null;
  source: LapOrigin;
  isProvisional: boolean;
  laps: readonly Told[];
  /** By car number. */
  entrants: ReadonlyMap<string, Entrant>;
}

type LapRecord = CsvRecord<typeof CLOCKED_LAP_HEADERS>;

/** The lines that a session has in each file. Unlike the session, they are small enough to keep. */
export interface SessionRecords {
  kind: SessionKind | null;
  laps: (LapRecord & CsvRecord<typeof LAP_DETAIL_HEADERS>)[];
  entrants: Entrant[];
  grandPrix: CsvRecord<typeof GRAND_PRIX_HEADERS>;
}

/** As the feed names them. */
const TRACK_STATUSES = {
  1: 'AllClear',
  2: 'Yellow',
  4: 'SCDeployed',
  5: 'Red',
  6: 'VSCDeployed',
  7: 'VSCEnding',
};

const atMidnight = (date: string | null): string | null => date && `${date} 00:00:00`;

/** When a lap began, since midnight UTC. Null where the source did not hear it. */
function startOfDayMs(lap: SessionLap, zeroUtcMs: number | null): number | null {
  const isHeard = !lap.isEndGuessed && (lap.timeMs !== null || !lap.isPatchy);
  if (!isHeard || lap.startMs === null || zeroUtcMs === null) return null;
  return Math.round(zeroUtcMs + lap.startMs) % DAY_MS;
}

/** `furtherCells` are those that only the session's source can tell. They go before the usual ones. */
export function sessionRecords<Told extends SessionLap>(
  session: SessionToWrite<Told>,
  furtherCells: (lap: Told, previous?: Told) => LapRecord = () => ({}),
): SessionRecords {
  const { season, round, grandPrix, kind, localDate, source, isProvisional, laps, entrants } =
    session;
  const date = isoDateTime(session.startMs);
  return {
    kind,
    laps: laps.map((lap, at) => ({
      driver: entrants.get(lap.carNumber)?.person.code,
      driverNumber: lap.carNumber,
      team: entrants.get(lap.carNumber)?.team.name,
      season,
      round,
      grandPrix,
      session: kind,
      date,
      localDate,
      source,
      isProvisional,
      isGenerated: lap.isGenerated,
      onTrackPct: lap.means && 100,
      startOfDayMs: startOfDayMs(lap, session.zeroUtcMs),
      ...lapValues(lap),
      ...furtherCells(lap, laps[at - 1]),
    })),
    entrants: [...entrants.values()],
    grandPrix: {
      ...session.place,
      name: grandPrix,
      season,
      lapLengthM: lapLengthM(laps),
      // The distance of a sprint is not that of its Grand Prix.
      totalLaps: kind === 'race' ? session.totalLaps : null,
    },
  };
}

export const SESSION_FILE_NAMES = [
  'drivers.csv',
  'team.csv',
  'grand_prix.csv',
  'laps.csv',
] as const;

/** The text of each file, for one session or for several of a weekend. */
export function sessionFiles(
  sessions: readonly SessionRecords[],
): Record<(typeof SESSION_FILE_NAMES)[number], string> {
  const entrants = sessions.flatMap((session) => session.entrants);
  // A line with only a code would hide what other files know of that driver.
  const people = entrants.map(({ person }) => person).filter((one) => one.lastName ?? one.ergastId);
  const drivers = people.map((person) => ({
    ...person,
    dateOfBirth: atMidnight(person.dateOfBirth),
  }));
  const teams = entrants.map(({ team }) => team).filter(({ name }) => name);
  const grandsPrix = sessions.map(({ grandPrix }) => grandPrix).filter(({ name }) => name);
  const laps = sessions.flatMap((session) => session.laps);
  return {
    'drivers.csv': layoutCsv(DRIVER_HEADERS, [...indexBy(drivers, ({ code }) => code).values()]),
    'team.csv': layoutCsv(TEAM_HEADERS, [...indexBy(teams, ({ name }) => name).values()]),
    'grand_prix.csv': layoutCsv(GRAND_PRIX_HEADERS, grandsPrix),
    'laps.csv': layoutCsv(CLOCKED_LAP_HEADERS, laps),
  };
}

/** The two files that complete the six. Only a source with a calendar can write them. */
export function calendarFiles(weekend: {
  round: number;
  name: string;
  raceDate: string;
  format: string;
}): Record<'format.csv' | 'track_status.csv', string> {
  const statuses = Object.entries(TRACK_STATUSES).map(([code, status]) => ({ code, status }));
  return {
    'format.csv': layoutCsv(FORMAT_HEADERS, [
      { ...weekend, grandPrix: weekend.name, date: atMidnight(weekend.raceDate) },
    ]),
    'track_status.csv': layoutCsv(TRACK_STATUS_HEADERS, statuses),
  };
}

/** A lap and its samples, as the file of traces has them. */
export function sampledLap(
  { carNumber, number, timeMs }: FlyingLap,
  entrants: SessionToWrite['entrants'],
  samples: LapSamples,
): SampledLap {
  const driver = entrants.get(carNumber)?.person.code ?? carNumber;
  return { driver, lapNumber: number, lapTimeMs: timeMs, ...samples };
}
