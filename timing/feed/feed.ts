import type { JsonObject } from '../../common/json.ts';
import { carDataReader, positionsReader } from './car-data.ts';
import { readTopic, type Stream, type TopicReader } from './stream.ts';
import { timingReader, type Timing } from './timing.ts';
import {
  driverListReader,
  raceControlReader,
  statusReader,
  stopsReader,
  totalLapsReader,
  tyresReader,
  weatherReader,
} from './topics.ts';

/** The topics that laps can do without: each one's file, its reader, and what is unknown if it is missing. */
const TOPICS = {
  drivers: { file: 'DriverList', reader: driverListReader, gives: "drivers' codes and teams" },
  sessionStatuses: {
    file: 'SessionStatus',
    reader: statusReader,
    gives: 'the start and any restarts',
  },
  trackStatuses: { file: 'TrackStatus', reader: statusReader, gives: 'track status' },
  totalLaps: { file: 'LapCount', reader: totalLapsReader, gives: 'the race distance' },
  tyres: { file: 'TimingAppData', reader: tyresReader, gives: 'tyres' },
  raceControl: {
    file: 'RaceControlMessages',
    reader: raceControlReader,
    gives: "race control's messages and deleted laps",
  },
  // Most races have none, so it is never missed.
  stops: { file: 'PitStopSeries', reader: stopsReader, gives: null },
  weather: { file: 'WeatherData', reader: weatherReader, gives: 'weather' },
  telemetry: { file: 'CarData.z', reader: carDataReader, gives: 'telemetry' },
  positions: { file: 'Position.z', reader: positionsReader, gives: 'track maps' },
};

export type Topic = keyof typeof TOPICS;

export type Feed = { timing: Timing } & {
  [Name in Topic]: ReturnType<ReturnType<(typeof TOPICS)[Name]['reader']>['result']> | null;
};

/** Opens a topic's file, or gives null if it is not available. */
export type OpenTopic = (file: string, gives: string | null) => Promise<Stream | null>;

export async function readFeed(
  timing: Stream,
  open: OpenTopic,
  without: readonly Topic[] = [],
): Promise<Feed> {
  const feed: Record<string, unknown> = { timing: await readTopic(timing, timingReader()) };
  for (const [name, { file, reader, gives }] of Object.entries(TOPICS)) {
    const isNeedless = without.includes(name as Topic) || (name === 'positions' && !feed.telemetry);
    const stream = isNeedless ? null : await open(file, gives);
    feed[name] = stream && (await readTopic(stream, reader() as TopicReader<unknown>));
  }
  return feed as Feed;
}

/** Reads all topics interleaved, as a live session sends them. A topic that never comes is null. */
export class FeedReader {
  readonly timing = timingReader();
  private readonly readers = new Map<string, TopicReader<unknown>>();

  take(file: string, message: JsonObject, atMs: number): void {
    const reader =
      this.readers.get(file) ??
      Object.values(TOPICS)
        .find((topic) => topic.file === file)
        ?.reader();
    if (!reader) return;
    this.readers.set(file, reader);
    reader.take(message, atMs);
  }

  result(): Feed {
    const feed: Record<string, unknown> = { timing: this.timing.result() };
    for (const [name, { file }] of Object.entries(TOPICS))
      feed[name] = this.readers.get(file)?.result() ?? null;
    return feed as Feed;
  }
}
