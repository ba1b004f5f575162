// A made-up race as the live feed tells it: [topic, change, UTC]. Cars 1 and 2 drive laps of 90 s and a bit.
import { clockTime } from '../../common/time.ts';
import { LineReader } from '../../timing/live/line-reader.ts';
import { hear } from '../../timing/live/sessions.ts';
import { car, compressed, lap, stint } from './made-up-feed.ts';

export const ZERO_MS = Date.UTC(2023, 2, 19, 14, 58, 20);
export const utcAt = (seconds) => new Date(ZERO_MS + Math.round(seconds * 1000)).toISOString();
export const secondsOf = ([, , utc]) => (Date.parse(utc) - ZERO_MS) / 1000;
export const between = (messages, from, to = Infinity) =>
  messages.filter((message) => secondsOf(message) >= from && secondsOf(message) < to);

export const lapTimeMs = (number, count) => 90_000 + number * 1000 + count * 100;
/** The race starts at 100. */
export const endOf = (number, count) =>
  count === 0 ? 100 : endOf(number, count - 1) + lapTimeMs(number, count) / 1000;

export function sessionInfo(Name = 'Race', Key = 1, StartDate = '2023-03-19T18:00:00') {
  return {
    Meeting: { Name: 'Test Grand Prix' },
    Key,
    Name,
    StartDate,
    GmtOffset: '03:00:00',
    _kf: true,
  };
}

export function madeUpRace({ laps = 6, info = sessionInfo(), withCarData = false } = {}) {
  const topic = (name, ...timed) =>
    timed.map(([seconds, change]) => [name, change, utcAt(seconds)]);
  const counts = Array.from({ length: laps }, (_, before) => before + 1);
  const overS = endOf(2, laps) + 10;
  const every = (stepS) => Array.from({ length: overS / stepS }, (_, step) => step * stepS);
  const blank = (Position) => ({ Position, InPit: false, GapToLeader: '', Sectors: [{}, {}, {}] });
  const sample = (seconds) => {
    const Channels = {
      0: 10_000,
      2: 200 + Math.round(50 * Math.sin(seconds / 3)),
      3: 5,
      4: 80,
      5: 0,
      45: 0,
    };
    return { Utc: utcAt(seconds), Cars: { 1: { Channels }, 2: { Channels } } };
  };
  return [
    ...topic('SessionInfo', [0, info]),
    ...topic('DriverList', [
      0,
      {
        1: { Tla: 'AAA', FirstName: 'Tést', LastName: `O'Driver "A"`, TeamName: 'Test Team' },
        2: { Tla: 'BBB', TeamName: 'Test Team' },
      },
    ]),
    ...topic('TimingData', [0, { Lines: { 1: blank('1'), 2: blank('2') }, _kf: true }]),
    ...topic('TrackStatus', [0, { Status: '1' }]),
    ...topic('LapCount', [0, { TotalLaps: laps }]),
    ...topic('WeatherData', [0, { Rainfall: '0', TrackTemp: '31.5' }]),
    ...topic('RaceControlMessages', [0, { Messages: [{ Utc: utcAt(0), Message: 'GREEN LIGHT' }] }]),
    ...topic('Heartbeat', ...every(10).map((seconds) => [seconds, { Utc: utcAt(seconds + 2) }])),
    ...topic(
      'CarData.z',
      ...(withCarData ? every(0.5) : []).map((s) => [s, compressed({ Entries: [sample(s)] })]),
    ),
    ...topic(
      'SessionStatus',
      [0, { Status: 'Inactive' }],
      [100, { Status: 'Started' }],
      [endOf(1, laps) + 0.2, { Status: 'Finished' }],
      [overS, { Status: 'Finalised' }],
    ),
    ...topic('SessionData', [
      100,
      { StatusSeries: [{ Utc: utcAt(100), SessionStatus: 'Started' }] },
    ]),
    ...[1, 2].flatMap((number) => [
      ...topic('TimingAppData', stint(number, 50, 0, 'SOFT')),
      ...counts.flatMap((count) => {
        const [start, first] = [endOf(number, count - 1), lapTimeMs(number, count) / 1000 - 60];
        const blanked = { Value: '', PreviousValue: clockTime(25) };
        return [
          ...topic(
            'TimingData',
            car(number, start + first, { Sectors: { 1: { Value: '' }, 2: blanked } }),
          ),
          ...topic('TimingData', ...lap(number, count, start, [first, 35, 25])),
          ...topic(
            'TimingAppData',
            car(number, endOf(number, count) + 2, { Stints: { 0: { TotalLaps: count } } }),
          ),
        ];
      }),
    ]),
  ].sort((a, b) => secondsOf(a) - secondsOf(b));
}

function merge(state, change) {
  if (typeof change !== 'object' || change === null || Array.isArray(change) || change._kf)
    return structuredClone(change);
  const merged = typeof state === 'object' && state !== null ? state : {};
  for (const [key, value] of Object.entries(change)) merged[key] = merge(merged[key], value);
  return merged;
}

/** What a server that has sent `messages` would answer to a subscription. */
export function snapshotAfter(messages, first = {}) {
  const state = structuredClone(first);
  for (const [topic, change] of messages) state[topic] = merge(state[topic], change);
  return state;
}

function python(value) {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (Array.isArray(value)) return `[${value.map(python).join(', ')}]`;
  if (typeof value !== 'object') return String(value);
  return `{${Object.entries(value)
    .map(([key, member]) => `${python(key)}: ${python(member)}`)
    .join(', ')}}`;
}

const lines = (...all) => `${all.flat().join('\n')}\n`;
const json = JSON.stringify;
const stamp = (utc) => `${Date.parse(utc)}000000`;

/** Each gives the files of a recording, from a snapshot and the messages after it. */
export const FORMATS = {
  'our own': (result, messages) => ({
    'recording.txt': lines(
      ['connected', json({ type: 3, invocationId: '0', result })],
      messages.map((message) => json({ type: 1, target: 'feed', arguments: message })),
    ).replace(/^(?=.)/gm, '2026-01-01T00:00:00.000Z '),
  }),
  FastF1: (snapshot, messages) => ({
    'recording.txt': lines(
      Object.entries(snapshot).map(([topic, state]) => python([topic, json(state), ''])),
      messages.map(python),
    ),
  }),
  'classic SignalR': (R, messages) => ({
    'recording.txt': lines(
      [json({ C: 'x', S: 1, M: [] }), json({ R, I: '1' }), '{}'],
      messages.map((A) => json({ C: 'x', M: [{ H: 'Streaming', M: 'feed', A }] })),
    ),
  }),
  'undercut-f1': (snapshot, messages) => ({
    'subscribe.txt': json(snapshot, null, 2),
    'live.txt': lines(messages.map((A) => json({ H: 'Streaming', M: 'feed', A }))),
  }),
  'newer undercut-f1': (snapshot, messages) => ({
    'subscribe.json': json(snapshot),
    'live.jsonl': lines(messages.map(([Type, Json, DateTime]) => json({ Type, Json, DateTime }))),
  }),
  timestamped: (snapshot, messages) => ({
    'recording.txt': lines(
      `${stamp(messages[0][2])}:init:${json(snapshot)}`,
      messages.map(([topic, change, utc]) => `${stamp(utc)}:${topic}:${json(change)}`),
    ),
  }),
};

/** The text of one connection, from `from` to `to`. */
export function recorded(race, from = 20, to = Infinity, format = 'our own') {
  return FORMATS[format](snapshotAfter(between(race, 0, from)), between(race, from, to))[
    'recording.txt'
  ];
}

export const withoutSnapshot = (messages) => lines(messages.map(python));

/** The sessions in a recording's text. */
export function sessionsIn(text) {
  const [reader, sessions] = [new LineReader(), []];
  for (const line of text.split('\n')) reader.add(line);
  reader.end();
  for (const message of reader.messages()) {
    const session = hear(sessions.at(-1), message);
    if (session !== sessions.at(-1)) sessions.push(session);
  }
  return sessions;
}
