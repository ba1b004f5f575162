import { setImmediate as nextTurn } from 'node:timers/promises';
import { firstBytes, textBytes } from './decode.ts';
import { findHeader, HEADER_SEARCH_LINES } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { jsonTable, looksLikeJson } from './json-table.ts';
import { endsInLineEnd, lineBlocks, linesOf } from './lines.ts';
import { TableBody, type CsvTable, type ReadContext } from './table-body.ts';
import { asCsvBlocks, type TypedTable } from './typed-rows.ts';

/**
 * Null for a file of no known layout, and `skipped` if the log already says why it was not read.
 */
type ReadOutcome = CsvTable | 'skipped' | null;

/** The first blocks: enough to hold a header and a sample, if the file has that many lines. */
async function readHead(
  blocks: AsyncIterator<string>,
): Promise<{ lines: string[]; isTerminated: boolean }> {
  let lines: string[] = [];
  let isTerminated = true;
  while (lines.length < 2 * HEADER_SEARCH_LINES && isTerminated) {
    const next = await blocks.next();
    if (next.done) break;
    lines = lines.concat(linesOf(next.value));
    isTerminated = endsInLineEnd(next.value);
  }
  return { lines, isTerminated };
}

/** `firstLine` is the number of the first block's first line. */
async function readBlocks(
  file: InputFile,
  blocks: AsyncGenerator<string, void>,
  firstLine: number,
  context: ReadContext,
): Promise<ReadOutcome> {
  try {
    const { lines, isTerminated } = await readHead(blocks);
    const found = findHeader(file, lines, context.layouts, context.log);
    if (found === 'skipped' || !found) return found;
    const isRead = !found.layout.isPassedOver && !context.isHeaderEnough;
    const sample = isRead ? lines.slice(found.index + 1) : [];
    const headerLine = firstLine + found.index;
    const body = new TableBody(file, found, { sample, headerLine }, context);
    if (!isRead) return body.finish();
    body.add(sample, isTerminated);
    for await (const block of blocks) {
      body.add(linesOf(block), endsInLineEnd(block));
      // Reading is synchronous, so it would block the event loop without this pause.
      await nextTurn();
    }
    return body.finish();
  } finally {
    await blocks.return();
  }
}

/** Reads a file of any of the known layouts. */
export async function readFileTable(file: InputFile, context: ReadContext): Promise<ReadOutcome> {
  await file.make?.(context.log);
  // JSON and Parquet have no header line, so a row's "line" is its number among the records.
  const readTyped = (table: TypedTable): Promise<ReadOutcome> =>
    readBlocks(file, asCsvBlocks(table, context.layouts), 0, context);
  if (firstBytes(file).toString('latin1', 0, 4) === 'PAR1') {
    const { withParquetTable } = await import('./parquet-table.ts');
    return withParquetTable(file, readTyped).finally(() => context.onRead(file.sizeBytes));
  }
  const rest = lineBlocks(textBytes(file, context.onRead));
  const { value: first = '' } = await rest.next();
  async function* blocks(): AsyncGenerator<string, void> {
    yield first;
    yield* rest;
  }
  try {
    return await (looksLikeJson(first)
      ? readTyped(await jsonTable(file.path, blocks()))
      : readBlocks(file, blocks(), 1, context));
  } finally {
    await rest.return();
  }
}
