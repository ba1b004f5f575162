// A made-up weekend, laid out like a mirror. Cars 1 and 2 race; times are in seconds on the session's clock.
import { deflateRawSync } from 'node:zlib';
import { clockTime, DAY_MS } from '../../common/time.ts';

export const SESSION = 'livetiming/static/2023/2023-03-19_Test_Grand_Prix/2023-03-19_Race';

export function stream(...messages) {
  const line = ([seconds, message]) =>
    new Date(Math.round(seconds * 1000)).toISOString().slice(11, 23) + JSON.stringify(message);
  return `\ufeff${messages
    .sort(([a], [b]) => a - b)
    .map((message) => `${line(message)}\r\n`)
    .join('')}`;
}

/** A topic with every clock later by `byMs`, and with days before those of 24 hours or more. */
export function withClockMoved(topic, byMs) {
  return topic.replace(/(?<=^\ufeff?)\d\d:\d\d:\d\d\.\d{3}/gm, (clock) => {
    const ms = Date.parse(`1970-01-01T${clock}Z`) + byMs;
    const days = Math.floor(ms / DAY_MS);
    return (days > 0 ? `${days}.` : '') + new Date(ms).toISOString().slice(11, 23);
  });
}

export const car = (number, seconds, patch) => [seconds, { Lines: { [number]: patch } }];
export const statuses = (byTime) =>
  stream(...Object.entries(byTime).map(([seconds, Status]) => [Number(seconds), { Status }]));
export const stint = (number, seconds, index, Compound, StartLaps = 0) =>
  car(number, seconds, { Stints: { [index]: { Compound, StartLaps } } });

/** The messages of a lap that begins at `start`. Lap 1 has neither a time nor a first sector. */
export function lap(number, count, start, [first, second, third], { time = count > 1 } = {}) {
  const sector = (index, seconds) => ({ Sectors: { [index]: { Value: clockTime(seconds) } } });
  const total = first + second + third;
  return [
    car(number, start + first, {
      ...(count > 1 && sector(0, first)),
      Speeds: { I1: { Value: `${200 + count}` } },
    }),
    car(number, start + first + second, sector(1, second)),
    car(number, start + total, {
      ...sector(2, third),
      NumberOfLaps: count,
      Speeds: { FL: { Value: `${280 + count}` } },
      ...(time && { LastLapTime: { Value: clockTime(total) } }),
    }),
  ];
}

export const compressed = (json) => deflateRawSync(JSON.stringify(json)).toString('base64');

function carData() {
  const lines = Array.from({ length: 400 }, (_, second) => {
    const Channels = {
      0: 10_000,
      2: 200,
      3: 5,
      5: [0, 0, 0, 100, 104][second % 5],
      45: second % 10 === 0 ? 12 : 8,
    };
    return [
      second,
      compressed({
        Entries: [
          {
            Utc: new Date(Date.UTC(2023, 2, 19, 14, 0, second)).toISOString(),
            Cars: { 1: { Channels }, 2: { Channels } },
          },
        ],
      }),
    ];
  });
  return stream(...lines);
}

export function schedule(...names) {
  const column = (valueOf) => ({ ...names.map(valueOf) });
  return JSON.stringify({
    round_number: column((_, before) => before + 1),
    event_name: column((name) => name),
    gmt_offset: column(() => '+03:00'),
    session5: column(() => 'Race'),
    session5_date: column((_, before) => `2023-03-${19 + 7 * before}T18:00:00`),
  });
}

export function jolpicaPage(lists, { total = 2, limit = 30 } = {}) {
  const Circuit = {
    circuitId: 'test',
    circuitName: 'Test Ring',
    Location: { locality: 'Testville', country: 'Testland' },
  };
  return JSON.stringify({
    MRData: {
      total: `${total}`,
      limit: `${limit}`,
      RaceTable: { Races: [{ date: '2023-03-19', Circuit, ...lists }] },
    },
  });
}

export const result = (number, code) => ({
  number: `${number}`,
  Driver: {
    driverId: code.toLowerCase(),
    code,
    givenName: 'Test',
    familyName: `Driver ${code}`,
    dateOfBirth: `199${number}-01-01`,
  },
  Constructor: { constructorId: 'test', name: 'Test F1', nationality: 'Testish' },
});

export function mirrorFiles() {
  const laps = [1, 2].flatMap((number) => [
    car(number, 10, { InPit: false }),
    ...[1, 2, 3].flatMap((count) =>
      lap(number, count, 100 + (count - 1) * (90 + number), [30 + number, 35, 25]),
    ),
  ]);
  return {
    'schedule/schedule_2023.json': schedule('Test Grand Prix'),
    [`${SESSION}/TimingData.jsonStream`]: stream(...laps),
    [`${SESSION}/DriverList.jsonStream`]: stream([
      0,
      { 1: { Tla: 'AAA', TeamName: 'Test Team' }, 2: { Tla: 'BBB', TeamName: 'Test Team' } },
    ]),
    [`${SESSION}/SessionStatus.jsonStream`]: statuses({ 100: 'Started', 373: 'Finished' }),
    [`${SESSION}/TrackStatus.jsonStream`]: statuses({ 0: '1' }),
    [`${SESSION}/LapCount.jsonStream`]: stream([0, { TotalLaps: 3 }]),
    [`${SESSION}/TimingAppData.jsonStream`]: stream(
      stint(1, 50, 0, 'SOFT'),
      stint(2, 50, 0, 'HARD', 3),
    ),
    [`${SESSION}/RaceControlMessages.jsonStream`]: stream([
      0,
      { Messages: [{ Message: 'GREEN LIGHT' }] },
    ]),
    [`${SESSION}/WeatherData.jsonStream`]: stream([60, { Rainfall: '0', TrackTemp: '31.5' }]),
    [`${SESSION}/CarData.z.jsonStream`]: carData(),
    'jolpica/ergast/f1/2023/1/results.json': jolpicaPage({
      Results: [result(1, 'AAA'), result(2, 'BBB')],
    }),
    'jolpica/ergast/f1/2023/1/laps/1.json': jolpicaPage({
      Laps: [
        {
          Timings: [
            { driverId: 'aaa', time: '1:31.000' },
            { driverId: 'bbb', time: '1:32.000' },
          ],
        },
      ],
    }),
  };
}
