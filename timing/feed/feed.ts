import { readCarData, readPositions } from './car-data.ts';
import type { Stream } from './stream.ts';
import { readTiming, type Timing } from './timing.ts';
import {
  readDeletions,
  readDriverList,
  readStatuses,
  readTotalLaps,
  readTyres,
  readWeather,
} from './topics.ts';

/** The topics that laps can do without: each one's file, its reader, and what is unknown if it is missing. */
const TOPICS = {
  drivers: { file: 'DriverList', read: readDriverList, gives: "drivers' codes and teams" },
  sessionStatuses: {
    file: 'SessionStatus',
    read: readStatuses,
    gives: 'the start and any restarts',
  },
  trackStatuses: { file: 'TrackStatus', read: readStatuses, gives: 'track status' },
  totalLaps: { file: 'LapCount', read: readTotalLaps, gives: 'the race distance' },
  tyres: { file: 'TimingAppData', read: readTyres, gives: 'tyres' },
  deletions: { file: 'RaceControlMessages', read: readDeletions, gives: 'deleted laps' },
  weather: { file: 'WeatherData', read: readWeather, gives: 'weather' },
  telemetry: { file: 'CarData.z', read: readCarData, gives: 'telemetry' },
  positions: { file: 'Position.z', read: readPositions, gives: 'track maps' },
};

export type Topic = keyof typeof TOPICS;

export type Feed = { timing: Timing } & {
  [Name in Topic]: Awaited<ReturnType<(typeof TOPICS)[Name]['read']>> | null;
};

/** Opens a topic; null if it is not to be had. */
export type OpenTopic = (file: string, gives: string) => Promise<Stream | null>;

export async function readFeed(
  timing: Stream,
  open: OpenTopic,
  without: readonly Topic[] = [],
): Promise<Feed> {
  const feed: Record<string, unknown> = { timing: await readTiming(timing) };
  for (const [name, { file, read, gives }] of Object.entries(TOPICS)) {
    const isNeedless = without.includes(name as Topic) || (name === 'positions' && !feed.telemetry);
    const stream = isNeedless ? null : await open(file, gives);
    feed[name] = stream && (await read(stream));
  }
  return feed as Feed;
}
