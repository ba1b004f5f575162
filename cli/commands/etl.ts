import { Command, Option } from 'commander';
import type { Progress } from '../../common/progress.ts';
import type { LoadOptions } from '../../etl/options.ts';
import { keepHeapSmall } from '../v8-tuning.ts';
import { reportLoad } from '../load-report.ts';
import { dbOption, examples, sessionKind, tracesOption, wholeNumber, year } from '../options.ts';
import { withProgressBar } from '../progress-bar.ts';

const LARGE_INPUT_BYTES = 64 * 1024 * 1024;

/** The first stage tells how many bytes there are to read. */
function tunedToSize(progress: Progress): Progress {
  return {
    ...progress,
    begin(stage, total) {
      if (total > LARGE_INPUT_BYTES) keepHeapSmall();
      progress.begin(stage, total);
    },
  };
}

export async function runEtl(options: LoadOptions): Promise<void> {
  const { load } = await import('../../etl/load.ts');
  reportLoad(
    await withProgressBar((progress) => load({ ...options, progress: tunedToSize(progress) })),
    options.dryRun,
  );
}

export function addLoadOptions(command: Command): Command {
  const dateOrder = new Option(
    '--date-order <order>',
    'how to read 05/11/2023, if nothing else tells',
  );
  return command
    .addOption(dbOption())
    .option('--rebuild', 'make the warehouse hold exactly this input')
    .option(
      '--dry-run',
      'show which session each file would become and what it would replace, and store nothing',
    )
    .option('--strict', 'fail at an unreadable cell or row instead of recording it')
    .option('--season <year>', 'the season, for files that do not tell', year)
    .option('--grand-prix <name>', 'the Grand Prix, for files that do not tell')
    .addOption(dateOrder.choices(['dmy', 'mdy']));
}

export function etlCommand(): Command {
  const command = new Command('etl')
    .description('load CSV, JSON or Parquet files, or recordings of the live feed')
    .argument('[paths...]', 'files or folders (default: data/, else a made-up demo)');
  return addLoadOptions(command)
    .option(
      '--session <kind>',
      'the session, for files that do not tell (default: race)',
      sessionKind,
    )
    .option('--driver <name>', 'the driver, for telemetry that does not tell')
    .option('--lap <n>', 'the lap, for telemetry that does not tell', wholeNumber)
    .addOption(tracesOption())
    .addHelpText(
      'after',
      examples(
        'f1dw etl',
        'f1dw etl my-files --dry-run',
        'f1dw etl laps.csv --season 2023 --grand-prix Monza',
        'f1dw etl recordings',
        'f1dw etl data --db mysql://f1:f1@127.0.0.1/f1_warehouse',
      ),
    )
    .action((paths: string[], options: LoadOptions) => runEtl({ ...options, paths }));
}
