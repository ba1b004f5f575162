// Lines without a quote are split, and the others parsed. That may not change a row.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pitMoment } from '../../etl/read/racing-cells.ts';
import * as cells from '../../etl/read/cells.ts';
import { memoryFile } from '../../etl/read/input-file.ts';
import { IssueLog } from '../../etl/read/issues.ts';
import { field, required } from '../../etl/read/layout.ts';
import { readFileTable } from '../../etl/read/read-table.ts';

const layout = {
  name: 'every type',
  role: 'side',
  fields: {
    name: required(cells.text, 'name'),
    whole: field(cells.whole(1, 99_999), 'whole'),
    large: field(cells.large(0), 'large'),
    decimal: field(cells.decimal(-30, 999), 'decimal'),
    share: field(cells.percentage, 'share'),
    time: field(cells.lapTimeMs, 'time'),
    pit: field(pitMoment, 'pit'),
  },
};
const HEADER = Object.keys(layout.fields);

/** A quote within a cell, which sends its line to csv-parse. */
const QUOTED = '""""';

async function read(rows, note, { lineEnd = '\r\n' } = {}) {
  const text = [[...HEADER, 'note'], ...rows.map((row) => [...row, note])]
    .map((row) => row.join(';') + lineEnd)
    .join('');
  const log = new IssueLog();
  const context = {
    layouts: [layout],
    log,
    budget: { rows: Infinity },
    onRead() {},
  };
  const table = await readFileTable(memoryFile('made-up.csv', Buffer.from(text)), context);
  return {
    rows: table.rows.map((row) => [row.line, ...HEADER.map((name) => row[name])]),
    rowsRead: table.rowsRead,
    issues: log.issues.map(({ kind, line, column, reason }) => [kind, line, column, reason]),
  };
}

const cell = fc.oneof(
  fc.stringMatching(/^[0-9]{1,3}(\.[0-9]{0,18})?$/),
  fc.stringMatching(/^[0-9]{1,3},[0-9]{0,18}$/),
  fc.stringMatching(/^[0-9]{1,2}[.,]0{1,3}$/),
  fc.stringMatching(/^[0-9.,e: -]{0,5}$/),
  fc.stringMatching(/^0 days 0[01]:[0-6][0-9]:[0-6][0-9](\.[0-9]{3}00[01])?$/),
  fc.stringMatching(/^[01] days 00[:.]0[1x][:.]3[0 ][.,][0-9]{1,6}$/),
  fc.constantFrom('', 'NaT', ' 7 ', '0 days 00:00:00', 'True', '１２', 'Pérez', ...HEADER),
);
const row = fc.oneof(
  { weight: 9, arbitrary: fc.array(cell, { minLength: 7, maxLength: 7 }) },
  fc.array(cell, { minLength: 5, maxLength: 9 }),
  fc.constantFrom(HEADER, Array(7).fill('')),
);

test('a plain line gives the values and the complaints of any other', async () => {
  const rows = fc.array(row, { minLength: 20, maxLength: 40 });
  const lineEnd = fc.constantFrom('\n', '\r\n', '\r', '\r\r\n');
  await fc.assert(
    fc.asyncProperty(rows, lineEnd, async (rows, lineEnd) => {
      expect(await read(rows, 'x', { lineEnd })).toEqual(await read(rows, QUOTED));
    }),
  );
});

test('quoted cells keep their text and rows their lines, wherever a block ends', async () => {
  const names = fc.sample(fc.stringMatching(/^a[a;"\n]{0,40}a$/), 9000);
  const quoted = names.map((name) => [`"${name.replaceAll('"', '""')}"`, ...Array(6).fill('')]);
  let line = 2;
  const expected = names.map((name) => {
    const first = line;
    line += name.split('\n').length;
    return [first, name];
  });
  const { rows } = await read(quoted, 'x'.repeat(50));
  expect(rows.map((row) => row.slice(0, 2))).toEqual(expected);
});

test('a decimal of any length is the number that JavaScript makes of it', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[0-9]{1,5}\.[0-9]{10,17}$/), (text) => {
      expect(cells.decimal(0, 1e5).parse(text, { decimalMark: '.' })).toBe(Number(text));
    }),
    { numRuns: 3000 },
  );
});

test('the usual spellings are read to the last digit', async () => {
  const usual = ['AAA', '44.0', '91000', '185.07105263157894', '0.3', '0 days 00:01:37.974000'];
  const { rows } = await read([[...usual, '0 days 01:02:03']], '');
  expect(rows[0].slice(1)).toEqual(['AAA', 44, 91_000, 185.07105263157894, 0.3, 97_974, 3_723_000]);
});
