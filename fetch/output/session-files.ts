// Puts the files of a fetched session into its folder.
import { join } from 'node:path';
import { writeWhole } from '../../common/files.ts';
import { fold } from '../../common/text.ts';
import type { LapSource } from '../../racing/sources.ts';
import { eventFiles } from '../../timing/event-files.ts';
import type { Entrant } from '../../timing/laps/entrants.ts';
import type { SentMessage, SessionLap } from '../../timing/laps/lap.ts';
import {
  calendarFiles,
  sessionFiles,
  sessionRecords,
  type SessionRecords,
} from '../../timing/session-files.ts';
import type { Meeting, Planned } from '../calendar/meeting.ts';
import type { Circuit } from '../jolpica/results.ts';

export interface FetchedSession extends Planned {
  source: LapSource;
  isProvisional: boolean;
  laps: readonly SessionLap[];
  entrants: ReadonlyMap<string, Entrant>;
  messages: readonly SentMessage[];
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

function recordsOf(fetched: FetchedSession): SessionRecords {
  const { meeting, session, circuit } = fetched;
  return sessionRecords({
    ...fetched,
    ...session,
    season: meeting.season,
    round: meeting.round,
    grandPrix: meeting.name,
    place: circuit ?? { location: meeting.location, country: meeting.country },
  });
}

/** Without messages their file is not written, so that the next update asks again. */
export async function writeEvents(out: string, fetched: FetchedSession): Promise<void> {
  const { messages, source } = fetched;
  const files = eventFiles([{ ...recordsOf(fetched), messages }]);
  const folder = folderOf(out, fetched);
  if (source !== 'jolpica')
    await writeWhole(join(folder, 'lap_details.csv'), files['lap_details.csv']);
  if (messages.length > 0)
    await writeWhole(join(folder, 'race_control.csv'), files['race_control.csv']);
}

export async function writeSession(out: string, fetched: FetchedSession): Promise<string> {
  const folder = folderOf(out, fetched);
  const { meeting } = fetched;
  const records = recordsOf(fetched);
  await writeEvents(out, fetched);
  const { 'laps.csv': laps, ...sides } = { ...sessionFiles([records]), ...calendarFiles(meeting) };
  await Promise.all(
    Object.entries(sides).map(([name, text]) => writeWhole(join(folder, name), text)),
  );
  // Last, so that a folder with laps is a whole folder.
  await writeWhole(join(folder, 'laps.csv'), laps);
  return folder;
}
