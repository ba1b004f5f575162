// The forecast from within a race: from one lap, or the chance of winning after every lap.
import type { CarChances } from '../../analysis/simulation/chances.ts';
import { lastLapOf } from '../../analysis/simulation/seen.ts';
import { indexBy } from '../../common/collections.ts';
import { roundedTo } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import { memberInfo } from '../model/describe.ts';
import type { Answer, Reason } from '../query/query.ts';
import { simulated } from '../simulations.ts';
import { COLUMNS, type Forecast, type ForecastQuery } from './forecast.ts';
import { whyNotFrom, type ReadProspect } from './prospect.ts';

export const IN_RACE_RUNS = { oneLap: 2000, everyLap: 400 };

const CAVEAT =
  'It knows the laps so far, qualifying and recent form, and draws flags and retirements at their past rates. It knows nothing of rain, damage or team orders.';

const LAP_COLUMNS = [
  ...COLUMNS.map((column) =>
    column.name === 'grid'
      ? { ...column, description: 'The place in qualifying, before any penalty.' }
      : column,
  ),
  memberInfo('position', {
    title: 'Position',
    description: 'On the road. Null for a car that is out.',
  }),
  memberInfo('pit_window_from', {
    title: 'Window opens',
    description: 'The first good lap for its next stop. Null if none is expected.',
  }),
  memberInfo('pit_window_to', { title: 'Window closes', description: 'The last good lap for it.' }),
  memberInfo('rejoin_place', {
    title: 'Would rejoin',
    description: 'Its place, if it alone stopped now.',
  }),
  memberInfo('rejoin_behind', {
    title: 'Behind',
    description: 'The driver who would then be ahead.',
    type: 'text',
  }),
];

const WIN_COLUMNS = [
  memberInfo('lap_number', {
    title: 'Lap',
    description: 'The lap at whose end the forecast is made.',
  }),
  ...COLUMNS.filter(({ name }) => name === 'driver' || name === 'win_pct'),
];

export interface WinChances extends Answer {
  caveat: string;
}

const pctOf = (chance = 0): number => roundedTo(100 * chance, 2);

const refusal = (reason: Reason): Omit<Answer, 'columns'> => ({
  data: [],
  truncated: false,
  warnings: [reason.message],
  reason,
});

/** The cars that are out follow the others, the one that went furthest first. */
function rowsOf(
  { prospect, names, qualifying }: ReadProspect,
  running: readonly CarChances[],
  lap: number,
): Row[] {
  const named = indexBy(names, ({ driver }) => driver);
  const chancesOf = indexBy(running, ({ driver }) => driver);
  const out = prospect.seen.cars
    .map((car) => ({ ...car, laps: car.laps.filter(({ lapNumber }) => lapNumber <= lap) }))
    .filter(({ driver, laps }) => !chancesOf.has(driver) && laps.length > 0)
    .sort((a, b) => (lastLapOf(b)?.lapNumber ?? 0) - (lastLapOf(a)?.lapNumber ?? 0));
  return [...running.toSorted((a, b) => a.expectedPlace - b.expectedPlace), ...out].map(
    ({ driver }, ahead) => {
      const own = chancesOf.get(driver);
      return {
        driver,
        driver_name: named.get(driver)?.driver_name ?? null,
        team: named.get(driver)?.team ?? null,
        grid: qualifying.get(driver)?.position ?? null,
        win_pct: pctOf(own?.win),
        podium_pct: pctOf(own?.podium),
        top_ten_pct: pctOf(own?.topTen),
        expected_place: roundedTo(own?.expectedPlace ?? ahead + 1, 2),
        position: own?.position ?? null,
        pit_window_from: own?.pitWindow?.[0] ?? null,
        pit_window_to: own?.pitWindow?.[1] ?? null,
        rejoin_place: own?.rejoin?.place ?? null,
        rejoin_behind: own?.rejoin?.behind ?? null,
      };
    },
  );
}

export async function forecastFromLap(
  read: ReadProspect | Reason,
  query: ForecastQuery,
): Promise<Forecast> {
  const about = {
    season: query.season,
    grid: 'qualifying' as const,
    races: 0,
    caveat: CAVEAT,
    columns: LAP_COLUMNS,
  };
  if ('code' in read) return { ...refusal(read), ...about, grand_prix: query.grandPrix };
  const { race, prospect, lastLap, warnings } = read;
  const lap = Math.min(query.lap ?? lastLap, lastLap);
  const when = {
    ...about,
    grand_prix: race.grandPrix,
    races: prospect.rates.races,
    lap,
    laps: prospect.outlook.laps,
  };
  const reason = whyNotFrom(prospect.seen.cars, lap);
  if (reason) return { ...refusal(reason), ...when };
  if (lap !== query.lap)
    warnings.push(`The laps that are loaded end with lap ${lap}, so this is from there.`);
  const [running = []] = await simulated('inRace', {
    ...prospect,
    lapNumbers: [lap],
    runs: IN_RACE_RUNS.oneLap,
  });
  return { data: rowsOf(read, running, lap), ...when, truncated: false, warnings };
}

export async function winChances(read: ReadProspect | Reason): Promise<WinChances> {
  const about = { caveat: CAVEAT, columns: WIN_COLUMNS };
  if ('code' in read) return { ...refusal(read), ...about };
  const { prospect, lastLap, warnings } = read;
  const reasons = Array.from({ length: lastLap }, (_, before) =>
    whyNotFrom(prospect.seen.cars, before + 1),
  );
  const lapNumbers = reasons.flatMap((reason, before) => (reason ? [] : before + 1));
  const reason = reasons.find((one) => one !== null);
  if (reason && lapNumbers.length === 0) return { ...refusal(reason), ...about };
  const byLap = await simulated('inRace', { ...prospect, lapNumbers, runs: IN_RACE_RUNS.everyLap });
  const data = lapNumbers.flatMap((lap_number, at) => {
    const running = indexBy(byLap[at]!, ({ driver }) => driver);
    return prospect.seen.cars.map(({ driver }) => ({
      lap_number,
      driver,
      win_pct: pctOf(running.get(driver)?.win),
    }));
  });
  return {
    data,
    ...about,
    truncated: false,
    warnings: reason ? [...warnings, reason.message] : warnings,
  };
}
