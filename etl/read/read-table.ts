import { setImmediate as nextTurn } from 'node:timers/promises';
import { firstBytes, isParquet, textBytes } from './decode.ts';
import { findHeader, HEADER_SEARCH_LINES } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { jsonTable, looksLikeJson } from './json-table.ts';
import { endsInLineEnd, lineBlocks, linesOf } from './lines.ts';
import { TableBody, type CsvTable, type ReadContext } from './table-body.ts';
import { asFastf1Table } from './tracing-insights.ts';
import { asCsvBlocks, headerOf, type TypedTable } from './typed-rows.ts';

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

async function readTyped(
  file: InputFile,
  table: TypedTable,
  context: ReadContext,
): Promise<ReadOutcome> {
  const { fault, headerLine = 0 } = table;
  const found = findHeader(file, linesOf(headerOf(table)), context.layouts, context.log);
  if (found === 'skipped') return found;
  if (fault && (found || file.isNamed)) throw fault;
  // JSON and Parquet have no header line, so a row's "line" is its number among the records.
  return found && readBlocks(file, asCsvBlocks(table, found.layout), headerLine, context);
}

/** Reads a file of any of the known layouts. */
export async function readFileTable(file: InputFile, context: ReadContext): Promise<ReadOutcome> {
  await file.make?.(context.log);
  if (file.table) return readTyped(file, file.table, context);
  if (isParquet(firstBytes(file))) {
    const { withParquetTable } = await import('./parquet-table.ts');
    return withParquetTable(file, (table) => readTyped(file, table, context)).finally(() =>
      context.onRead(file.sizeBytes),
    );
  }
  let bytesRead = 0;
  const rest = lineBlocks(
    textBytes(file, (bytes) => ((bytesRead += bytes), context.onRead(bytes))),
  );
  const { value: first = '' } = await rest.next();
  async function* blocks(): AsyncGenerator<string, void> {
    yield first;
    yield* rest;
  }
  try {
    if (!looksLikeJson(first)) return await readBlocks(file, blocks(), 1, context);
    const table = await jsonTable(file.path, first, () => lineBlocks(textBytes(file)));
    context.onRead(file.sizeBytes - bytesRead);
    return await readTyped(file, asFastf1Table(table, file), context);
  } finally {
    await rest.return();
  }
}
