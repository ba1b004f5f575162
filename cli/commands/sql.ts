import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import { UserError } from '../../common/errors.ts';
import { formatValue } from '../../common/format.ts';
import { counted } from '../../common/text.ts';
import { QUERY_LIMITS } from '../../cube/query/query.ts';
import type { Selected } from '../../warehouse/selected.ts';
import type { Warehouse } from '../../warehouse/warehouse.ts';
import { noteWarnings, type AskOptions } from '../asking.ts';
import {
  dbOption,
  examples,
  formatOption,
  refuseParquetOnTerminal,
  wholeNumber,
} from '../options.ts';
import { note, printRows, TYPED_FORMATS, writeParquet, type TypedFormat } from '../output.ts';

/** Ctrl+C stops the query itself, which a server would go on with after its client has left. */
async function selectUntilStopped(
  warehouse: Warehouse,
  sql: string,
  limit: number,
): Promise<Selected> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  process.once('SIGINT', stop);
  try {
    return await warehouse.select(sql, limit, stopping.signal);
  } catch (error) {
    throw stopping.signal.aborted ? new UserError('The query was stopped.') : error;
  } finally {
    process.off('SIGINT', stop);
  }
}

async function runSql(
  given: string,
  options: AskOptions<TypedFormat> & { limit?: number },
): Promise<void> {
  const sql = given === '-' ? await text(process.stdin) : given;
  const { withWarehouse } = await import('../../warehouse/open.ts');
  const { requireLastLoad } = await import('../../warehouse/state.ts');
  const { data, columns, truncated } = await withWarehouse(options.db, async (warehouse) => {
    const { is_demo } = await requireLastLoad(warehouse);
    const selected = await selectUntilStopped(warehouse, sql, options.limit ?? QUERY_LIMITS.rows);
    if (is_demo) note('This is demo data: every name and figure in it is made up.');
    return selected;
  });
  if (truncated && options.limit === undefined)
    noteWarnings([
      `the result is cut off at ${counted(data.length, 'row')}. Ask for more with --limit.`,
    ]);
  if (options.format === 'parquet') {
    const { parquetOf } = await import('../../warehouse/parquet.ts');
    const typed = columns.map(({ name, type, parquetType }) => ({
      name,
      type: parquetType,
      isText: type === 'text',
    }));
    return writeParquet(parquetOf(typed, data));
  }
  printRows(
    data,
    options.format,
    columns.map(({ name }) => ({ name, show: (value) => formatValue(value) })),
  );
}

export function sqlCommand(): Command {
  return new Command('sql')
    .description('ask the warehouse in SQL, which can only read')
    .argument(
      '<select>',
      "one SELECT in the database's own dialect, or - to read it from standard input",
    )
    .option('--limit <n>', `at most this many rows (default: ${QUERY_LIMITS.rows})`, wholeNumber)
    .addOption(formatOption(TYPED_FORMATS))
    .hook('preAction', refuseParquetOnTerminal)
    .addOption(dbOption())
    .addHelpText(
      'after',
      examples(
        `f1dw sql "SELECT grand_prix, driver_name FROM results_flat WHERE season = 2023 AND session = 'race' AND position = 1 ORDER BY round"`,
        'f1dw sql "DESCRIBE stints_flat"',
        'f1dw sql - --format csv < question.sql',
      ),
    )
    .action(runSql);
}
