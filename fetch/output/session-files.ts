// Puts the six files of a fetched session into its folder.
import { join } from 'node:path';
import { writeWhole } from '../../common/files.ts';
import { fold } from '../../common/text.ts';
import type { LapSource } from '../../racing/sources.ts';
import type { Entrant } from '../../timing/laps/entrants.ts';
import type { SessionLap } from '../../timing/laps/lap.ts';
import { calendarFiles, sessionFiles, sessionRecords } from '../../timing/session-files.ts';
import type { Meeting, Planned } from '../calendar/meeting.ts';
import type { Circuit } from '../jolpica/results.ts';

export interface FetchedSession extends Planned {
  source: LapSource;
  isProvisional: boolean;
  laps: readonly SessionLap[];
  entrants: ReadonlyMap<string, Entrant>;
  circuit: Circuit | null;
  totalLaps: number | null;
  zeroUtcMs: number | null;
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
  const { meeting, session, circuit } = fetched;
  const records = sessionRecords({
    ...fetched,
    ...session,
    season: meeting.season,
    round: meeting.round,
    grandPrix: meeting.name,
    place: circuit ?? { location: meeting.location, country: meeting.country },
  });
  const { 'laps.csv': laps, ...sides } = { ...sessionFiles([records]), ...calendarFiles(meeting) };
  await Promise.all(
    Object.entries(sides).map(([name, text]) => writeWhole(join(folder, name), text)),
  );
  // Last, so that a folder with laps is a whole folder.
  await writeWhole(join(folder, 'laps.csv'), laps);
  return folder;
}
