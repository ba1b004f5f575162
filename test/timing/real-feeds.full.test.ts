// Recorded feeds, as they are and damaged, beside the official laps.
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { groupBy } from '../../common/collections.ts';
import { sessionLaps } from '../../timing/feed-laps/session-laps.ts';
import { readFeed } from '../../timing/feed/feed.ts';
import { lapValues } from '../../timing/laps/lap-values.ts';
import { describeReal, realData } from '../support/index.ts';
import { stream, withClockMoved } from '../support/made-up-feed.ts';
import { officialRace } from '../support/official.ts';

async function lapsOf(topics) {
  const feed = await readFeed(
    [topics('TimingData')],
    async (name) => topics(name) && [topics(name)],
  );
  return sessionLaps(feed, true, { firstLapsMs: new Map(), nonStarters: new Set() });
}

describeReal('Azerbaijan 2018', () => {
  const topic = (name) => {
    const race = 'mirror/livetiming/static/2018/2018-04-29_Azerbaijan_Grand_Prix/2018-04-29_Race';
    const file = realData(race, `${name}.jsonStream`);
    return existsSync(file) ? readFileSync(file, 'utf8') : null;
  };
  const keyOf = ({ carNumber, number }) => `${carNumber} ${number}`;
  let official, whole;
  beforeAll(async () => {
    official = new Map(officialRace(2018, 4).laps.map((lap) => [keyOf(lap), lap]));
    whole = new Map((await lapsOf(topic)).laps.map((lap) => [keyOf(lap), lap]));
  });

  async function damaged(change) {
    const timing = change(topic('TimingData').split('\n')).join('\n');
    const { laps, warnings } = await lapsOf((name) =>
      name === 'TimingData' ? timing : topic(name),
    );
    const timed = laps.filter(({ timeMs }) => timeMs !== null);
    const wrong = (field, truth) =>
      timed.filter((lap) => field(lap) !== field(truth.get(keyOf(lap)))).map(keyOf);
    expect(wrong(({ timeMs }) => timeMs, official)).toEqual([]);
    expect(wrong(({ position }) => position, official)).toEqual([]);
    expect(wrong(({ tyre }) => tyre.compound, whole)).toEqual([]);
    const winner = laps.filter(({ carNumber }) => carNumber === '44');
    expect(winner.at(-1)).toMatchObject({ number: 51, position: 1 });
    return { timed: timed.length, winner: winner.length, warnings };
  }
  const countOf = (laps) => new RegExp(`("44":\\{[^}]*)"NumberOfLaps":${laps}(?=[,}])`);
  const recounted = (laps, to) => (lines) =>
    lines.map((line) => line.replace(countOf(laps), `$1${to}`));

  test.each([23, 75])('has the same laps with its clock moved by %i hours', async (hours) => {
    const byMs = hours * 3_600_000;
    const { laps } = await lapsOf((name) => topic(name) && withClockMoved(topic(name), byMs));
    for (const lap of laps)
      for (const moment of ['startMs', 'endMs', 'pitInMs', 'pitOutMs'])
        lap[moment] &&= lap[moment] - byMs;
    expect(laps.map(lapValues)).toEqual([...whole.values()].map(lapValues));
  });

  test('keeps its numbers with nine minutes cut out, and names the lost laps', async () => {
    const { timed, winner, warnings } = await damaged((lines) =>
      lines.filter((line) => !(line >= '00:45:00' && line < '00:54:00')),
    );
    expect([timed > 720, winner]).toEqual([true, 47]);
    expect(warnings).toEqual([
      expect.stringMatching(/has lost \d+ laps: .*laps 19 to 22 of car 44/),
    ]);
  });

  test.each([
    ['a count that is missing', recounted(20, '"Other":0')],
    [
      'the message with a count missing',
      (lines) => lines.filter((line) => !countOf(20).test(line)),
    ],
    ['a count far too high', recounted(18, '"NumberOfLaps":99')],
    ['a count one too high', recounted(18, '"NumberOfLaps":19')],
    ['a count too low', recounted(18, '"NumberOfLaps":2')],
    ['the first count too high', recounted(1, '"NumberOfLaps":40')],
    ['the last count too high', recounted(51, '"NumberOfLaps":99')],
  ])('keeps every lap of the winner with %s', async (_, change) => {
    expect(await damaged(change)).toMatchObject({
      winner: 51,
      warnings: [expect.stringMatching(/miscounts the laps of car 44/)],
    });
  });
});

describeReal('the Qatar 2024 sprint', () => {
  test('has the true age of the tyres that were announced on lap 5', async () => {
    const recording = readFileSync(realData('live/timestamped/2024-qatar-sprint.txt'), 'utf8');
    const messages = [...recording.matchAll(/^(\d+)\d{6}:([\w.]+):(.*)/gm)].flatMap(
      ([, ms, name, json]) => {
        const topics = name === 'init' ? JSON.parse(json) : { [name]: JSON.parse(json) };
        return Object.entries(topics).map(([topic, patch]) => [(ms / 1000) % 86_400, patch, topic]);
      },
    );
    const byTopic = groupBy(messages, ([, , topic]) => topic);
    const { laps } = await lapsOf((name) =>
      byTopic.has(name) ? stream(...byTopic.get(name)) : null,
    );
    const ours = new Map(laps.map((lap) => [`${lap.carNumber} ${lap.number}`, lap]));
    const theirs = parse(readFileSync(realData('live/expected/2024-qatar-sprint.fastf1.csv')), {
      columns: true,
    });
    const startLaps = { 11: 7, 43: 0, 77: 8 };
    const found = theirs.map(({ DriverNumber: car, LapNumber: lap }) =>
      ours.get(`${car} ${Number(lap)}`),
    );
    expect(found.map(({ tyre }) => tyre.tyreLifeLaps)).toEqual(
      theirs.map(({ DriverNumber: car, LapNumber, TyreLife, Stint }) =>
        car in startLaps && !(Stint > 1) ? startLaps[car] + Number(LapNumber) : Number(TyreLife),
      ),
    );
  });
});
