// The six files of one session.
import { join } from 'node:path';
import { indexBy } from '../../common/collections.ts';
import {
  DRIVER_HEADERS,
  FORMAT_HEADERS,
  GRAND_PRIX_HEADERS,
  LAP_HEADERS,
  layoutCsv,
  TEAM_HEADERS,
  TRACK_STATUS_HEADERS,
  type CsvRecord,
} from '../../timing/csv-layout.ts';
import { writeWhole } from '../../common/files.ts';
import { fold } from '../../common/text.ts';
import { isoDateTime } from '../../common/time.ts';
import type { Source } from '../../racing/sources.ts';
import type { Planned } from '../calendar/meeting.ts';
import type { Circuit } from '../jolpica/results.ts';
import type { SessionLap } from '../../timing/laps/lap.ts';
import { lapLengthM } from '../../timing/laps/telemetry-means.ts';
import type { Entrant } from '../../timing/laps/entrants.ts';

export interface FetchedSession extends Planned {
  source: Source;
  isProvisional: boolean;
  laps: readonly SessionLap[];
  entrants: ReadonlyMap<string, Entrant>;
  circuit: Circuit | null;
  totalLaps: number | null;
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

function lapRecord(
  lap: SessionLap,
  { meeting, session, entrants, source, isProvisional }: FetchedSession,
): CsvRecord<typeof LAP_HEADERS> {
  const entrant = entrants.get(lap.carNumber);
  const [sector1Ms, sector2Ms, sector3Ms] = lap.sectorsMs;
  return {
    driver: entrant?.person.code,
    driverNumber: lap.carNumber,
    team: entrant?.team.name,
    season: meeting.season,
    round: meeting.round,
    grandPrix: meeting.name,
    session: session.kind,
    date: isoDateTime(session.startMs),
    localDate: session.localDate,
    lapNumber: lap.number,
    lapTimeMs: lap.timeMs,
    sector1Ms,
    sector2Ms,
    sector3Ms,
    speedS1Kph: lap.speedsKph.I1,
    speedS2Kph: lap.speedsKph.I2,
    speedFlKph: lap.speedsKph.FL,
    speedLsKph: lap.speedsKph.ST,
    pitInMs: lap.pitInMs,
    pitOutMs: lap.pitOutMs,
    position: lap.position,
    qualifyingPart: lap.qualifyingPart,
    statusCodes: lap.statusCodes,
    isDeleted: lap.isDeleted,
    deletedReason: lap.deletedReason,
    isRaining: lap.isRaining,
    trackTempC: lap.trackTempC,
    isGenerated: lap.isGenerated,
    source,
    isProvisional,
    onTrackPct: lap.means && 100,
    ...lap.tyre,
    ...lap.means,
  };
}

function sideFiles(fetched: FetchedSession): Record<string, string> {
  const { meeting, session, laps, circuit, totalLaps } = fetched;
  const entrants = [...fetched.entrants.values()];
  const teams = indexBy(
    entrants.map(({ team }) => team).filter(({ name }) => name),
    ({ name }) => name,
  );
  // The distance of a sprint is not that of its Grand Prix.
  const measured = {
    lapLengthM: lapLengthM(laps),
    totalLaps: session.kind === 'race' ? totalLaps : null,
  };
  return {
    'drivers.csv': layoutCsv(
      DRIVER_HEADERS,
      entrants.map(({ person }) => ({ ...person, dateOfBirth: atMidnight(person.dateOfBirth) })),
    ),
    'team.csv': layoutCsv(TEAM_HEADERS, [...teams.values()]),
    'grand_prix.csv': layoutCsv(GRAND_PRIX_HEADERS, [{ ...meeting, ...circuit, ...measured }]),
    'format.csv': layoutCsv(FORMAT_HEADERS, [
      { ...meeting, grandPrix: meeting.name, date: atMidnight(meeting.raceDate) },
    ]),
    'track_status.csv': layoutCsv(
      TRACK_STATUS_HEADERS,
      Object.entries(TRACK_STATUSES).map(([code, status]) => ({ code, status })),
    ),
  };
}

/** Such as `out/2023/sao-paulo-grand-prix/race/`: without the round, as rounds get renumbered. */
export function folderOf(out: string, { meeting, session }: Planned): string {
  const slug =
    fold(meeting.name)
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 80) ?? `round-${meeting.round}`;
  return join(out, String(meeting.season), slug, session.kind);
}

export async function writeSession(out: string, fetched: FetchedSession): Promise<string> {
  const folder = folderOf(out, fetched);
  const writing = Object.entries(sideFiles(fetched)).map(([name, text]) =>
    writeWhole(join(folder, name), text),
  );
  await Promise.all(writing);
  // Last, so that a folder with laps is a whole folder.
  await writeWhole(
    join(folder, 'laps.csv'),
    layoutCsv(
      LAP_HEADERS,
      fetched.laps.map((lap) => lapRecord(lap, fetched)),
    ),
  );
  return folder;
}
