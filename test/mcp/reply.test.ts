import { expect, test } from 'vitest';
import { findMembers, overview } from '../../mcp/members.ts';
import { boundedText, REPLY_LIMITS } from '../../mcp/reply.ts';

const rows = (count, text = '') => Array.from({ length: count }, (_, n) => ({ n, text }));

test('a reply is cut to its bytes at a whole row, and keeps all that qualifies it', () => {
  const kept = { warnings: ['One.', 'Two.'], gaps: [{ known: 1, asked: 2 }], caveat: 'Careful.' };
  const answer = { ...kept, data: rows(100, 'é'.repeat(500)), partial: { n: [0, 22, 23, 99] } };
  const text = boundedText({ answer, rest: (given) => `Go on from ${given.length}.` });
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(REPLY_LIMITS.bytes);
  expect(JSON.parse(text)).toEqual({
    ...kept,
    truncated: true,
    cut: 'These are the first 23 of 100 rows, as a reply holds at most 24,000 bytes. Go on from 23.',
    partial: { n: [0, 22] },
    data: answer.data.slice(0, 23),
  });
});

test('a reply is cut to its rows, and one that just fits is not', () => {
  const reply = (count) => JSON.parse(boundedText({ answer: { data: rows(count) } }));
  expect(reply(200)).toEqual({ data: rows(200) });
  expect(reply(201)).toEqual({
    truncated: true,
    cut: 'These are the first 200 of 201 rows, as a reply holds at most 200 rows. Ask for less.',
    data: rows(200),
  });
});

test('figures are refused rather than given without their warnings', () => {
  const answer = { data: rows(1), warnings: Array(300).fill('w'.repeat(100)) };
  expect(() => boundedText({ answer })).toThrow(/no room.*Ask for fewer/);
});

test('the overview fits in 4 kB when every season is loaded in patches', () => {
  const weekends = Array.from({ length: 80 }, (_, index) => ({
    season: 1950 + index,
    round: 1,
    grand_prix: 'Emilia Romagna Grand Prix',
    official: index % 3 === 2 ? [] : ['qualifying', 'sprint', 'race'],
    timed: index >= 68 && index % 2 ? ['qualifying', 'sprint', 'race'] : [],
    traced: [],
  }));
  const text = boundedText({ answer: overview(weekends) });
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(4096);
  expect(JSON.parse(text).loaded).toMatchObject({
    results: expect.stringMatching(/^54 weekends in 1950-1951, 1953-1954, /),
    timed_laps: expect.stringMatching(
      /^6 weekends in 2019 \(1\), 2021 \(1\), .*; latest: 2029 Emilia/,
    ),
    traces: 'none',
  });
});

test.each([
  ['most wins', 'wins'],
  ['crashes', 'accidents'],
  ['DNFs', 'retirements'],
  ['youngest winner', 'age_min'],
  ['fastest pit stop time', 'pit_time_min'],
  ['world championships won', 'driver_titles'],
  ['rain', 'weather'],
])('"%s" finds %s among the first five', (words, name) => {
  const names = findMembers(words).map((row) => row.name);
  expect(names.slice(0, 5)).toContain(name);
});
