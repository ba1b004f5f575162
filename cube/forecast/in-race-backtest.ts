// Forecasts each dry Grand Prix from some shares of its distance, and sets that beside the order on the road.
import { calibrationOf, standardError } from '../../analysis/forecast/scoring.ts';
import type { CarChances } from '../../analysis/simulation/chances.ts';
import { placeError } from '../../analysis/simulation/trials.ts';
import { indexBy } from '../../common/collections.ts';
import { mean, roundedTo } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo } from '../model/describe.ts';
import { QueryError } from '../query/errors.ts';
import { seasonSpan } from '../query/seasons.ts';
import { simulated } from '../simulations.ts';
import type { Backtest, BacktestQuery } from './backtest.ts';
import { IN_RACE_RUNS } from './in-race.ts';
import { readProspect, type ReadProspect } from './prospect.ts';

const MOST_SHARES = 10;

const COLUMNS = [
  memberInfo('at_pct', {
    title: 'At',
    description: "The share of the race's laps that had been run.",
  }),
  memberInfo('forecast', {
    title: 'Forecast',
    description: 'model, road or standard_error.',
    type: 'text',
  }),
  memberInfo('races', { title: 'Races', description: 'Races forecast.', unit: 'count' }),
  memberInfo('mae_places', {
    title: 'Mean error',
    description: 'Places between the forecast order and the result, among the cars that finished.',
    unit: 'score',
  }),
  memberInfo('winners_hit', {
    title: 'Winners hit',
    description: 'Races won by the driver who was put first.',
  }),
];

type Ask = <Result>(work: (reader: CubeReader) => Promise<Result>) => Promise<Result>;

/** The cars that were running at a lap, each with how its race ended. */
type Outcome = (CarChances & { place: number; hasFinished: boolean })[];

async function readRaces(reader: CubeReader, seasons: string | number): Promise<Row[]> {
  const [first, last] = seasonSpan(seasons);
  return reader.data('drives', {
    by: ['season', 'grand_prix'],
    where: [`season=${first}..${last}`, 'session=race', 'pace_basis=model', 'position=1'],
  });
}

async function outcomesOf(
  read: ReadProspect,
  results: readonly Row[],
  at: readonly number[],
): Promise<Outcome[]> {
  const lapNumbers = at.map((pct) => Math.max(1, Math.floor((read.lastLap * pct) / 100)));
  const byLap = await simulated('inRace', {
    ...read.prospect,
    lapNumbers,
    runs: IN_RACE_RUNS.oneLap,
  });
  const resultOf = indexBy(results, ({ driver }) => driver);
  return byLap.map((running) =>
    running.map((car) => {
      const { position, outcome } = resultOf.get(car.driver) ?? {};
      return {
        ...car,
        place: Number(position ?? Infinity),
        hasFinished: outcome === 'finished' && position !== null,
      };
    }),
  );
}

function rowsAt(at_pct: number, races: readonly Outcome[]): Row[] {
  function scoresBy(rankOf: (car: CarChances) => number): { errors: number[]; hits: number[] } {
    const orders = races.map((cars) => cars.toSorted((a, b) => rankOf(a) - rankOf(b)));
    return {
      errors: orders.map((cars) =>
        placeError(cars.filter(({ hasFinished }) => hasFinished).map(({ place }) => place)),
      ),
      hits: orders.map((cars) => Number(cars[0]?.place === 1)),
    };
  }
  const model = scoresBy(({ expectedPlace }) => expectedPlace);
  const road = scoresBy(({ position }) => position);
  const less = (ours: number[], theirs: number[]): number[] =>
    ours.map((value, at) => value - theirs[at]!);
  const row = (forecast: string, error: number | null, hitShare: number | null): Row => ({
    at_pct,
    forecast,
    races: races.length,
    mae_places: error && roundedTo(error, 4),
    winners_hit: hitShare && Math.round(hitShare * races.length),
  });
  return [
    row('model', mean(model.errors), mean(model.hits)),
    row('road', mean(road.errors), mean(road.hits)),
    row(
      'standard_error',
      standardError(less(model.errors, road.errors)),
      standardError(less(model.hits, road.hits)),
    ),
  ];
}

/** Each race is a question of its own, so that none runs into the time limit. */
export async function runInRaceBacktest(
  ask: Ask,
  { seasons, at = [] }: BacktestQuery,
): Promise<Backtest> {
  if (at.length > MOST_SHARES || !at.every((pct) => Number.isInteger(pct) && pct > 0 && pct < 100))
    throw new QueryError(
      `Give up to ${MOST_SHARES} shares of the race, each from 1 to 99, such as 25,50,75.`,
    );
  const byRace: Outcome[][] = [];
  for (const { season, grand_prix } of await ask((reader) => readRaces(reader, seasons))) {
    const query = { season: Number(season), grandPrix: String(grand_prix) };
    const read = await ask((reader) => readProspect(reader, query));
    if ('code' in read) continue;
    const results = await ask((reader) =>
      reader.data('drives', { by: ['driver', 'position', 'outcome'], where: read.race.where }),
    );
    byRace.push(await outcomesOf(read, results, at));
  }
  if (byRace.length === 0)
    throw new QueryError(
      `No dry race of ${seasons} has both its timed laps and its result loaded. "f1dw update ${seasons}" gets them.`,
    );
  const races = at.map((_, share) => byRace.map((outcomes) => outcomes[share]!));
  const calibration = calibrationOf(
    races.flat().map((cars) => ({ race: { cars }, chances: cars })),
  );
  return {
    data: at.flatMap((pct, share) => rowsAt(pct, races[share]!)),
    calibration,
    columns: COLUMNS,
    truncated: false,
    warnings: [],
  };
}
