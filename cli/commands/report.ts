import { Command } from 'commander';
import type { ReportQuery } from '../../cube/reports/reports.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { examples, formatOption, wholeNumber } from '../options.ts';

async function runReport(
  name: string,
  options: AskOptions & ReportQuery & { limit?: number },
): Promise<void> {
  const { REPORT_CUBES } = await import('../../cube/reports/reports.ts');
  const answer = await withCubes(options, REPORT_CUBES, (cubes) => cubes.report(name, options));
  printAnswer({ ...answer, data: answer.data.slice(0, options.limit) }, options.format);
}

export function reportCommand(): Command {
  const command = new Command('report')
    .description('one report on the results since 1950')
    .argument(
      '<name>',
      'driver-dominance, constructor-dominance, driver-season, constructor-season, consistency, worst-season or spectator',
    )
    .option('--seasons <span>', 'such as 2021 or 1990-1999 (default: all)')
    .option('--team <name>', 'the constructor, for worst-season')
    .option('--limit <n>', 'at most this many rows', wholeNumber)
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw report constructor-dominance --seasons 1990-1999',
        'f1dw report worst-season --team Ferrari',
      ),
    )
    .action(runReport);
}
