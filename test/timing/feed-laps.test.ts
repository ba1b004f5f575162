import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readFeed } from '../../timing/feed/feed.ts';
import { decodeLine } from '../../timing/feed/stream.ts';
import { sessionLaps } from '../../timing/feed-laps/session-laps.ts';
import { entrantsOf } from '../../timing/laps/entrants.ts';
import {
  car,
  compressed,
  lap,
  mirrorFiles,
  SESSION,
  statuses,
  stint,
  stream,
} from '../support/made-up-feed.ts';

async function lapsOf(timing, topics = {}, { isRace = true, nonStarters = [] } = {}) {
  const feed = await readFeed([timing], async (file) =>
    topics[file] === undefined ? null : [topics[file]],
  );
  return sessionLaps(feed, isRace, { firstLapsMs: new Map(), nonStarters: new Set(nonStarters) })
    .laps;
}

const toGrid = (number) => car(number, 10, { InPit: false });
const USUAL = [30, 35, 25];
const columns = (laps, ...names) => laps.map((one) => names.map((name) => one[name]));

describe('a red flag in a race', () => {
  // Lap 2 ends in the pit lane at 310. The race is stopped at 230, and goes on at 1500.
  const before = [
    toGrid(1),
    ...lap(1, 1, 100, USUAL),
    ...lap(1, 2, 190, [30, 50, 40]),
    car(1, 305, { InPit: true }),
    car(1, 1510, { InPit: false }),
  ];
  const topics = {
    SessionStatus: statuses({
      100: 'Started',
      230: 'Aborted',
      1400: 'Inactive',
      1500: 'Started',
      1720: 'Finished',
    }),
    TrackStatus: statuses({ 0: '1', 230: '5', 1450: '1' }),
    TimingAppData: stream(
      stint(1, 50, 0, 'SOFT'),
      stint(1, 900, 1, 'MEDIUM'),
      stint(1, 1000, 2, 'HARD', 2),
    ),
  };
  const after = lap(1, 4, 1630, USUAL);

  test('keeps a lap that spans the stoppage, with its time and the red flag', async () => {
    const laps = await lapsOf(
      stream(...before, ...lap(1, 3, 310, [1250, 40, 30]), ...after),
      topics,
    );
    expect(columns(laps, 'number', 'timeMs', 'statusCodes', 'pitInMs', 'pitOutMs')).toEqual([
      [1, null, '1', null, null],
      [2, 120_000, '15', 305_000, null],
      [3, 1_320_000, '51', null, 1_510_000],
      [4, 90_000, '1', null, null],
    ]);
  });

  test('starts a lap without a time at the restart, on the tyres last announced', async () => {
    const restart = lap(1, 3, 310, [1250, 40, 30], { time: false }).slice(1);
    const laps = await lapsOf(stream(...before, ...restart, ...after), topics);
    expect(laps[2]).toMatchObject({
      startMs: 1_500_000,
      timeMs: null,
      statusCodes: '1',
      tyre: { stint: 2, compound: 'HARD', tyreLifeLaps: 3 },
    });
  });

  test('ends the lap of the car that caused it', async () => {
    const laps = await lapsOf(stream(toGrid(2), ...lap(2, 1, 100, USUAL)), topics);
    expect(laps[1]).toMatchObject({
      number: 2,
      isGenerated: true,
      endMs: 230_000,
      statusCodes: '15',
      position: null,
      speedsKph: { I1: null },
    });
  });
});

test('after a red flag in qualifying, a lap starts at the pit exit and knows its part', async () => {
  const timing = stream(
    [0, { SessionPart: 1 }],
    car(1, 110, { InPit: false, NumberOfLaps: 1 }),
    ...lap(1, 2, 110, USUAL, { time: false }).slice(0, 2),
    car(1, 195, { InPit: true }),
    car(1, 900, { InPit: false, NumberOfLaps: 2 }),
    [880, { SessionPart: 2 }],
    ...lap(1, 3, 900, USUAL, { time: false }),
  );
  const topics = {
    SessionStatus: statuses({ 100: 'Started', 180: 'Aborted', 890: 'Started', 980: 'Finished' }),
    TrackStatus: statuses({ 0: '1', 180: '5', 885: '1' }),
  };
  expect(
    columns(
      await lapsOf(timing, topics, { isRace: false }),
      'number',
      'startMs',
      'statusCodes',
      'qualifyingPart',
    ),
  ).toEqual([
    [1, 110_000, '15', 1],
    [2, 900_000, '1', 2],
  ]);
});

test('no lap is invented for a non-starter, or after the finish', async () => {
  const finisher = [
    toGrid(1),
    ...lap(1, 1, 100, USUAL),
    ...lap(1, 2, 190, USUAL),
    car(1, 330, { Sectors: { 0: { Value: '50.000' } } }),
    car(1, 400, { InPit: true }),
  ];
  const backInGarage = [toGrid(3), car(3, 60, { InPit: true })];
  const topics = {
    SessionStatus: statuses({ 100: 'Started', 280.4: 'Finished' }),
    TimingAppData: stream(...[1, 2, 3, 4].map((number) => stint(number, 50, 0, 'SOFT'))),
  };
  const laps = await lapsOf(
    stream(...finisher, toGrid(2), ...backInGarage, toGrid(4), toGrid(5)),
    topics,
    { nonStarters: ['4'] },
  );
  expect(columns(laps, 'carNumber', 'number', 'isGenerated')).toEqual([
    ['1', 1, false],
    ['1', 2, false],
    ['2', 1, true],
  ]);
});

test.each([
  [2, 1],
  [4, null],
])('tyres first announced on lap %i of a race have the age %s', async (number, tyreLifeLaps) => {
  const startOf = (lapNumber) => 10 + 90 * lapNumber;
  const timing = stream(toGrid(1), ...[1, 2, 3, 4].flatMap((n) => lap(1, n, startOf(n), USUAL)));
  const topics = {
    SessionStatus: statuses({ 100: 'Started' }),
    TimingAppData: stream(stint(1, startOf(number) + 10, 0, 'SOFT')),
  };
  expect((await lapsOf(timing, topics))[number - 1].tyre).toEqual({
    stint: 1,
    compound: 'SOFT',
    tyreLifeLaps,
  });
});

test('tyres announced late are aged by the laps that the feed has counted on them', async () => {
  const timing = stream(
    toGrid(1),
    ...[1, 2, 3, 4, 5].flatMap((n) => lap(1, n, 10 + 90 * n, USUAL)),
  );
  const late = car(1, 470, { Stints: { 0: { Compound: 'SOFT', StartLaps: 7, TotalLaps: 11 } } });
  const topics = { SessionStatus: statuses({ 100: 'Started' }), TimingAppData: stream(late) };
  expect((await lapsOf(timing, topics)).map(({ tyre }) => tyre)).toEqual(
    [8, 9, 10, 11, 12].map((tyreLifeLaps) => ({ stint: 1, compound: 'SOFT', tyreLifeLaps })),
  );
});

test.each([
  [0.3, [2, 1]],
  [0.7, [1, 2]],
])(
  "on lap 1, with %f s between two cars' messages, their positions are %j",
  async (delay, positions) => {
    const timing = stream(
      ...[1, 2].flatMap((number) => [toGrid(number), car(number, 20, { Position: `${number}` })]),
      ...lap(1, 1, 100, USUAL),
      ...lap(2, 1, 100 + delay, USUAL),
      [185, { Lines: { 1: { Position: '2' }, 2: { Position: '1' } } }],
    );
    expect(columns(await lapsOf(timing), 'position').flat()).toEqual(positions);
  },
);

test('late, unsent and retold values land on the right lap', async () => {
  const timing = stream(
    toGrid(1),
    ...lap(1, 1, 100, USUAL),
    ...lap(1, 2, 190, USUAL, { time: false }),
    car(1, 283, { LastLapTime: { Value: '1:30.000' } }),
    car(1, 290, { NumberOfLaps: 1, Sectors: { 0: { Value: '11.111' } } }),
    car(1, 295, { NumberOfLaps: 2 }),
    ...lap(1, 3, 280, USUAL).slice(1),
  );
  expect((await lapsOf(timing)).slice(1)).toMatchObject([
    { timeMs: 90_000 },
    { sectorsMs: [30_000, 35_000, 25_000], speedsKph: { I1: 202 } },
  ]);
});

test("race control's last word on a lap stands, and without it deletion is unknown", async () => {
  const timing = stream(
    toGrid(1),
    ...lap(1, 1, 100, USUAL),
    ...lap(1, 2, 190, USUAL),
    ...lap(1, 3, 280, [31, 35, 25]),
  );
  const said = [
    '1:30.000 DELETED - TRACK LIMITS AT TURN 4 LAP 2 15:04:05',
    '1:31.000 DELETED - TRACK LIMITS AT TURN 1',
    '1:31.000 WILL BE REINSTATED',
  ];
  const RaceControlMessages = stream(
    ...said.map((text, index) => [
      400 + index,
      { Messages: { [index]: { Message: `CAR 1 (AAA) TIME ${text}` } } },
    ]),
  );
  expect(
    columns(await lapsOf(timing, { RaceControlMessages }), 'isDeleted', 'deletedReason'),
  ).toEqual([
    [false, null],
    [true, 'TRACK LIMITS AT TURN 4 LAP 2'],
    [false, null],
  ]);
  expect(columns(await lapsOf(timing), 'isDeleted').flat()).toEqual([null, null, null]);
});

test('the results settle the team of a driver whom the feed has under his old one', () => {
  const listed = (code, team) => ({ code, team, firstName: null, lastName: null, colour: null });
  const entry = (carNumber, code) => ({
    carNumber,
    person: { code, lastName: code },
    team: { name: 'Red Bull', ergastId: 'red_bull', nationality: null },
  });
  const entrants = entrantsOf(
    ['1', '2'],
    new Map([
      ['1', listed('AAA', 'Red Bull Racing')],
      ['2', listed('BBB', 'Racing Bulls')],
    ]),
    [entry('1', 'AAA'), entry('2', 'BBB')],
    [],
  );
  expect([...entrants.values()].map(({ team }) => team.name)).toEqual([
    'Red Bull Racing',
    'Red Bull Racing',
  ]);
});

test('a line that inflates beyond the cap is dropped', () => {
  const line = (length) => `00:00:01.000"${compressed({ padding: ' '.repeat(length) })}"`;
  expect([decodeLine(line(1000))?.atMs, decodeLine(line(50_000_000))]).toEqual([1000, null]);
});

test('no damage to a feed makes the parser crash, hang or misnumber', async () => {
  const topics = Object.entries(mirrorFiles())
    .filter(([path]) => path.startsWith(SESSION))
    .map(([path, text]) => [/([\w.]+)\.jsonStream/.exec(path)[1], text.split('\n').slice(0, 200)]);
  const key = fc.constantFrom(
    'Lines',
    'Sectors',
    'Speeds',
    'Stints',
    'Value',
    'NumberOfLaps',
    'InPit',
    'LastLapTime',
    'GapToLeader',
    'Status',
    'Messages',
    'Message',
    'Entries',
    'Cars',
    'Utc',
    '__proto__',
    '0',
    '1',
    '9999',
  );
  const leaf = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('1:30.000', 'LAP 1', 'Started', 'Aborted', 1e8, -1, true, false),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, leaf, fc.dictionary(key, tie('value'), { maxKeys: 3 })),
  }));
  const message = fc.oneof(
    value,
    fc.dictionary(key, value).map((patch) => ({ Lines: { 1: patch } })),
  );
  const change = fc.oneof(
    fc.tuple(fc.nat(500), message).map((timed) => () => stream(timed)),
    fc.nat(80).map((length) => (line) => line.slice(0, length)),
    fc.string().map((text) => (line) => line.replace(/\d+(?=["}])/, text)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.oneof(fc.constant(0), fc.nat(topics.length - 1)), fc.nat(), change), {
        minLength: 5,
        maxLength: 30,
      }),
      fc.boolean(),
      async (changes, isRace) => {
        const damaged = structuredClone(topics);
        for (const [topic, at, apply] of changes) {
          const lines = damaged[topic][1];
          lines[at % lines.length] = apply(lines[at % lines.length]);
        }
        const texts = Object.fromEntries(damaged.map(([name, lines]) => [name, lines.join('\n')]));
        const laps = (await lapsOf(texts.TimingData, texts, { isRace })).filter(
          ({ carNumber }) => carNumber === '1',
        );
        expect(laps.filter(({ number }, at) => !(number > (laps[at - 1]?.number ?? 0)))).toEqual(
          [],
        );
        expect(
          laps.filter(
            ({ timeMs, endMs }) => !Number.isFinite(endMs) || !(timeMs === null || timeMs > 0),
          ),
        ).toEqual([]);
      },
    ),
    { numRuns: 300 },
  );
});
