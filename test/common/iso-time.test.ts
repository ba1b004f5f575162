import { expect, test } from 'vitest';
import { isoMomentMs, utcOffsetMinutes } from '../../common/iso-time.ts';
import { moment } from '../../etl/read/dates.ts';

const START_MS = Date.UTC(2023, 2, 5, 15);

test.each([
  ['2023-03-05 15:00:00', START_MS],
  ['2023-03-05T18:00:00+03:00', START_MS],
  ['2023-03-05T07:00-0800', START_MS],
  ['2023-03-05T15:00:00.1234567Z', START_MS + 123],
  ['2023-02-30 15:00:00', null],
  ['15:00:00', null],
])('the ISO text %s is the moment %s', (text, epochMs) => {
  expect(isoMomentMs(text)).toBe(epochMs);
});

test("a local time is as far ahead as the feed's offset says", () => {
  const offsets = ['03:00:00', '-08:00:00', '+0530', null].map(utcOffsetMinutes);
  expect(offsets).toEqual([180, -480, 330, 0]);
  expect(isoMomentMs('2023-03-05T18:00:00', 180)).toBe(START_MS);
});

test("a file's moment is rounded to the millisecond, however its date is written", () => {
  const cells = ['2023-03-05 15:00:00.123900', '2023/03/05 6:00:00.1239 PM +03:00'];
  expect(cells.map((cell) => moment.parse(cell, {}))).toEqual([START_MS + 124, START_MS + 124]);
});
