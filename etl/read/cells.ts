// What a cell can hold, and every ordinary way of writing it.
import { memoize } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { DAY_MS, HOUR_MS } from '../../common/time.ts';
import { NAME_LENGTH, SENTENCE_LENGTH } from '../../schema/table.ts';
import { UNDECODABLE } from './decode.ts';

export interface CellStyle {
  decimalMark: '.' | ',';
  /** Whether 05/11 is in November, if the user has said. */
  dateOrder?: 'dmy' | 'mdy';
}

export interface CellType<Value> {
  /** Completes "… is not": "a time such as 1:37.974". */
  expected: string;
  /**
   * Set for a duration. A column's median, in seconds, lies between this and a thousand times this.
   */
  leastUsualS?: number;
  /** The type to use instead under a header that ends in ms or milliseconds. */
  inMilliseconds?: CellType<Value>;
  /** Set for a date. */
  isMoment?: boolean;
  /** `text` is trimmed, and is never a mark such as NaN. Returns undefined if it is unreadable. */
  parse(text: string, style: CellStyle): Value | null | undefined;
}

const UNKNOWN_MARKS = new Set([
  '',
  'nat',
  'nan',
  'none',
  'sin datos',
  'null',
  'na',
  'n/a',
  '#n/a',
  '<na>',
  '\\n',
  '-',
]);

export function meansUnknown(text: string): boolean {
  const first = text.charCodeAt(0);
  return !(first >= 48 && first <= 57) && text.length < 10 && UNKNOWN_MARKS.has(text.toLowerCase());
}

/**
 * Copies a cell that is kept, as a string slice would keep its whole block of the file in memory.
 */
const copyOf = (cell: string): string => Buffer.from(cell).toString();

/** A cell type that `read` parses from text. Each distinct spelling is parsed only once. */
export function textAs<Value>(
  expected: string,
  read: (text: string) => Value | null | undefined,
): CellType<Value> {
  const isText = (cell: string): boolean =>
    !/[^\P{Cc}\t\n]/u.test(cell) && !cell.includes(UNDECODABLE);
  const remembered = memoize(
    (cell: string) => (isText(cell) ? read(cell.normalize('NFC')) : undefined),
    copyOf,
  );
  return { expected, parse: (cell) => (cell.length <= NAME_LENGTH ? remembered(cell) : undefined) };
}

export const text = textAs(
  `text of at most ${NAME_LENGTH} characters in UTF-8, UTF-16 or Windows-1252`,
  (cell) => (cell.length <= NAME_LENGTH ? cell : undefined),
);

/** Race control's longest messages have some 200 characters. */
export const sentence: CellType<string> = {
  expected: `text of at most ${SENTENCE_LENGTH} characters`,
  parse: (cell) =>
    cell.length <= SENTENCE_LENGTH ? copyOf(cell.replace(/\p{Cc}+/gu, ' ')) : undefined,
};

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([, '’\u00a0\u202f]\d{3})+(\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. '’\u00a0\u202f]\d{3})+(,\d+)?$/,
};

function parseNumber(cell: string, { decimalMark }: CellStyle): number | undefined {
  // `Number` also accepts 0x1F and 0b11, so a cell with a letter in second place skips this path.
  const quick = decimalMark === '.' && !(cell.charCodeAt(1) > 57) ? Number(cell) : NaN;
  if (!Number.isNaN(quick)) return quick;
  const digits = GROUPED[decimalMark].test(cell)
    ? cell.replace(decimalMark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '')
    : cell;
  const plain = digits.replace(',', '.').replace('\u2212', '-');
  return PLAIN_NUMBER.test(plain) ? Number(plain) : undefined;
}

export function decimal(min: number, max: number): CellType<number> {
  return {
    expected: `a number from ${min} to ${max}`,
    parse(cell, style) {
      const value = parseNumber(cell, style);
      // Adding 0 turns pandas' -0.0 into 0. Otherwise the same laps would get another content hash.
      return value !== undefined && value >= min && value <= max ? value + 0 : undefined;
    },
  };
}

const ZERO_TO_100 = decimal(0, 100);

export const percentage: CellType<number> = {
  ...ZERO_TO_100,
  parse: (cell, style) =>
    ZERO_TO_100.parse(cell.endsWith('%') ? cell.slice(0, -1).trim() : cell, style),
};

const THOUSANDS = /^[1-9]\d{0,2}([.,]\d{3})+$/;

/**
 * A whole number. In 91,603 the comma must group thousands, but 91,000 could be 91, so the file's
 * decimal mark decides.
 */
export function whole(min: number, max = Infinity): CellType<number> {
  const number = decimal(min, max);
  return {
    expected: `a whole number from ${min}${max === Infinity ? '' : ` to ${max}`}`,
    parse(cell, style) {
      const value = number.parse(cell, style);
      if (Number.isInteger(value)) return value;
      return THOUSANDS.test(cell) ? number.parse(cell.replace(/[.,]/g, ''), style) : undefined;
    },
  };
}

/** A whole number that is usually in the thousands, so that 91,000 is not 91. */
export function large(min: number, max = Infinity): CellType<number> {
  const number = whole(min, max);
  return {
    ...number,
    parse: (cell, style) =>
      number.parse(THOUSANDS.test(cell) ? cell.replace(/[.,]/g, '') : cell, style),
  };
}

/** Both patterns capture days, hours, minutes, seconds and the fraction of a second. */
const CLOCK = /^(?:(\d+) days?,? )?(?:(\d+):)?(\d+):([0-5]?\d)(?:[.,](\d+))?$/;
const ISO_DURATION = /^P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(\d+)(?:[.,](\d+))?S$/;

function parseDurationMs(cell: string, style: CellStyle): number | undefined {
  const parts = CLOCK.exec(cell) ?? ISO_DURATION.exec(cell);
  if (!parts) {
    // In a time, 97.974 and 97,974 are seconds: no mark here groups thousands.
    const dotted = cell.replace(',', '.');
    const seconds = PLAIN_NUMBER.test(dotted) ? Number(dotted) : parseNumber(cell, style);
    return seconds && Math.round(seconds * 1000);
  }
  const fraction = parts[5] ?? '0';
  return (
    Number(parts[1] ?? 0) * DAY_MS +
    Number(parts[2] ?? 0) * HOUR_MS +
    Number(parts[3] ?? 0) * 60_000 +
    Number(parts[4]) * 1000 +
    Math.round(Number(fraction) * 10 ** (3 - fraction.length))
  );
}

function duration(
  expected: string,
  minMs: number,
  maxMs: number,
  leastUsualS: number,
): CellType<number> {
  return {
    expected,
    leastUsualS,
    inMilliseconds: large(minMs, maxMs),
    parse(cell, style) {
      const ms = parseDurationMs(cell, style);
      return ms !== undefined && ms >= minMs && ms <= maxMs ? ms : undefined;
    },
  };
}

/** A lap or a sector. A red flag can stretch one to hours, but a 0 is a missing time in disguise. */
export const lapTimeMs = duration(
  'a time from 0.1 s to 4 h, such as 0 days 00:01:37.974, 1:37.974 or 97.974',
  100,
  4 * HOUR_MS,
  10,
);

/** A time of day, or the length of a race. */
export const clockMs = duration('a time such as 0 days 01:02:37.974', 0, 2 * DAY_MS, 20);

const longClockMs = duration(clockMs.expected, 0, 10_000 * DAY_MS, 20);

/**
 * A reading of the session's clock, which may have run for days. A cell must then spell the days
 * out, as a bare number of that size is more likely in the wrong unit.
 */
export const sessionClockMs: CellType<number> = {
  ...clockMs,
  parse: (cell, style) => (/^\d+ day|^P\d+D/.test(cell) ? longClockMs : clockMs).parse(cell, style),
};

/** The spellings of true and false in pandas, and in Excel's most used languages. */
const TRUE =
  'true t yes y 1 1.0 1,0 verdadero wahr vrai vero verdadeiro waar sant sand sann tosi prawda pravda igaz dogru истина';
const FALSE =
  'false f no n 0 0.0 0,0 falso falsch faux onwaar falskt falsk usann epatosi fałsz nepravda hamis yanlıs ложь';

export function truth(alsoTrue = '', alsoFalse = ''): CellType<boolean> {
  const yes = `${TRUE} ${alsoTrue}`.split(' ');
  const no = `${FALSE} ${alsoFalse}`.split(' ');
  return textAs('True or False', (cell) =>
    yes.includes(fold(cell)) ? true : no.includes(fold(cell)) ? false : undefined,
  );
}
