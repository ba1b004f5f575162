// However a file was saved, it gives the same warehouse, or a message that says why not.
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { UserError } from '../../common/errors.ts';
import { SILENT } from '../../common/progress.ts';
import { memoryFile } from '../../etl/read/input-file.ts';
import { Star } from '../../etl/dimensions/star.ts';
import { lapTablesIn } from '../../etl/facts/laps/layouts/laps.ts';
import { findSessions } from '../../etl/facts/laps/sessions/find-sessions.ts';
import { lapBatch } from '../../etl/facts/laps/kind.ts';
import { resolveLaps } from '../../etl/facts/laps/resolve.ts';
import { gather } from '../../etl/facts/laps/gather/gather.ts';
import { calendarOf } from '../../etl/identify/settle-dates.ts';
import { IssueLog } from '../../etl/read/issues.ts';
import { load } from '../../etl/load.ts';
import { readInput } from '../../etl/facts/layouts.ts';
import { fastf1Csv, lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { dump, f1dw, newDb, newFolder } from '../support/index.ts';

const LAPS = madeUpLaps((driver, lap) => ({
  team: 'Équipe Šest',
  statusCodes: lap === 3 ? '12' : '1',
  isDeleted: lap === 2,
  pitInMs: lap === 4 ? 3_757_974 : null,
}));

/** All that a load would write, without a database. */
async function starOf(files, options = {}) {
  const [log, star] = [new IssueLog(), new Star()];
  const input = await readInput(
    Object.entries(files).map(([name, content]) => memoryFile(name, Buffer.from(content))),
    log,
    SILENT,
  );
  const calendar = calendarOf(input, { loaded: [], stored: [] }, options);
  const facts = gather(
    input,
    findSessions(lapTablesIn(input), calendar, options, log),
    log,
  ).flatMap((session) => lapBatch(resolveLaps(session, star, log)).rows);
  return {
    facts,
    dimensions: [...star.rows().values()],
    issues: log.issues.map(({ line, kind, reason }) => `${line} ${kind}: ${reason}`),
  };
}

const table =
  (change, delimiter = ',') =>
  (text) =>
    change(parse(text))
      .map((cells) => `${cells.join(delimiter)}\n`)
      .join('');
const cells = (change, delimiter) =>
  table(
    (rows) => rows.map((row, index) => row.map((cell) => (index > 0 ? change(cell) : cell))),
    delimiter,
  );
const same = (rows) => rows;
const windows1252 = (text) => Buffer.from(text.replaceAll('Š', '\x8a'), 'latin1');
const dates = (format) => (text) =>
  text.replace(/(\d{4})-(\d\d)-(\d\d)(?: (\d\d):(\d\d):00)?/g, (_, y, m, d, h = '00', min = '00') =>
    format({ y, m, d, h, min }),
  );

const WAYS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16, big end first': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252 with CRLF': (text) => windows1252(text.replaceAll('\n', '\r\n')),
  'decomposed accents': (text) => text.normalize('NFD'),
  'CR line ends': (text) => text.replaceAll('\n', '\r'),
  'CRCRLF line ends': (text) => text.replaceAll('\n', '\r\r\n'),
  'no last line end': (text) => text.trimEnd(),
  tabs: table(same, '\t'),
  'a sep= line': (text) => `sep=;\n${table(same, ';')(text)}`,
  'semicolons and decimal commas': cells((cell) => cell.replace(/(\d)\.(\d)/, '$1,$2'), ';'),
  'quoted decimal commas': cells((cell) => `"${cell.replace(/(\d)\.(\d)/, '$1,$2')}"`),
  'grouped thousands': cells(
    (cell) => cell.replace(/(\d)\.(\d)/, '$1,$2').replace(/^9993/, '9.993'),
    ';',
  ),
  'shouted, spaced headers': table(([header, ...rows]) => [
    header.map((name) => ` ${name.toUpperCase().replace('_', ' ')} `),
    ...rows,
  ]),
  'columns reversed': table((rows) => rows.map((row) => row.reverse())),
  'rows reversed': table(([header, ...rows]) => [header, ...rows.reverse()]),
  'an index and an empty column': table((rows) =>
    rows.map((row, index) => [index || '', ...row, '']),
  ),
  'a title, blank rows and a second header': table(([header, first, ...rows]) => [
    ['My laps; "2023"'],
    [],
    header,
    first,
    header.map(() => ''),
    [],
    header,
    ...rows,
  ]),
  gzip: (text) => gzipSync(text),
  'TRUE and FALSE': cells((cell) => cell.replace(/^(True|False)$/, (word) => word.toUpperCase())),
  'VERDADERO and FALSO': cells((cell) =>
    cell.replace(/^True$/, 'VERDADERO').replace(/^False$/, 'FALSO'),
  ),
  'times as 1:37.974': cells((cell) => cell.replace(/^0 days 00:0(\d:\d\d)(\.\d{3})?0*$/, '$1$2')),
  'times in seconds': cells((cell) =>
    cell.replace(/^0 days (\d\d):(\d\d):(.*)/, (_, h, m, s) =>
      (h * 3600 + m * 60 + Number(s)).toFixed(3),
    ),
  ),
  'track status as 12.0': cells((cell) => cell.replace(/^12?$/, '$&.0')),
  'no-break spaces in times': cells((cell) => cell.replace(' days ', '\u00a0days\u00a0')),
  'day-first dates': dates(({ y, m, d, h, min }) => `${d}/${m}/${y} ${h}:${min}`),
  'month-first dates with PM': dates(
    ({ y, m, d, h, min }) =>
      `${Number(m)}/${Number(d)}/${y.slice(2)} ${h % 12 || 12}:${min} ${h < 12 ? 'AM' : 'PM'}`,
  ),
  'dotted dates': dates(({ y, m, d, h, min }) => `${d}.${m}.${y} ${h}:${min}`),
};

describe.each([
  ['six-file layout', { ...SIDE_FILES, 'laps.csv': lapsCsv(LAPS) }],
  ['FastF1 layout', { 'laps.csv': fastf1Csv(LAPS) }],
])('the %s', (_, files) => {
  const options = { grandPrix: 'Test Grand Prix' };
  let clean;
  beforeAll(async () => (clean = await starOf(files, options)));

  test('is read whole', () => {
    expect([clean.facts.length, clean.issues, clean.dimensions[1][1].name]).toEqual([
      8,
      [],
      'Équipe Šest',
    ]);
  });

  test.each(Object.entries(WAYS))('is the same with %s', async (_, save) => {
    expect(
      await starOf(
        Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])),
        options,
      ),
    ).toEqual(clean);
  });

  test('cut off anywhere in its last line never gives another value', async () => {
    const text = files['laps.csv'].trimEnd();
    for (let length = text.lastIndexOf('\n') + 2; length < text.length; length++) {
      const { facts, issues } = await starOf(
        { ...files, 'laps.csv': text.slice(0, length) },
        options,
      );
      expect([facts.length, issues]).toEqual([
        7,
        [expect.stringMatching(/^9 set_aside: .*cut off/)],
      ]);
    }
  });

  test('damaged at random gives a load or a clear error', async () => {
    const bytes = [...Buffer.from(files['laps.csv'])];
    const insert = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom('"', ',', '\n', '\r', ';', '99999', '-', '/', 'e9', '\0')
        .map((text) => Buffer.from(text)),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(bytes.length), fc.nat(6), insert), { minLength: 1, maxLength: 8 }),
        async (edits) => {
          const damaged = edits.reduce(
            (held, [at, removed, added]) => held.toSpliced(at, removed, ...added),
            bytes,
          );
          const outcome = await starOf({ ...files, 'laps.csv': damaged }, options).catch(
            (error) => error,
          );
          if (outcome instanceof Error)
            expect([outcome instanceof UserError, outcome.message]).toEqual([
              true,
              expect.stringMatching(/^laps\.csv/),
            ]);
          else
            expect(
              outcome.facts
                .flatMap(Object.values)
                .filter((value) => value === undefined || Number.isNaN(value)),
            ).toEqual([]);
        },
      ),
      { numRuns: 300 },
    );
  });
});

test('a row of totals is no lap, a full stop no part of a compound, and Infinity is unknown', async () => {
  const event = { season: 2023, grandPrix: 'Monza', session: 'race' };
  const csv = 'Note,DriverNumber,LapNumber,LapTime,Compound\n,4,1,84,SOFT\n,4,2,85,SOFT.\n';
  const { facts } = await starOf({ 'laps.csv': `${csv}Total,8,3,169,\n` }, event);
  expect(facts.map((lap) => [lap.lap_number_key, lap.tyre_key])).toEqual([
    [1, facts[0].tyre_key],
    [2, facts[0].tyre_key],
  ]);
  const json = '[{"Driver":"AAA","LapNumber":1,"LapTime":84,"SpeedST":Infinity}]';
  expect((await starOf({ 'laps.json': json }, event)).facts).toMatchObject([
    { lap_time_ms: 84_000, speed_ls_kph: null },
  ]);
});

describe('05/11/2023', () => {
  const laps = { 'laps.csv': lapsCsv(madeUpLaps({ date: '05/11/2023 17:00' })) };
  const dayOf = async (files, options) => (await starOf(files, options)).facts[0].schedule_key;

  test('is refused when nothing settles it', async () => {
    await expect(dayOf(laps)).rejects.toThrow(
      /laps\.csv, line 2: .*2023-11-05 or 2023-05-11.*--date-order/,
    );
  });

  test('is settled by the flag, the other dates or the calendar', async () => {
    expect(await dayOf(laps, { dateOrder: 'mdy' })).toBe(20230511);
    expect(
      await dayOf({
        'laps.csv': lapsCsv(
          madeUpLaps({ date: '05/11/2023 17:00' }),
          madeUpLaps({ date: '19/11/2023', grandPrix: 'Later' }),
        ),
      }),
    ).toBe(20231105);
    // The 11th of May would be the Thursday of the other weekend, and these are race laps.
    expect(
      await dayOf({
        ...laps,
        'format.csv': 'GP_Format,Fecha_Evento\nsprint,2023-11-05\nsprint,2023-05-14\n',
      }),
    ).toBe(20231105);
  });
});

test('a name in a code page that we do not read is reported, not garbled', async () => {
  const macRoman = Buffer.from(
    SIDE_FILES['drivers.csv'].replace('Tést,Drïver Š', 'T\x8est,Driver'),
    'latin1',
  );
  expect((await starOf({ 'laps.csv': lapsCsv(LAPS), 'drivers.csv': macRoman })).issues).toEqual([
    expect.stringMatching(/^2 unreadable_cell: .*UTF-8, UTF-16 or Windows-1252/),
  ]);
});

test("the machine's locale and time zone change nothing", async () => {
  const folder = newFolder({ ...SIDE_FILES, 'laps.csv': WAYS['day-first dates'](lapsCsv(LAPS)) });
  const stars = [];
  for (const env of [
    { TZ: 'UTC', LC_ALL: 'C' },
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Los_Angeles', LC_ALL: 'ar_EG.UTF-8' },
  ]) {
    const db = newDb();
    await f1dw(['etl', folder, '--db', db], { env });
    stars.push(await dump(db));
  }
  expect(stars.slice(1)).toEqual([stars[0], stars[0]]);
});

describe('input beyond a limit is refused', () => {
  const [header, row] = lapsCsv(LAPS).split('\n');
  test.each([
    ['a long line', `${header}\n${'x'.repeat(30_000_000)}`, /line 2: .*limit of 65,536 characters/],
    ['an open quote', `${header}\n"${`${row}\n`.repeat(5000)}`, /line 2: .*never closed/],
    ['many columns', `${header}${',x'.repeat(600)}\n`, /line 1: .*limit of 500 columns/],
    [
      'a huge lap number',
      lapsCsv(madeUpLaps({ lapNumber: 2e9 })),
      /line 2: lap number 2000000000 .*limit of 1,000/,
    ],
    [
      'a far season',
      lapsCsv(LAPS, madeUpLaps({ date: '9999-01-01' })),
      /line 10: the year 9999 .*1950 to 2099/,
    ],
    [
      'a gzip bomb',
      Buffer.concat([
        gzipSync(`${header}\n`),
        ...Array(2000).fill(gzipSync(`${' '.repeat(60_000)}\n`.repeat(20))),
      ]),
      /inflates to more than the limit/,
    ],
    ['cut-off gzip', gzipSync(lapsCsv(LAPS)).subarray(0, 200), /gzip data is damaged or cut off/],
    [
      'two columns of one name',
      lapsCsv(LAPS).replace('Sector_1', 'lap time'),
      /line 2: two columns are named/,
    ],
    [
      'laps without numbers',
      lapsCsv(LAPS).replace('Lap_Number', 'Nr'),
      /line 1: .*no column Lap_Number/,
    ],
  ])('%s', async (_, content, message) => {
    await expect(
      load({ db: newDb(), paths: [newFolder({ 'laps.csv': content })] }),
    ).rejects.toThrow(message);
  });
});
