// How well the chances of a title have held, beside two plain rules, and how long they take.
import { join } from 'node:path';
import { titleChances } from '../dist/analysis/title/chances.js';
import { standardError } from '../dist/analysis/forecast/scoring.js';
import { groupBy } from '../dist/common/collections.js';
import { mean, sum } from '../dist/common/statistics.js';
import { openCubes } from '../dist/cube/open.js';
import { draftTitle } from '../dist/cube/title/title.js';
import { F1DW, ms, runProcess, timed } from './harness.js';
import { realData, scratch } from './inputs.js';

const SEASONS = Array.from({ length: 35 }, (_, at) => 1991 + at);
/** A chance that is shown as 0.0 is scored as this. */
const LEAST_CHANCE = 0.0005;
const BAND_EDGES_PCT = [0, 2, 10, 25, 50, 75, 90, 98, 100];
/** In wins, for each square root of the races left. It was tuned on the same seasons as the model. */
const GAP_SCALE = 0.15;

const shares = (weights) => weights.map((weight) => (100 * weight) / sum(weights));

function byGap({ stages }) {
  return stages.map(({ contenders, left }) => {
    const races = left.filter(({ isGrandPrix }) => isGrandPrix);
    const unit = GAP_SCALE * races[0].places[0] * Math.sqrt(races.length);
    return shares(contenders.map(({ points }) => Math.exp((points - contenders[0].points) / unit)));
  });
}

const RULES = {
  model: titleChances,
  'gap to the leader': byGap,
  'share of points': ({ stages }) =>
    stages.map(({ contenders }) => shares(contenders.map(({ points }) => points))),
};

/** Every championship, with the rounds after which it was still open. */
async function championships(cubes) {
  const all = [];
  for (const season of SEASONS)
    for (const teams of [false, true]) {
      const query = { season, teams, everyRound: true };
      const { answer, job } = await cubes.ask((reader) => draftTitle(reader, query));
      const stages = job.stages.filter(({ contenders }) => contenders.length > 1);
      all.push({ season, champion: answer.outlook.leader, job: { ...job, stages } });
    }
  return all;
}

/** For each round, each contender's chance and whether it came true. */
const trialsOf = ({ job, champion }, rule) =>
  rule(job).map((chances, stage) =>
    chances.map((pct, at) => ({ pct, did: job.stages[stage].contenders[at].name === champion })),
  );

const logLossOf = (rounds) =>
  mean(
    rounds.map((all) => -Math.log(Math.max(LEAST_CHANCE, all.find(({ did }) => did).pct / 100))),
  );

function printScores(label, titles) {
  const trials = Object.values(RULES).map((rule) => titles.map((one) => trialsOf(one, rule)));
  const losses = trials.map((own) => own.map(logLossOf));
  console.log(`        ${label}: ${titles.length} titles, ${trials[0].flat().length} open rounds`);
  Object.keys(RULES).forEach((name, at) => {
    // The rounds of one season stand or fall together, so the error is over seasons.
    const error = standardError(losses[at].map((loss, one) => loss - losses[0][one]));
    const beside = at > 0 ? ` (standard error of the difference ${error.toFixed(3)})` : '';
    console.log(`          log loss of the ${name}: ${mean(losses[at]).toFixed(3)}${beside}`);
  });
  return trials[0].flat(2);
}

function printCalibration(trials) {
  const bands = groupBy(trials, ({ pct }) => BAND_EDGES_PCT.findLastIndex((edge) => pct >= edge));
  for (const [band, own] of [...bands].sort(([a], [b]) => a - b)) {
    const given = mean(own.map(({ pct }) => pct)).toFixed(1);
    const happened = mean(own.map(({ did }) => 100 * did)).toFixed(1);
    console.log(
      `        ${BAND_EDGES_PCT[band]} to ${BAND_EDGES_PCT[band + 1]}%: ${own.length} chances, mean ${given}%, came true ${happened}%`,
    );
  }
}

export async function run() {
  if (!process.env.F1_TEST_DATA) return console.log('skipped: it needs F1_TEST_DATA');
  const db = join(scratch, 'title.duckdb');
  await runProcess(F1DW, 'etl', realData('f1db'), '--db', db);
  const cubes = await openCubes({ db });
  const all = await championships(cubes);
  for (const everyRound of [false, true]) {
    const query = { season: 2025, round: everyRound ? 24 : 1, everyRound };
    const what = everyRound ? 'Every round of 2025' : 'After round 1 of 2025';
    console.log(`        ${what}: ${ms(await timed(() => cubes.title(query)))}`);
  }
  await cubes.close();

  const scored = (label, parity) =>
    ['driver', 'team'].flatMap((of) =>
      printScores(
        `${label}, ${of}s`,
        all.filter(({ season, job }) => season % 2 === parity && job.of === of),
      ),
    );
  scored('Odd seasons (tuned on)', 1);
  printCalibration(scored('Even seasons (held out)', 0));
}
