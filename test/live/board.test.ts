import { describe, expect, test } from 'vitest';
import { demoFeed } from '../../demo/feed.ts';
import { boardOf } from '../../timing/live/board.ts';
import { hear } from '../../timing/live/sessions.ts';
import { madeUpQualifying, QUALIFYING_AT } from '../support/made-up-qualifying.ts';
import {
  between,
  madeUpRace,
  sessionsIn,
  utcAt,
  withoutSnapshot,
} from '../support/made-up-live.ts';

const boardAt = (messages, seconds = Infinity) =>
  boardOf(sessionsIn(withoutSnapshot(between(messages, 0, seconds)))[0]);

describe('the screen of a qualifying', () => {
  const twenty = madeUpQualifying();

  test.each([
    ['20 cars', { entries: [20, 15, 10] }, 15, 85.15],
    ['22 cars', { entries: [22, 16, 10] }, 16, 85.16],
    ['22 cars, by the rules', { entries: [22, 16, 10], isAnnounced: false }, 16, 85.16],
    ['20 cars, by the rules', { entries: [20, 15, 10], isAnnounced: false }, 15, 85.15],
    ['a format that only the feed knows', { entries: [20, 17, 10] }, 17, 85.17],
  ])('has the cut of %s', (_, format, through, cutOff) => {
    const { qualifying, cars } = boardAt(madeUpQualifying(format), QUALIFYING_AT.flagOfQ1);
    expect(qualifying).toEqual({
      is_between_parts: false,
      cars_through: [through, 10],
      cut_off_time: cutOff,
      drop_zone: cars.slice(through).map(({ car_number }) => car_number),
    });
  });

  test('gives a car no time in a part until it has set one', () => {
    const { cars, qualifying } = boardAt(twenty, QUALIFYING_AT.twoTimesInQ2);
    expect(cars.slice(1, 3)).toMatchObject([
      { part_times: [85.02, 84.02, null], gap: '+0.010' },
      { part_times: [85.03, null, null], gap: null, best_lap: 85.03 },
    ]);
    expect(qualifying.cut_off_time).toBeNull();
    expect(qualifying.drop_zone).toEqual(['11', '12', '13', '14', '15']);
  });

  test("tells the wait for a part from the last part's flag, and from a red flag", () => {
    const stageAt = (seconds) => {
      const { qualifying_part, status, qualifying } = boardAt(twenty, seconds);
      return [qualifying_part, status, qualifying.is_between_parts];
    };
    expect(stageAt(QUALIFYING_AT.flagOfQ1)).toEqual([1, 'finished', false]);
    expect(stageAt(QUALIFYING_AT.q2Announced)).toEqual([2, 'suspended', true]);
    expect(stageAt(QUALIFYING_AT.redFlagInQ2)).toEqual([2, 'suspended', false]);
  });

  test('keeps every gap at its end, also after a silence', () => {
    const { cars, qualifying_part, qualifying } = boardAt(twenty);
    expect([qualifying_part, qualifying.drop_zone]).toEqual([3, []]);
    expect([9, 10, 15].map((before) => cars[before])).toMatchObject([
      { gap: '+0.090', knocked_out_in: null },
      { gap: '+0.100', knocked_out_in: 2, part_times: [85.11, 84.11, null] },
      { gap: '+0.150', knocked_out_in: 1, part_times: [85.16, null, null] },
    ]);
  });
});

test('a car that has stopped is retired after two minutes', () => {
  const stops = ['TimingData', { Lines: { 2: { Stopped: true } } }, utcAt(290)];
  const ofFirstCar = between(madeUpRace(), 290).filter(([, change]) => !change.Lines?.[2]);
  const race = [...between(madeUpRace(), 0, 290), stops, ...ofFirstCar];
  expect([400, 480].map((seconds) => boardAt(race, seconds).cars[1])).toMatchObject([
    { state: 'out', is_retired: false },
    { state: 'out', is_retired: true },
  ]);
});

describe('the screen of the made-up race', () => {
  const boards = [];
  let session;
  for (const message of demoFeed()) {
    session = hear(session, message);
    if (message.topics.TimingData?.Lines[1]?.GapToLeader) boards.push(boardOf(session));
  }
  const finishers = boardOf(session).cars.filter(({ is_retired }) => !is_retired);

  test('has gaps that grow down the order, whoever is in the pits', () => {
    const size = (gap) => parseFloat(gap) * (gap.includes('lap') ? 1000 : 1);
    const contradictions = boards.filter(({ cars }) => {
      const gaps = cars.flatMap(({ gap }) => (gap ? [size(gap)] : []));
      return gaps.some((gap, at) => gap < gaps[at - 1]);
    });
    expect(boards.some(({ cars }) => cars.some(({ state }) => state === 'in_pit'))).toBe(true);
    expect(contradictions).toEqual([]);
  });

  test('ends with laps for a lapped car, and seconds for the others', () => {
    const [winner, ...others] = finishers;
    expect(others.some(({ laps }) => laps < winner.laps)).toBe(true);
    for (const { laps, gap } of others)
      expect(gap).toMatch(laps < winner.laps ? `+${winner.laps - laps} lap` : /^\+\d+\.\d{3}$/);
  });
});
