// The simulator's speed and its error. A lap of bare arithmetic stands for what the machine can do.
import { Simulator } from '../dist/analysis/simulation/simulator.js';
import { Random } from '../dist/common/random.js';
import { mean, median } from '../dist/common/statistics.js';
import { openCubes } from '../dist/cube/open.js';
import { fitErrors } from '../test/simulation/fit-errors.js';
import { serveAndConnect } from './client.js';
import { alternate, F1DW, ms, report, runProcess, timed } from './harness.js';
import { realData, scratch } from './inputs.js';

const CARS = 20;
const LAPS = 60;
const RUNS = 10_000;

/** A close field with two stops a car and a safety car, so that there is much following and passing. */
function closeRace() {
  const cars = Array.from({ length: CARS }, (_, car) => car);
  const race = {
    fromLap: 0,
    laps: LAPS,
    pitLossMs: 22_000,
    passMs: 800,
    trafficMs: 550,
    noiseMs: 300,
    tyres: [80, 55, 40].map((wearMs, at) => ({ offsetMs: 350 * at, wearMs, oldestLaps: 25 })),
    tyreErrors: { offsetMs: 60, wearMs: 8 },
    cars: cars.map((car) => ({
      gapMs: 500 * car,
      baseMs: Array.from({ length: LAPS + 1 }, (_, lap) => 90_000 + 90 * car - 55 * lap),
      paceErrorMs: 150,
    })),
  };
  const drives = cars.map((car) => ({
    set: { tyre: car % 2, ageLaps: 0 },
    stops: [14, 36].map((lap, at) => ({
      lap: lap + (car % 9),
      tyre: 2 - at,
      ageLaps: 0,
      lossMs: 22_000,
    })),
    lastLap: LAPS,
    penaltyMs: 0,
  }));
  const flags = Array.from({ length: LAPS + 1 }, (_, lap) => (lap >= 28 && lap < 32 ? 2 : 0));
  return { race, scenario: { flags, drives } };
}

async function innerLoop() {
  const { race, scenario } = closeRace();
  const simulator = new Simulator(race);
  const random = new Random(1);
  const totalsMs = new Float64Array(CARS);
  const times = await alternate(7, {
    ours: () =>
      timed(() => {
        for (let run = 0; run < RUNS; run++) simulator.run(scenario, random);
      }),
    bare: () =>
      timed(() => {
        for (let step = 0; step < RUNS * LAPS * CARS; step++)
          totalsMs[step % CARS] += random.next();
      }),
  });
  report(`Races of ${CARS} cars and ${LAPS} laps in a second`, (1000 * RUNS) / times.ours, {
    atLeast: 5000,
  });
  report(
    'A race / drawing one random number for each of its laps',
    times.ours / times.bare,
    {},
    `${ms(times.ours)} / ${ms(times.bare)}`,
  );
}

async function overHttp(db) {
  const server = await serveAndConnect(db);
  const race = 'season=2023&grand_prix=Spanish';
  const ask = (path) => timed(async () => (await fetch(`${server.url}/api/${path}`)).text());
  const drivers = ['VER', 'HAM', 'RUS', 'PER', 'SAI', 'STR', 'ALO'];
  const times = await alternate(drivers.length, {
    whatIf: (round) => ask(`strategy?${race}&driver=HAM&plan=S-${20 + round}-H`),
    search: (round) => ask(`strategy?${race}&driver=${drivers[round]}`),
    forecast: (round) => ask(`forecast?${race}&lap=${20 + round}`),
    chances: (round) => ask(`forecast/laps?${race}&laps=${66 + round}`),
  });
  report('One what-if over HTTP, in seconds', times.whatIf / 1000, { atMost: 0.2 });
  report('A search', times.search / 1000, { atMost: 2 });
  report('A forecast from one lap', times.forecast / 1000, {});
  report('The chances after every lap', times.chances / 1000, {});

  async function queryMs() {
    const all = [];
    for (let asked = 0; asked < 30; asked++)
      all.push(await timed(() => server.askAfresh('measures=pace&by=driver')));
    return median(all);
  }
  const beside = await alternate(5, {
    idle: queryMs,
    busy: async (round) =>
      (await Promise.all([queryMs(), ask(`forecast/laps?${race}&laps=${80 + round}`)]))[0],
  });
  report(
    'A query beside a simulation / alone',
    beside.busy / beside.idle,
    { atMost: 2 },
    `${ms(beside.busy)} / ${ms(beside.idle)}`,
  );
  await server.stop();
}

export async function run() {
  await innerLoop();
  const folders = [realData('seasons-2022-2023'), realData('ergast')];
  if (folders.includes(null)) return console.log('the rest is skipped: it needs F1_TEST_DATA');
  const db = `${scratch}/simulation.duckdb`;
  await runProcess(F1DW, 'etl', ...folders, '--db', db);
  await overHttp(db);
  const cubes = await openCubes({ db });
  const errors = [...(await fitErrors(cubes, '2022..2023').finally(() => cubes.close())).values()];
  report(
    'Places between the result and a run with the real plans',
    mean(errors),
    { atMost: 0.85 },
    `${errors.length} races`,
  );
}
