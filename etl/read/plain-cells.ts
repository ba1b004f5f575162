// The spellings that programs write, read from the file's own bytes. Making text of a million cells
// cost more than all else in reading. Each reader gives NaN for any other spelling.

/** `mark` is the byte of the file's decimal mark. */
export type PlainReader = (bytes: Buffer, from: number, to: number, mark: number) => number;

const POINT = 46;
const ZERO = 48;
const COLON = 58;

const NO_DAYS = Buffer.from('0 days ');

/** Up to this, a whole number and a power of ten are exact, and so is their quotient. */
const EXACT = Number.MAX_SAFE_INTEGER;

/** 232 or 31.2 */
export function decimalAt(bytes: Buffer, from: number, to: number, mark: number): number {
  let digits = 0;
  let scale = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at]!;
    if (byte >= ZERO && byte <= ZERO + 9) {
      digits = digits * 10 + (byte - ZERO);
      scale *= 10;
    } else if (byte === mark && scale === 0 && at > from) scale = 1;
    else return NaN;
  }
  if (to === from) return NaN;
  if (digits > EXACT || scale > EXACT) return Number(bytes.toString('latin1', from, to));
  return digits / (scale || 1);
}

/** 44 or 44.0, but not 44.000, whose mark may group thousands. */
export function wholeAt(bytes: Buffer, from: number, to: number, mark: number): number {
  const hasZero = to - from > 2 && bytes[to - 2] === mark && bytes[to - 1] === ZERO;
  const end = hasZero ? to - 2 : to;
  const value = end > from ? digitsAt(bytes, from, end - from) : NaN;
  return value <= EXACT ? value : NaN;
}

function digitsAt(bytes: Buffer, from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** Whether the first `count` of `other` stand at `from`. */
export function standsAt(bytes: Buffer, from: number, other: Buffer, count: number): boolean {
  for (let at = 0; at < count; at++) if (bytes[from + at] !== other[at]) return false;
  return true;
}

/** As pandas writes it: 0 days 00:01:37 or 0 days 00:01:37.974000 */
export function durationMsAt(bytes: Buffer, from: number, to: number): number {
  const hasFraction = to - from === 22 && bytes[from + 15] === POINT;
  if (!(hasFraction || to - from === 15) || !standsAt(bytes, from, NO_DAYS, 7)) return NaN;
  if (bytes[from + 9] !== COLON || bytes[from + 12] !== COLON) return NaN;
  const seconds = digitsAt(bytes, from + 13, 2);
  const micros = hasFraction ? digitsAt(bytes, from + 16, 6) : 0;
  if (!(seconds < 60 && micros % 1000 === 0)) return NaN;
  const minutes = digitsAt(bytes, from + 7, 2) * 60 + digitsAt(bytes, from + 10, 2);
  return (minutes * 60 + seconds) * 1000 + micros / 1000;
}
