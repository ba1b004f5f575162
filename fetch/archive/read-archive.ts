// Finds a session in F1's timing archive, and reads its topics.
import { createReadStream } from 'node:fs';
import { unique } from '../../common/collections.ts';
import { DAY_MS, epochMsOf, HOUR_MS, isoDate } from '../../common/time.ts';
import { readFeed, type Feed, type Topic } from '../../timing/feed/feed.ts';
import type { Stream } from '../../timing/feed/stream.ts';
import { indexed } from '../calendar/calendar.ts';
import type { Meeting, PlannedSession } from '../calendar/meeting.ts';
import { checkTopic } from '../upstream/checks.ts';
import { attempt, UpstreamError, type Upstream } from '../upstream/upstream.ts';

/** This long after its start, even a long-stopped race is over and its files are final. */
const ARCHIVE_SETTLE_MS = 8 * HOUR_MS;

/** The timing topics to try. TimingDataF1 updates the gaps less often, but gives the same laps. */
const TIMING_TOPICS = ['TimingData', 'TimingDataF1'];

const READING = { encoding: 'utf8', highWaterMark: 512 * 1024 } as const;

function folderOf(meeting: Meeting, date: string, name: string): string {
  return `${meeting.season}/${meeting.raceDate}_${meeting.name}/${date}_${name}/`.replaceAll(
    ' ',
    '_',
  );
}

/**
 * The folders that a session may be in. The schedule's names nearly always give the right one, so
 * the archive's index is fetched only if that fails.
 */
async function* candidateFolders(
  upstream: Upstream,
  meeting: Meeting,
  session: PlannedSession,
): AsyncGenerator<string> {
  const { kind, name, localDate, path } = session;
  const usual = path ?? folderOf(meeting, localDate, name);
  yield usual;
  const index = await indexed(upstream, meeting.season).catch((error: unknown) => {
    if (error instanceof UpstreamError) return [];
    throw error;
  });
  const listed = index
    .find(({ raceDate }) => raceDate === meeting.raceDate)
    ?.sessions.find((other) => other.kind === kind)?.path;
  const others = [
    listed,
    // A qualifying that was put off to Sunday keeps Saturday's folder.
    kind === 'qualifying' &&
      localDate === meeting.raceDate &&
      folderOf(meeting, isoDate(epochMsOf(localDate) - DAY_MS), name),
    kind === 'sprint' &&
      meeting.season === 2021 &&
      folderOf(meeting, localDate, 'Sprint Qualifying'),
  ];
  yield* unique(others).filter((folder): folder is string => Boolean(folder) && folder !== usual);
}

export interface ArchiveRequest {
  meeting: Meeting;
  session: PlannedSession;
  without: readonly Topic[];
  /** Called for each missing topic, with what stays unknown without it and why it is missing. */
  onMissing: (gives: string, reason: string) => void;
}

export async function readArchive(
  upstream: Upstream,
  { meeting, session, without, onMissing }: ArchiveRequest,
): Promise<{ feed: Feed; isProvisional: boolean }> {
  const settledMs = session.startMs + ARCHIVE_SETTLE_MS;
  let isProvisional = false;
  async function open(folder: string, topic: string): Promise<Stream | UpstreamError> {
    const path = `static/${folder.replace(/\/$/, '')}/${topic}.jsonStream`;
    const copy = await attempt(
      upstream.get({ service: 'livetiming', path, settledMs, read: checkTopic }),
    );
    if (copy instanceof UpstreamError) return copy;
    isProvisional ||= copy.isProvisional;
    return createReadStream(copy.file, READING);
  }
  const optionalIn = (folder: string) => async (topic: string, gives: string | null) => {
    const stream = await open(folder, topic);
    if (!(stream instanceof UpstreamError)) return stream;
    if (gives) onMissing(gives, stream.message);
    return null;
  };

  const failures: UpstreamError[] = [];
  for await (const folder of candidateFolders(upstream, meeting, session)) {
    for (const topic of TIMING_TOPICS) {
      const timing = await open(folder, topic);
      if (timing instanceof UpstreamError) failures.push(timing);
      else return { feed: await readFeed(timing, optionalIn(folder), without), isProvisional };
    }
  }
  throw (
    failures.find(({ kind }) => kind !== 'absent') ??
    failures[0] ??
    new Error('No folder was tried')
  );
}
