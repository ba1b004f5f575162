// What F1's live feed says, however it reached us.
import { isoMomentMs } from '../../common/iso-time.ts';
import { asText, type JsonObject } from '../../common/json.ts';

/** A race's snapshot with every topic has some 300 KiB. It is the limit of a frame, and of a line. */
export const LONGEST_RECORD_CHARS = 4 * 1024 * 1024;

/** These need a subscriber's token. Without one they are simply not sent. */
export const SAMPLE_TOPICS = ['CarData.z', 'Position.z'];

export const FREE_TOPICS = [
  'Heartbeat',
  'SessionInfo',
  'SessionStatus',
  'SessionData',
  'DriverList',
  'TimingData',
  'TimingAppData',
  'TrackStatus',
  'RaceControlMessages',
  'PitStopSeries',
  'WeatherData',
  'LapCount',
  'ExtrapolatedClock',
];

export interface Message {
  /** By topic: its whole state in a snapshot, and otherwise a change of one. */
  topics: JsonObject;
  isSnapshot: boolean;
  /** F1's moment, or the recorder's where the recording has no other. */
  utcMs: number;
  /** When it arrived, in a recording of our own. */
  heardMs?: number;
}

/** A moment of the feed. One that lacks its seconds, or is of another century, is garbled. */
export function utcMsOf(value: unknown, offsetMinutes = 0): number | null {
  const text = asText(value) ?? '';
  return /^20\S{8}[T ]\d\d:\d\d:\d\d/.test(text) ? isoMomentMs(text, offsetMinutes) : null;
}
