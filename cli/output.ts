// Results go to standard output; everything else to standard error.
import { fstatSync, writeFileSync } from 'node:fs';
import { adviceAsTyped } from '../common/command-line.ts';
import { csvText, disarmFormula } from '../common/csv-text.ts';
import { messageOf, UserError } from '../common/errors.ts';
import type { Row, Value } from '../schema/table.ts';

export const FORMATS = ['table', 'json', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

/** For the commands whose columns have types. */
export const TYPED_FORMATS = [...FORMATS, 'parquet'] as const;
export type TypedFormat = (typeof TYPED_FORMATS)[number];

export interface OutputColumn {
  name: string;
  /** How a person should see a value. JSON and CSV get it as it is. */
  show?: (value: Value, row: Row) => string;
}

/** Names come from users' files, and a terminal would obey the control codes in them. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function outputFailure(error: unknown): UserError {
  return new UserError(
    `The output could not be written whole: ${messageOf(error)}. Make room, or send it elsewhere.`,
  );
}

/**
 * Writes to standard output. A file is written directly, as Node's own stream silently drops
 * whatever a full disk does not take.
 */
export function write(content: string | Uint8Array): void {
  if (!fstatSync(process.stdout.fd).isFile()) return void process.stdout.write(content);
  try {
    writeFileSync(process.stdout.fd, content);
  } catch (error) {
    throw outputFailure(error);
  }
}

export async function writeParquet(making: Promise<Uint8Array>): Promise<void> {
  const bytes = await making.catch((error: unknown) => {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `The Parquet could not be made: ${messageOf(error)}. It needs room in the temporary folder, which TMPDIR names.`,
    );
  });
  write(bytes);
}

export function print(line: string): void {
  write(`${printable(line)}\n`);
}

export function note(message: string): void {
  console.error(printable(adviceAsTyped(message)));
}

/** An emoji or a Chinese character takes two columns. */
function widthOf(text: string): number {
  return [...text].length + (text.match(/\p{Emoji_Presentation}|\p{Ideographic}/gu)?.length ?? 0);
}

function alignedTable(rows: readonly Row[], columns: readonly OutputColumn[]): string {
  const rendered = columns.map(({ name, show = (value) => String(value ?? '–') }) => {
    const cells = [
      name,
      ...rows.map((row) => printable(show(row[name] ?? null, row)).replaceAll('\n', ' ')),
    ];
    const width = cells.reduce((widest, cell) => Math.max(widest, widthOf(cell)), 0);
    const isNumeric =
      rows.every((row) => row[name] === null) || rows.some((row) => typeof row[name] === 'number');
    const padded = cells.map((cell) =>
      isNumeric
        ? ' '.repeat(width - widthOf(cell)) + cell
        : cell + ' '.repeat(width - widthOf(cell)),
    );
    return padded.toSpliced(1, 0, '─'.repeat(width));
  });
  return Array.from(
    { length: rows.length + 2 },
    (_, line) =>
      `${rendered
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd()}\n`,
  ).join('');
}

export function printRows(
  rows: readonly Row[],
  format: Format,
  columns: readonly OutputColumn[] = Object.keys(rows[0] ?? {}).map((name) => ({ name })),
): void {
  const names = columns.map(({ name }) => name);
  if (format === 'json') write(`${JSON.stringify(rows, null, 2)}\n`);
  else if (names.length === 0) return;
  else if (format === 'csv')
    write(csvText([names, ...rows.map((row) => names.map((name) => disarmFormula(row[name])))]));
  else write(alignedTable(rows, columns));
}
