import { LIMITS } from './limits.ts';
import { decodedText, firstBytes } from './decode.ts';
import { findHeader, HEADER_SEARCH_LINES } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { jsonTable, looksLikeJson } from './json-table.ts';
import { splitLines, type Lines } from './lines.ts';
import { TableBody, type CsvTable, type ReadContext } from './table-body.ts';
import { asCsvText, type TypedTable } from './typed-rows.ts';

export type { CsvTable };

/** Null for a file of no known layout; `skipped` if the log already says why. */
type Reading = CsvTable | 'skipped' | null;

/** The first lines: enough to hold a header and a sample, if the file has that many. */
async function readHead(source: AsyncIterator<Lines>): Promise<Lines> {
  const head: Lines = { texts: [], firstNumber: 1, isUnterminated: false };
  while (head.texts.length < 2 * HEADER_SEARCH_LINES) {
    const next = await source.next();
    if (next.done) break;
    head.texts = head.texts.concat(next.value.texts);
    head.isUnterminated = next.value.isUnterminated;
    if (next.value.texts.some((text) => text.length > LIMITS.rowChars)) break;
  }
  return head;
}

/** `headerLine` is the number of the text's first line. */
async function readText(
  file: InputFile,
  text: AsyncIterable<string>,
  headerLine: number,
  context: ReadContext,
): Promise<Reading> {
  const source = splitLines(text, headerLine);
  try {
    const head = await readHead(source);
    const found = findHeader(file, head.texts, context.layouts, context.log);
    if (found === 'skipped') return found;
    if (!found) return null;
    const body = new TableBody(file, found, context);
    if (found.layout.isPassedOver || context.isHeaderEnough) return body.finish();
    body.add({
      ...head,
      texts: head.texts.slice(found.index + 1),
      firstNumber: headerLine + found.index + 1,
    });
    for await (const lines of source) body.add(lines);
    return body.finish();
  } finally {
    await source.return(undefined);
  }
}

/** Reads a file of any of the known layouts. */
export async function readTable(file: InputFile, context: ReadContext): Promise<Reading> {
  await file.make?.(context.log);
  // These have no header line, so a row's "line" is its number among the records.
  const readTyped = (table: TypedTable): Promise<Reading> =>
    readText(file, asCsvText(table, context.layouts), 0, context);
  if (firstBytes(file).toString('latin1', 0, 4) === 'PAR1') {
    const { withParquetTable } = await import('./parquet-table.ts');
    return withParquetTable(file, readTyped).finally(() => context.onRead(file.sizeBytes));
  }
  const pieces = decodedText(file, context.onRead);
  let opening = '';
  for (let next; opening.length < 100 && !(next = await pieces.next()).done;) opening += next.value;
  async function* text(): AsyncGenerator<string> {
    yield opening;
    yield* pieces;
  }
  try {
    return await (looksLikeJson(opening)
      ? readTyped(await jsonTable(file.path, text()))
      : readText(file, text(), 1, context));
  } finally {
    await pieces.return(undefined);
  }
}
