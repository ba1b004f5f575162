import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boardOf } from '../../timing/live/board.ts';
import { pythonToJson } from '../../timing/live/python-literal.ts';
import { patched } from '../../timing/live/state.ts';
import { rowsOf, tablesOf } from '../../timing/live/tables.ts';
import {
  between,
  FORMATS,
  madeUpRace,
  recorded,
  sessionsIn,
  snapshotAfter,
} from '../support/made-up-live.ts';

describe("the feed's state", () => {
  test('is patched by key and by index, cut by _deleted, and replaced by _kf', () => {
    const state = patched(null, { list: [{ a: 1 }, { a: 2 }], gone: 1, kept: { b: 1 } });
    const next = patched(state, {
      list: { 1: { b: 3 } },
      _deleted: ['gone'],
      kept: { c: 2, _kf: true },
    });
    expect(next).toEqual({ list: [{ a: 1 }, { a: 2, b: 3 }], kept: { c: 2, _kf: true } });
  });

  test('cannot be made to reach a prototype, or to fill the memory', () => {
    const state = patched(
      { list: [] },
      JSON.parse('{"list":{"length":1e9,"999999999":1,"__proto__":{"x":1}}}'),
    );
    patched(patched(null, {}), JSON.parse('{"__proto__":{"x":1}}'));
    expect([state.list, state.list.x, {}.x]).toEqual([[], undefined, undefined]);
  });

  test("Python's spelling of it is read", () => {
    const literal = String.raw`['a', {'b': True, 'c': None, 'd': "it's", 'e': 'True \'x\' "y" \xe9\n'}]`;
    expect(JSON.parse(pythonToJson(literal))).toEqual([
      'a',
      { b: true, c: null, d: "it's", e: `True 'x' "y" é\n` },
    ]);
  });
});

describe('fuzzed', () => {
  const survives = (text) => {
    for (const session of sessionsIn(text)) {
      const rows = rowsOf(session, 'best');
      expect(tablesOf([rows])['laps.csv']).not.toMatch(/NaN|undefined|Infinity/);
      expect(rows.laps.every(({ lapNumber }) => lapNumber >= 1 && lapNumber <= 1000)).toBe(true);
      expect(JSON.stringify(boardOf(session)).length).toBeLessThan(16_000);
    }
  };
  const short = madeUpRace({ laps: 3 });

  test.each(Object.keys(FORMATS))('text in the format of %s never throws', (format) => {
    const files = FORMATS[format](snapshotAfter(between(short, 0, 220)), between(short, 220));
    const text = Object.values(files).join('\n');
    const junk = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.constantFrom('"', "'", '\n', '{', '9', '999', '\\', '-'),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(30), junk), {
      minLength: 1,
      maxLength: 40,
    });
    fc.assert(
      fc.property(edits, (all) =>
        survives(
          all.reduce(
            (done, [at, cut, put]) =>
              done.slice(0, at) + put + done.slice(at + (cut % 3 ? cut : 0)),
            text,
          ),
        ),
      ),
      { numRuns: 60 },
    );
  });

  test('values of any shape, anywhere in the messages, never throw', () => {
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(-5, 0, 1.5, 998, 1e8, '', [], { 0: {} }),
    );
    function replaced(json, picks, put) {
      const keys = typeof json === 'object' && json !== null ? Object.keys(json) : [];
      if (keys.length === 0 || picks.length === 0) return put;
      const key = keys[picks[0] % keys.length];
      return Object.assign(structuredClone(json), {
        [key]: replaced(json[key], picks.slice(1), put),
      });
    }
    const edit = fc.tuple(
      fc.nat(short.length - 1),
      fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
      value,
    );
    fc.assert(
      fc.property(
        fc.array(edit, { maxLength: 30 }),
        fc.integer({ min: 20, max: 300 }),
        (edits, from) => {
          const race = short.slice();
          for (const [at, picks, put] of edits)
            race[at] = race[at].with(1, replaced(race[at][1], picks, put));
          survives(recorded(race, 20, from) + recorded(race, from + 40));
        },
      ),
      { numRuns: 200 },
    );
  });
});
