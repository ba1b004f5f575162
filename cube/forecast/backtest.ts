// Forecasts each race from those before it, and sets the outcome beside what the grid alone would have said.
import { Forecaster } from '../../analysis/forecast/forecaster.ts';
import { GridTable } from '../../analysis/forecast/grid-table.ts';
import {
  calibrationOf,
  scoresOf,
  standardError,
  type Band,
  type Metric,
  type Trial,
} from '../../analysis/forecast/scoring.ts';
import { isKnown } from '../../common/collections.ts';
import { mean, sum } from '../../common/statistics.ts';
import { FEWEST_RACES_FOR_FORECAST } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo } from '../model/describe.ts';
import { QueryError } from '../query/errors.ts';
import type { Answer } from '../query/query.ts';
import { seasonSpan } from '../query/seasons.ts';
import { checkGrid, NO_HISTORY } from './forecast.ts';
import { raceOf, readWeekends, type Grid } from './weekends.ts';

export interface BacktestQuery {
  /** "2021" or "2014-2023". */
  seasons: string | number;
  grid?: Grid;
  /** Forecasts from within each dry race, after these percentages of its laps. */
  at?: number[];
}

/** Its rows are the model, the grid, and the standard error of their difference. */
export interface Backtest extends Answer {
  calibration: Band[];
}

const METRICS: Record<Metric, [title: string, description: string]> = {
  spearman: [
    'Spearman',
    'Rank correlation of the forecast order with the result. Higher is better.',
  ],
  winners_hit: ['Winners hit', 'Races won by the driver who was put first.'],
  mae_places: [
    'Mean error',
    'Places between the forecast order and the result. Lower is better, here and below.',
  ],
  winner_log_loss: ['Winner log loss', "Minus the logarithm of the winner's chance."],
  podium_brier: ['Podium Brier', 'Mean squared error of the chance of a podium.'],
  top_ten_brier: ['Top-ten Brier', 'Mean squared error of the chance of the top ten.'],
};

const COLUMNS = [
  memberInfo('forecast', {
    title: 'Forecast',
    description: 'model, grid or standard_error.',
    type: 'text',
  }),
  memberInfo('races', { title: 'Races', description: 'Races forecast.', unit: 'count' }),
  memberInfo('starts', { title: 'Starts', description: 'Cars that started them.', unit: 'count' }),
  ...Object.entries(METRICS).map(([name, [title, description]]) =>
    memberInfo(name, { title, description, unit: name === 'winners_hit' ? undefined : 'score' }),
  ),
];

export async function runBacktest(
  reader: CubeReader,
  { seasons, grid }: BacktestQuery,
): Promise<Backtest> {
  const [first, last] = seasonSpan(seasons);
  checkGrid(grid);
  const model = new Forecaster();
  const table = new GridTable();
  const ours: Trial[] = [];
  const theirs: Trial[] = [];
  let learnt = 0;
  for (const weekend of await readWeekends(reader, first, last)) {
    const run = raceOf(weekend);
    const race = raceOf(weekend, grid);
    if (!run || !race) continue;
    if (
      race.season >= first &&
      learnt >= FEWEST_RACES_FOR_FORECAST &&
      weekend.qualifying.length > 0
    ) {
      ours.push({ race, chances: model.forecast(race) });
      theirs.push({ race, chances: table.forecast(race) });
    }
    model.learn(run);
    table.learn(race);
    learnt++;
  }
  if (learnt <= FEWEST_RACES_FOR_FORECAST) throw new QueryError(NO_HISTORY);
  if (ours.length === 0)
    throw new QueryError(
      `No race of ${seasons} has both its qualifying and its result loaded. Run "f1dw update history".`,
    );

  const ofModel = ours.map(scoresOf);
  const ofGrid = theirs.map(scoresOf);
  const row = (forecast: string, valueOf: (metric: Metric) => number | null): Row => ({
    forecast,
    races: ours.length,
    starts: sum(ours.map(({ race }) => race.cars.length)),
    ...Object.fromEntries(
      (Object.keys(METRICS) as Metric[]).map((metric) => {
        const value = valueOf(metric);
        const isCount = metric === 'winners_hit';
        return [
          metric,
          isKnown(value)
            ? isCount
              ? Math.round(value * ours.length)
              : Number(value.toFixed(4))
            : null,
        ];
      }),
    ),
  });
  return {
    data: [
      row('model', (metric) => mean(ofModel.map((one) => one[metric]))),
      row('grid', (metric) => mean(ofGrid.map((one) => one[metric]))),
      row('standard_error', (metric) =>
        standardError(ofModel.map((one, at) => one[metric] - (ofGrid[at]?.[metric] ?? 0))),
      ),
    ],
    calibration: calibrationOf(ours),
    columns: COLUMNS,
    truncated: false,
    warnings: [],
  };
}
