import { Argument, Command, Option } from 'commander';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { writeWhole } from '../../common/files.ts';
import { counted } from '../../common/text.ts';
import type { TableFormat } from '../../warehouse/export-tables.ts';
import { dbOption, examples } from '../options.ts';
import { note, write } from '../output.ts';
import type { PowerBiOptions } from './export-power-bi.ts';

/** These exports come from the declarations alone, and need no warehouse. */
const TEXTS = {
  mondrian: async () => (await import('../../cube/export/mondrian.ts')).mondrianSchema(),
  dax: async (withAliases: boolean) =>
    (await import('../../cube/export/dax.ts')).daxMeasures(withAliases),
  ddl: async () => (await import('../../schema/migrations.ts')).mysqlSchemaSql(),
};

async function exportText(text: string, out?: string): Promise<void> {
  if (out === undefined) return write(text);
  await writeWhole(out, text).catch((error: unknown) => {
    throw new UserError(
      `Cannot write ${out}: ${codeOf(error) === 'EISDIR' ? 'it is a folder' : messageOf(error)}. Name a file with --out.`,
    );
  });
  note(`Wrote ${out}.`);
}

async function runExport(
  what: TableFormat | 'powerbi' | keyof typeof TEXTS,
  options: PowerBiOptions & { aliases: boolean; flat?: boolean },
): Promise<void> {
  const { db, out, aliases, flat } = options;
  if (flat && what !== 'parquet' && what !== 'csv')
    throw new UserError(`--flat is for parquet and csv. Leave it out for ${what}.`);
  if (what === 'powerbi') return (await import('./export-power-bi.ts')).exportPowerBi(options);
  const stray = (['source', 'tables', 'force'] as const).find((flag) => flag in options);
  if (stray) throw new UserError(`--${stray} is for powerbi. Leave it out for ${what}.`);
  if (what !== 'parquet' && what !== 'csv') return exportText(await TEXTS[what](aliases), out);
  if (out === undefined) throw new UserError('Name a folder for the tables with --out.');
  const [{ withWarehouse }, { exportFlatViews, exportTables }] = await Promise.all([
    import('../../warehouse/open.ts'),
    import('../../warehouse/export-tables.ts'),
  ]);
  const exportAll = flat ? exportFlatViews : exportTables;
  const names = await withWarehouse(db, (warehouse) => exportAll(warehouse, what, out));
  note(`Wrote ${counted(names.length, flat ? 'view' : 'table')} to ${out}.`);
}

export function exportCommand(): Command {
  return new Command('export')
    .description('write the tables or the model for other tools')
    .addArgument(
      new Argument('<what>', 'every table, or the model').choices([
        'parquet',
        'csv',
        'powerbi',
        ...Object.keys(TEXTS),
      ]),
    )
    .option(
      '--out <path>',
      'a folder for the tables or powerbi; a file for the rest (default: standard output)',
    )
    .option('--flat', 'for parquet and csv: write the flat views in place of the tables')
    .option('--no-aliases', 'for dax: leave out the names with a full stop that release 1.0 had')
    .addOption(
      new Option(
        '--source <source>',
        'for powerbi: what the project reads (default: mysql)',
      ).choices(['mysql', 'parquet']),
    )
    .option(
      '--tables <folder>',
      'for powerbi: the Parquet export to read (default: the folder of --out)',
    )
    .option('--force', 'for powerbi: replace a project even if it was edited')
    .addOption(dbOption())
    .addHelpText(
      'after',
      examples(
        'f1dw export parquet --out lake',
        'f1dw export powerbi --out report',
        'f1dw export dax --out measures.dax',
      ),
    )
    .action(runExport);
}
