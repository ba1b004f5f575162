import { LIMITS } from './limits.ts';

export interface Lines {
  texts: string[];
  /** The number of the first of them in the file, from 1. */
  firstNumber: number;
  /** Whether the last of them is the file's last, and has no line end. */
  isUnterminated: boolean;
}

/** Cuts text at LF, CRLF, CR, or the CRCRLF that Python's csv module writes on Windows. */
export async function* splitLines(
  pieces: AsyncIterable<string>,
  firstNumber = 1,
  longestChars: number = LIMITS.rowChars,
): AsyncGenerator<Lines> {
  let rest = '';
  for await (const piece of pieces) {
    const text = rest + piece;
    // A CR at the very end may yet be followed by its LF.
    const end = text.length - (text.endsWith('\r\r') ? 2 : text.endsWith('\r') ? 1 : 0);
    const texts = text.slice(0, end).split(text.includes('\r') ? /\r\n|\n|\r\r\n|\r/ : '\n');
    rest = (texts.pop() ?? '') + text.slice(end);
    if (rest.length > longestChars + 2) texts.push(rest);
    if (texts.length > 0) yield { texts, firstNumber, isUnterminated: false };
    firstNumber += texts.length;
  }
  // Old DOS programs end a file with Ctrl-Z.
  if (rest.endsWith('\x1a')) rest = rest.slice(0, -1);
  if (rest)
    yield { texts: [rest.replace(/\r+$/, '')], firstNumber, isUnterminated: !rest.endsWith('\r') };
}
