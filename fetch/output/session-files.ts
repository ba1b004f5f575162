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
import type { LapSource } from '../../racing/sources.ts';
import type { Meeting, Planned } from '../calendar/meeting.ts';
import type { Circuit } from '../jolpica/results.ts';
import type { SessionLap } from '../../timing/laps/lap.ts';
import { lapValues } from '../../timing/laps/lap-values.ts';
import { lapLengthM } from '../../timing/laps/telemetry-means.ts';
import type { Entrant } from '../../timing/laps/entrants.ts';

export interface FetchedSession extends Planned {
  source: LapSource;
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

function lapRecords(fetched: FetchedSession): CsvRecord<typeof LAP_HEADERS>[] {
  const { meeting, session, entrants, source, isProvisional } = fetched;
  const date = isoDateTime(session.startMs);
  return fetched.laps.map((lap) => ({
    driver: entrants.get(lap.carNumber)?.person.code,
    driverNumber: lap.carNumber,
    team: entrants.get(lap.carNumber)?.team.name,
    season: meeting.season,
    round: meeting.round,
    grandPrix: meeting.name,
    session: session.kind,
    date,
    localDate: session.localDate,
    source,
    isProvisional,
    isGenerated: lap.isGenerated,
    onTrackPct: lap.means && 100,
    ...lapValues(lap),
  }));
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
  return join(weekendFolderOf(out, meeting), session.kind);
}

export function weekendFolderOf(out: string, meeting: Meeting): string {
  const slug =
    fold(meeting.name)
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 80) ?? `round-${meeting.round}`;
  return join(out, String(meeting.season), slug);
}

export async function writeSession(out: string, fetched: FetchedSession): Promise<string> {
  const folder = folderOf(out, fetched);
  const writing = Object.entries(sideFiles(fetched)).map(([name, text]) =>
    writeWhole(join(folder, name), text),
  );
  await Promise.all(writing);
  // Last, so that a folder with laps is a whole folder.
  await writeWhole(join(folder, 'laps.csv'), layoutCsv(LAP_HEADERS, lapRecords(fetched)));
  return folder;
}
