import { Command, Option } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { ForecastQuery } from '../../cube/forecast/forecast.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { commaList, examples, formatOption, wholeNumber, year } from '../options.ts';
import { note, print, write } from '../output.ts';

type Options = AskOptions & Partial<ForecastQuery> & { backtest?: string; at?: number[] };

async function runBacktest(seasons: string, options: Options): Promise<void> {
  const { grid, at, format } = options;
  const answer = await withCubes(options, [], (cubes) => cubes.backtest({ seasons, grid, at }));
  const { data, calibration } = answer;
  if (format === 'json') return write(`${JSON.stringify({ data, calibration }, null, 2)}\n`);
  printAnswer(answer, format);
  if (format !== 'table') return;
  print(
    '\nCalibration: of the cars that were given such a chance, the share in which it came true.',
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
  const { season, grandPrix, grid, lap, laps, session, backtest, format } = options;
  if (backtest !== undefined) return runBacktest(backtest, options);
  if (options.at) throw new UserError('--at needs --backtest. For one race, give --lap.');
  if (season === undefined || grandPrix === undefined)
    throw new UserError('Name the race with --season and --grand-prix, or give --backtest.');
  const answer = await withCubes(options, [], (cubes) =>
    cubes.forecast({ season, grandPrix, grid, lap, laps, session }),
  );
  if (answer.reason) throw new UserError(answer.reason.message);
  printAnswer(answer, format);
  const start = answer.grid === 'official' ? 'official grid' : 'order of qualifying';
  const from = answer.lap ? `end of lap ${answer.lap} of ${answer.laps}` : start;
  note(`The ${season} ${answer.grand_prix}, from the ${from}. ${answer.caveat}`);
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
    .description(
      "each driver's chances in a Grand Prix, from what was known before it or at the end of a lap",
    )
    .option('--season <year>', 'the season', year)
    .option('--grand-prix <name>', 'the Grand Prix')
    .addOption(grid.choices(['official', 'qualifying']).conflicts(['lap', 'at']))
    .option('--lap <n>', 'forecast from the end of this lap of a dry race', wholeNumber)
    .addOption(new Option('--session <kind>', 'with --lap, the session').choices(RACE_KINDS))
    .option(
      '--laps <n>',
      "with --lap, the race's distance (default: from the lap's length)",
      wholeNumber,
    )
    .addOption(backtest.conflicts(['season', 'grandPrix', 'lap', 'laps', 'session']))
    .option(
      '--at <percentages>',
      'with --backtest, forecast from within each dry race, beside the order on the road',
      (text) => commaList(text).map(wholeNumber),
    )
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw forecast --season 2023 --grand-prix Singapore',
        'f1dw forecast --season 2023 --grand-prix Singapore --lap 45',
        'f1dw forecast --backtest 2014-2023',
        'f1dw forecast --backtest 2022-2023 --at 25,50,75',
      ),
    )
    .action(runForecast);
}
