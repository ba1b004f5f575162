import { Forecaster } from '../../analysis/forecast/forecaster.ts';
import { isKnown } from '../../common/collections.ts';
import { adviceAsTyped } from '../../common/command-line.ts';
import { counted } from '../../common/text.ts';
import {
  FEWEST_RACES_FOR_FORECAST,
  FIRST_SEASON,
  FIRST_TIMED_SEASON,
} from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo, type MemberInfo } from '../model/describe.ts';
import { SHARED_DIMENSIONS } from '../model/shared.ts';
import { nearMiss } from '../query/aliases.ts';
import { lookUp, QueryError, quoted } from '../query/errors.ts';
import { grandPrixAliases, grandsPrixCalled } from '../query/grands-prix.ts';
import type { Answer } from '../query/query.ts';
import { numberIn } from '../query/rows.ts';
import {
  GRIDS,
  hasStarted,
  raceOf,
  readWeekends,
  startersOf,
  timedQualifying,
  type Grid,
  type WeekendLists,
} from './weekends.ts';

export interface ForecastQuery {
  season: number;
  grandPrix: string;
  /** By default the official grid, if it is loaded. */
  grid?: Grid;
  /** Forecasts from the end of this lap, and not from before the race. */
  lap?: number;
  /** With `lap`: `race`, the default, or `sprint`. */
  session?: string;
  /** With `lap`: the race's distance. By default it follows from the length of the lap. */
  laps?: number;
}

export interface Forecast extends Answer {
  season: number;
  grand_prix: string;
  /** The grid that was taken. */
  grid: Grid;
  /** The earlier races that it has learnt from. */
  races: number;
  /** How far to trust it. */
  caveat: string;
  /** From within a race: the lap that it is from, and the distance. */
  lap?: number;
  laps?: number;
}

/** With fewer than two seasons, the weights are mostly assumed. */
const ENOUGH_RACES = 40;

export const NO_HISTORY =
  'A forecast learns from the results of earlier races, and too few are loaded. Run "f1dw update history".';

const CAVEAT =
  'It knows the grid, qualifying and recent form, and nothing of weather, tyres or practice. From 2014 to 2023 it beat the order of the grid; since 2024 it has been no better at the order or the winner, within noise.';

const chance = (name: string, title: string, of: string): MemberInfo =>
  memberInfo(name, { title, description: `The chance of ${of}.`, unit: '%' });

export const COLUMNS = [
  ...['driver', 'driver_name', 'team'].map((name) =>
    memberInfo(name, lookUp(SHARED_DIMENSIONS, name, 'dimension')),
  ),
  memberInfo('grid', { title: 'Grid', description: 'The place that it is taken to start from.' }),
  chance('win_pct', 'Win', 'winning'),
  chance('podium_pct', 'Podium', 'the first three places'),
  chance('top_ten_pct', 'Top ten', 'the first ten places'),
  memberInfo('expected_place', {
    title: 'Expected place',
    description: 'The mean place, with a retirement among the last.',
    unit: 'places',
  }),
];

export function checkGrid(grid: Grid | undefined): void {
  if (grid !== undefined && !GRIDS.includes(grid))
    throw new QueryError(`The grid of a forecast is ${GRIDS.join(' or ')}.`);
}

/** The weekend that a name means, with its qualifying. */
async function weekendCalled(
  reader: CubeReader,
  weekends: readonly WeekendLists[],
  { season, grandPrix }: ForecastQuery,
): Promise<WeekendLists> {
  const by = ['grand_prix', 'round', 'location', 'circuit'];
  const loaded: Row[] = [];
  for (const cube of ['qualifying', 'results', 'drives'])
    loaded.push(...(await reader.data(cube, { by, where: { season } })));
  const all = grandPrixAliases(loaded);
  const [name, another] = grandsPrixCalled(grandPrix, all).members;
  if (another)
    throw new QueryError(`That is the ${name} or the ${another} of ${season}. Name one.`);

  const listed = weekends.find((one) => one.season === season && one.grandPrix === name);
  let qualifying = listed?.qualifying ?? [];
  if (name && qualifying.length === 0) qualifying = await timedQualifying(reader, season, name);
  if (name && qualifying.length > 0) {
    const round = numberIn(
      loaded.find((row) => row.grand_prix === name),
      'round',
    );
    return { season, round, grandPrix: name, results: listed?.results ?? [], qualifying };
  }
  const nearest = name ? undefined : nearMiss(grandPrix, all);
  const remedy = nearest
    ? `Did you mean ${quoted(nearest)}?`
    : `Once it has been run, "f1dw update ${season < FIRST_TIMED_SEASON ? 'history' : season}" fetches it.`;
  throw new QueryError(`No qualifying of that Grand Prix of ${season} is loaded. ${remedy}`);
}

export async function runForecast(reader: CubeReader, query: ForecastQuery): Promise<Forecast> {
  const { season } = query;
  if (!Number.isInteger(season) || typeof query.grandPrix !== 'string')
    throw new QueryError('A forecast needs a season and a Grand Prix.');
  checkGrid(query.grid);
  if ((query.session ?? 'race') !== 'race' || query.laps !== undefined)
    throw new QueryError(
      'A sprint or a distance is only for a forecast from within the race. Name a lap.',
    );
  const weekends = await readWeekends(reader, season, season);
  if (weekends.every(({ results }) => results.length === 0)) throw new QueryError(NO_HISTORY);
  const { round, grandPrix, results, qualifying } = await weekendCalled(reader, weekends, query);
  const earlier = weekends
    .filter((one) => one.season < season || (one.round ?? NaN) < (round ?? NaN))
    .map((one) => raceOf(one))
    .filter(isKnown);
  if (earlier.length < FEWEST_RACES_FOR_FORECAST) throw new QueryError(NO_HISTORY);

  const hasGrid = results.some((row) => row.grid !== null);
  const grid = hasGrid ? (query.grid ?? 'official') : 'qualifying';
  // A non-starter with a place on the grid stays in, as nobody knew that beforehand.
  const onGrid = results.filter((row) => row.grid !== null);
  // Until 1957 a driver could take over a second car, which has a result of its own.
  const others = results.filter(
    (row) => hasStarted(row) && !onGrid.some(({ driver }) => driver === row.driver),
  );
  const field = grid === 'official' ? [...onGrid, ...others] : qualifying;
  const cars = startersOf(field, qualifying, grid);
  const forecaster = new Forecaster();
  for (const race of earlier) forecaster.learn(race);
  const chances = forecaster.forecast({ season, cars });

  const hundredths = (value = 0): number => Math.round(value * 100) / 100;
  let box = 0;
  const data = cars.map(({ row }, at) => {
    const { driver = null, driver_name = null, team = null } = row;
    const { win = 0, podium = 0, topTen = 0, expectedPlace } = chances[at] ?? {};
    // A non-starter's box stays empty, and those behind keep theirs.
    box = Math.max(box + 1, grid === 'official' ? Number(row.grid) : 0);
    return {
      driver,
      driver_name,
      team,
      grid: box,
      win_pct: hundredths(100 * win),
      podium_pct: hundredths(100 * podium),
      top_ten_pct: hundredths(100 * topTen),
      expected_place: hundredths(expectedPlace),
    };
  });
  const missed = (round ?? 1) - 1 - earlier.filter((race) => race.season === season).length;
  const warnings = [
    !hasGrid &&
      query.grid !== 'qualifying' &&
      'No official grid is loaded, so this takes the order of qualifying, without any penalties.',
    earlier.length < ENOUGH_RACES &&
      `It has only ${counted(earlier.length, 'earlier race')} to learn from.${earlier[0]?.season === FIRST_SEASON ? '' : ' "f1dw update history" gets them all.'}`,
    missed > 0 &&
      `Form lacks ${counted(missed, 'earlier race')} of ${season}, which "f1dw update ${season}" fetches.`,
  ].filter((warning) => warning !== false);
  return {
    data: data.sort((a, b) => a.expected_place - b.expected_place),
    season,
    grand_prix: grandPrix,
    grid,
    races: earlier.length,
    caveat: CAVEAT,
    columns: COLUMNS,
    truncated: false,
    warnings: warnings.map((warning) => adviceAsTyped(warning, reader.db)),
  };
}
