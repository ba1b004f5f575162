import { Command, Option } from 'commander';
import { isKnown, unique } from '../../common/collections.ts';
import type { KPI_LEVELS, KpiQuery } from '../../cube/kpis/kpis.ts';
import type { Row } from '../../schema/table.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { anyNumber, examples, formatOption, year } from '../options.ts';
import { note } from '../output.ts';

function withoutReason(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([name]) => name !== 'reason'));
}

async function runKpi(
  name: string,
  options: AskOptions & KpiQuery & { by: (typeof KPI_LEVELS)[number] },
): Promise<void> {
  const { rowsAt } = await import('../../cube/kpis/kpis.ts');
  const answer = await withCubes(options, ['laps'], (cubes) => cubes.kpi(name, options));
  const rows = rowsAt(answer, options.by);
  const columns = answer.kpi.figures.flatMap((figure) => [
    figure,
    { ...figure, name: `field_${figure.name}` },
  ]);
  // A sentence in every row would make the table too wide to read.
  const isTable = options.format === 'table';
  printAnswer(
    {
      data: isTable ? rows.map(withoutReason) : rows,
      columns: rows.length > 0 ? columns : [],
      warnings: answer.warnings,
    },
    options.format,
  );
  for (const reason of isTable ? unique(rows.map((row) => row.reason).filter(isKnown)) : [])
    note(`no_data: ${reason}`);
}

export function kpiCommand(): Command {
  const command = new Command('kpi')
    .description('one KPI, a row per team')
    .argument('<name>', 'pace, teammate-gap, speed, braking or drs')
    .requiredOption('--season <year>', 'the season', year)
    .option('--baseline <year>', 'the season to compare with (default: the one before)', year)
    .option('--grand-prix <name>', 'only this Grand Prix')
    .option('--team <name>', 'only this team')
    .option(
      '--target <value>',
      "in place of the KPI's own, in % or, for teammate-gap, seconds",
      anyNumber,
    )
    .option(
      '--top-speed-target <value>',
      'for drs, the gain in top speed to reach, in %',
      anyNumber,
    )
    .addOption(
      new Option('--basis <basis>', 'clean laps on dry tyres, or all laps')
        .choices(['clean', 'all'])
        .default('clean'),
    )
    .addOption(
      new Option('--by <level>', 'the detail behind each team')
        .choices(['team', 'grand_prix', 'driver'])
        .default('team'),
    )
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw kpi pace --season 2023 --baseline 2022 --target -1.5',
        'f1dw kpi teammate-gap --season 2023 --team McLaren --by grand_prix',
      ),
    )
    .action(runKpi);
}
