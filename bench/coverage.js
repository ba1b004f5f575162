// What it costs an answer to know its coverage: the whole answer beside its rows alone.
import { openCubes } from '../dist/cube/open.js';
import { alternate, ms, report, timed } from './harness.js';
import { mariadb, warehouse } from './inputs.js';

/** Whole seasons, seasons with gaps, values that some sessions lack, and one race. */
const QUESTIONS = [
  { measures: ['pace', 'lap_count'], by: ['team'] },
  { measures: ['pace_gap_pct'], by: ['season', 'driver'] },
  { measures: ['pace_gap_pct'], by: ['team'], where: ['season=2023..2025'] },
  { measures: ['tyre_wear'], by: ['circuit', 'tyre'], where: ['season=2023'] },
  { measures: ['lap_count'], by: ['season'], where: ['deleted=true'] },
  { measures: ['lap_time_min'], by: ['driver'], where: ['season=2023', 'round=1'] },
];

const askAll = (cubes, method) => async () => {
  for (const query of QUESTIONS) await cubes.ask((reader) => reader[method]('laps', query));
};

async function compare(what, rounds, timeOf) {
  const { whole, rows } = await alternate(rounds, {
    whole: () => timeOf('query'),
    rows: () => timeOf('data'),
  });
  report(
    `With coverage / without, ${what}`,
    whole / rows,
    { atMost: 1.2 },
    `${ms(whole)} / ${ms(rows)}`,
  );
}

async function onEngine(db, engine, rounds) {
  const cubes = await openCubes({ db, engine }, ['laps']);
  await compare(`six questions, ${engine} engine`, rounds, (method) =>
    timed(askAll(cubes, method)),
  );
  await cubes.close();
}

export async function run() {
  const db = await warehouse('usual', 'duckdb');
  await onEngine(db, 'memory', 201);
  if (await mariadb()) await onEngine(await warehouse('usual', 'mariadb'), 'database', 11);
  await compare('the same, opening the warehouse first', 21, (method) =>
    timed(async () => {
      const cubes = await openCubes({ db }, [], true);
      await askAll(cubes, method)();
      await cubes.close();
    }),
  );
}
