// The spellings that programs write, read where they lie in their line. Cutting out a million cells
// cost more than all else in reading. Each reader gives NaN for any other spelling.

export type PlainReader = (line: string, from: number, to: number) => number;

const ZERO = 48;
const POINT = 46;
const COLON = 58;

/** With no more digits than this, a number and its power of ten are exact, and so is their quotient. */
const EXACT_DIGITS = 15;

/** 232 or 31.2 */
export function decimalAt(line: string, from: number, to: number): number {
  let digits = 0;
  let scale = 0;
  for (let at = from; at < to; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > from) scale = 1;
    else return NaN;
  }
  if (to === from) return NaN;
  return to - from > EXACT_DIGITS ? Number(line.slice(from, to)) : digits / (scale || 1);
}

/** 44 or 44.0, but not 44.000, whose mark may group thousands. */
export function wholeAt(line: string, from: number, to: number): number {
  const hasZero = to - from > 2 && line.charCodeAt(to - 2) === POINT && line[to - 1] === '0';
  const end = hasZero ? to - 2 : to;
  return end > from && end - from <= EXACT_DIGITS ? digitsAt(line, from, end - from) : NaN;
}

function digitsAt(line: string, from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** As pandas writes it: 0 days 00:01:37 or 0 days 00:01:37.974000 */
export function durationMsAt(line: string, from: number, to: number): number {
  const hasFraction = to - from === 22 && line.charCodeAt(from + 15) === POINT;
  if (!(hasFraction || to - from === 15) || !line.startsWith('0 days ', from)) return NaN;
  if (line.charCodeAt(from + 9) !== COLON || line.charCodeAt(from + 12) !== COLON) return NaN;
  const seconds = digitsAt(line, from + 13, 2);
  const micros = hasFraction ? digitsAt(line, from + 16, 6) : 0;
  if (!(seconds < 60 && micros % 1000 === 0)) return NaN;
  const minutes = digitsAt(line, from + 7, 2) * 60 + digitsAt(line, from + 10, 2);
  return (minutes * 60 + seconds) * 1000 + micros / 1000;
}
