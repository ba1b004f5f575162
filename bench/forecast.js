// Whether long runs in practice would help the forecast, on the weekends that have them.
import { join } from 'node:path';
import { Forecaster } from '../dist/analysis/forecast/forecaster.js';
import { scoresOf, standardError } from '../dist/analysis/forecast/scoring.js';
import { simulate } from '../dist/analysis/forecast/simulate.js';
import { groupBy } from '../dist/common/collections.js';
import { mean, median } from '../dist/common/statistics.js';
import { raceOf, readWeekends } from '../dist/cube/forecast/weekends.js';
import { openCubes } from '../dist/cube/open.js';
import { F1DW, runProcess } from './harness.js';
import { realData, scratch } from './inputs.js';

/** What 1% of long-run pace is taken to be worth, as a score. */
const WORTHS = [0.1, 0.3];

/** By weekend and driver, in % against the median driver of one practice on one compound. */
function longRunGaps(rows) {
  const gaps = [
    ...groupBy(rows, (row) => [row.season, row.round, row.session, row.tyre].join()).values(),
  ]
    .filter(({ length }) => length >= 4)
    .flatMap((runs) => {
      const usual = median(runs.map((run) => run.lap_time_avg));
      return runs.map((run) => ({
        ...run,
        gapPct: Math.max(-2, Math.min(2, (run.lap_time_avg / usual - 1) * 100)),
      }));
    });
  return groupBy(gaps, (run) => `${run.season} ${run.round}`);
}

export async function run() {
  if (!realData('weekends')) return console.log('skipped: it needs F1_TEST_DATA');
  const db = join(scratch, 'forecast.duckdb');
  await runProcess(F1DW, 'etl', realData('f1db'), realData('weekends'), '--db', db);
  const cubes = await openCubes({ db });
  const weekends = await cubes.ask((reader) => readWeekends(reader, 2022, 2023));
  const { data } = await cubes.query('laps', {
    by: ['season', 'round', 'session', 'tyre', 'driver'],
    measures: ['lap_time_avg'],
    where: ['is_long_run=true', 'tyre_type!=wet'],
  });
  await cubes.close();

  const [practice, forecaster, trials] = [longRunGaps(data), new Forecaster(), []];
  for (const weekend of weekends) {
    const [race, runs] = [raceOf(weekend), practice.get(`${weekend.season} ${weekend.round}`)];
    if (runs) {
      const { scores, risks } = forecaster.rate(race);
      const gaps = race.cars.map(
        ({ driver }) =>
          mean(runs.filter((run) => run.driver === driver).map((run) => run.gapPct)) ?? 0,
      );
      trials.push(
        [0, ...WORTHS].map((worth) =>
          scoresOf({
            race,
            chances: simulate(
              scores.map((score, at) => score - worth * gaps[at]),
              risks,
            ),
          }),
        ),
      );
    }
    forecaster.learn(race);
  }
  WORTHS.forEach((worth, at) => {
    const changes = ['spearman', 'winner_log_loss', 'top_ten_brier'].map((metric) => {
      const each = trials.map((scores) => scores[at + 1][metric] - scores[0][metric]);
      return `${metric} ${mean(each).toFixed(4)} ± ${standardError(each).toFixed(4)}`;
    });
    console.log(
      `        Long runs at ${worth} a percent, on ${trials.length} weekends, change ${changes.join(', ')}`,
    );
  });
}
