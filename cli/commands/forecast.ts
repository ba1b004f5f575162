import { Command, Option } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { ForecastQuery } from '../../cube/forecast/forecast.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { examples, formatOption, year } from '../options.ts';
import { note, print, write } from '../output.ts';

type Options = AskOptions & Partial<ForecastQuery> & { backtest?: string };

async function runBacktest(seasons: string, options: Options): Promise<void> {
  const { grid, format } = options;
  const answer = await withCubes(options, [], (cubes) => cubes.backtest({ seasons, grid }));
  const { data, calibration } = answer;
  if (format === 'json') return write(`${JSON.stringify({ data, calibration }, null, 2)}\n`);
  printAnswer(answer, format);
  if (format !== 'table') return;
  print(
    '\nCalibration: of the starts that were given such a chance, the share in which it came true.',
  );
  const columns = ['forecast_pct', 'happened_pct'].map((name) => ({
    name,
    title: '',
    description: '',
    type: 'number' as const,
    unit: '%',
  }));
  printAnswer({ data: calibration, columns, warnings: [] }, format);
}

async function runForecast(options: Options): Promise<void> {
  const { season, grandPrix, grid, backtest, format } = options;
  if (backtest !== undefined) return runBacktest(backtest, options);
  if (season === undefined || grandPrix === undefined)
    throw new UserError('Name the race with --season and --grand-prix, or give --backtest.');
  const answer = await withCubes(options, [], (cubes) =>
    cubes.forecast({ season, grandPrix, grid }),
  );
  printAnswer(answer, format);
  note(
    `The ${season} ${answer.grand_prix}, from the ${answer.grid === 'official' ? 'official grid' : 'order of qualifying'}. ${answer.caveat}`,
  );
}

export function forecastCommand(): Command {
  const grid = new Option(
    '--grid <grid>',
    'the order of the start (default: official, if it is loaded)',
  );
  const backtest = new Option(
    '--backtest <seasons>',
    'forecast every race of these seasons, and score that beside the grid',
  );
  const command = new Command('forecast')
    .description("each driver's chances in a Grand Prix, from what was known before it")
    .option('--season <year>', 'the season', year)
    .option('--grand-prix <name>', 'the Grand Prix')
    .addOption(grid.choices(['official', 'qualifying']))
    .addOption(backtest.conflicts(['season', 'grandPrix']))
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw forecast --season 2023 --grand-prix Singapore',
        'f1dw forecast --backtest 2014-2023',
      ),
    )
    .action(runForecast);
}
