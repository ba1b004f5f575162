// What the commands that question the cubes share.
import { Option, type Command } from 'commander';
import { formatValue } from '../common/format.ts';
import type { MemberInfo } from '../cube/model/describe.ts';
import type { Cubes, OpenOptions } from '../cube/open.ts';
import type { Answer, Query } from '../cube/query/query.ts';
import type { Row } from '../schema/table.ts';
import { dbOption } from './options.ts';
import {
  note,
  printRows,
  writeParquet,
  type Format,
  type OutputColumn,
  type TypedFormat,
} from './output.ts';

/** The limit is generous, as a query on the command line keeps no other user waiting. */
const TIMEOUT_SECONDS = 3600;

export interface AskOptions<Offered = Format> extends OpenOptions {
  format: Offered;
}

export function addCubeOptions(command: Command): Command {
  const engine = new Option(
    '--engine <engine>',
    "where the cube's SQL runs: on a copy in memory, or in the warehouse",
  );
  return command
    .addOption(dbOption())
    .addOption(engine.choices(['memory', 'database']).default('memory'));
}

export async function withCubes<Result>(
  options: OpenOptions,
  names: string[],
  work: (cubes: Cubes) => Promise<Result>,
): Promise<Result> {
  const { openCubes } = await import('../cube/open.ts');
  const cubes = await openCubes({ ...options, timeoutSeconds: TIMEOUT_SECONDS }, names, true);
  try {
    const result = await work(cubes);
    if ((await cubes.engine.currentLoad()).is_demo)
      note('This is demo data: every name and figure in it is made up.');
    return result;
  } finally {
    await cubes.close();
  }
}

/** In a table, a total's row says so in the first dimension that it leaves out. */
function tableColumns(names: readonly string[], known: readonly MemberInfo[]): OutputColumn[] {
  return names
    .filter((name) => name !== 'is_total' && name !== 'depth')
    .map((name, index) => {
      const style = known.find((column) => column.name === name);
      return {
        name,
        show: (value, row) =>
          !row.is_total || value !== null
            ? formatValue(value, style)
            : row.depth === index
              ? 'Total'
              : '',
      };
    });
}

export function noteWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${warning}`);
}

export function printAnswer(
  { data, columns, warnings }: { data: Row[]; columns: MemberInfo[]; warnings: string[] },
  format: Format,
): void {
  noteWarnings(warnings);
  const names = data[0] ? Object.keys(data[0]) : columns.map(({ name }) => name);
  printRows(
    data,
    format,
    format === 'table' ? tableColumns(names, columns) : names.map((name) => ({ name })),
  );
}

/** As `printAnswer`, for a cube's answer to `query`, which can also be had as Parquet. */
export async function printCubeAnswer(
  answer: Answer,
  query: Query,
  format: TypedFormat,
): Promise<void> {
  if (format !== 'parquet') return printAnswer(answer, format);
  const { answerAsParquet } = await import('../cube/export/parquet.ts');
  noteWarnings(answer.warnings);
  await writeParquet(answerAsParquet(answer, query));
}
