// The title race. It is read from the cubes first, and simulated after, so that no question waits for it.
import { TITLE_LIMITS, type TitleJob } from '../../analysis/title/chances.ts';
import { atBest, contendersOf } from '../../analysis/title/contest.ts';
import { unique } from '../../common/collections.ts';
import { adviceAsTyped } from '../../common/command-line.ts';
import { counted, listed } from '../../common/text.ts';
import { LAST_KNOWN_SEASON } from '../../racing/calendar.ts';
import { CARS_PER_TEAM, FIRST_SEASON_OF_ALL_SCORES } from '../../racing/points.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo, type MemberInfo } from '../model/describe.ts';
import { SHARED_DIMENSIONS } from '../model/shared.ts';
import { lookUp, QueryError } from '../query/errors.ts';
import type { Answer, Reason } from '../query/query.ts';
import { simulated } from '../simulations.ts';
import { fullName, outlookOf, type Outlook } from './outlook.ts';
import { pastRaceOf, readRaces, readResults, type Competitor, type Race } from './season.ts';
import { tableAfter, type Entrant } from './tables.ts';

export interface TitleQuery {
  season: number;
  /** By default the latest that is loaded. */
  round?: number;
  /** The constructors' championship, in place of the drivers'. */
  teams?: boolean;
  /** Gives the rows of every round up to that one. */
  everyRound?: boolean;
}

export interface Title extends Answer {
  season: number;
  /** What the answer stands after. Null with a `reason`, as is `outlook`. */
  after: { round: number; grand_prix: string | null; session: 'race' | 'sprint' } | null;
  outlook: Outlook | null;
  /** Both of those in words, and how far to trust the chances. */
  summary: string;
}

/** An answer whose rows lack their chances, and the job that gives them. */
export interface TitleDraft {
  answer: Title;
  job: TitleJob;
}

const CAVEAT =
  'The chances are simulated from the grids and results up to then, and know nothing of upgrades, circuits or team orders.';

const FETCH = 'f1dw update history';

const FIGURES = [
  memberInfo('points', { title: 'Points', description: 'Points so far.', unit: 'points' }),
  memberInfo('max_points', {
    title: 'At most',
    description: 'The points after winning all that is left.',
    unit: 'points',
  }),
  memberInfo('can_win', {
    title: 'Can win',
    description: 'Whether any results to come give it the title.',
    type: 'boolean',
  }),
  memberInfo('title_pct', {
    title: 'Title',
    description: 'The chance of the title. It is 100 only once that is settled.',
    unit: '%',
  }),
];

const namesOf = (of: Competitor): string[] =>
  of === 'driver' ? ['driver', 'driver_name', 'team'] : ['team'];

function columnsOf(of: Competitor, everyRound?: boolean): MemberInfo[] {
  const names = [...(everyRound ? ['round', 'grand_prix'] : []), ...namesOf(of)];
  return [
    ...names.map((name) => memberInfo(name, lookUp(SHARED_DIMENSIONS, name, 'dimension'))),
    ...FIGURES,
  ];
}

function check({ season, round, teams, everyRound }: TitleQuery): void {
  if (!Number.isInteger(season))
    throw new QueryError('The title race needs a season, such as 2023.');
  if (round !== undefined && !(Number.isInteger(round) && round > 0))
    throw new QueryError('A round is a whole number from 1.');
  if ([teams, everyRound].some((flag) => flag !== undefined && typeof flag !== 'boolean'))
    throw new QueryError('teams and everyRound are true or false.');
}

const isLoaded = ({ results, table }: Race): boolean => results.length + table.length > 0;

const notLoaded = (what: string): Reason => ({
  code: 'not_loaded',
  message: `${what} "${FETCH}" gets those that have been run.`,
  command: FETCH,
});

function roundsText(races: readonly Race[]): string {
  const rounds = unique(races.map(({ round }) => round));
  const runs = rounds
    .filter((round) => !rounds.includes(round - 1))
    .map((first) => {
      const last = rounds.find((round) => round >= first && !rounds.includes(round + 1));
      return unique([first, last]).join(' to ');
    });
  return `${rounds.length > 1 ? 'rounds' : 'round'} ${listed(runs)}`;
}

function afterText({ round, kind, grandPrix }: Race, rounds: number): string {
  const name = grandPrix ? `, the ${grandPrix}` : '';
  return `After ${kind === 'sprint' ? 'the sprint of ' : ''}round ${round} of ${rounds}${name}.`;
}

/** Why a season's rules or calendar allow no answer, if they do not. */
function objectionTo(season: number, races: readonly Race[], isDemo: boolean): Reason | undefined {
  const last = races.at(-1);
  const hasChampion = last?.table.some((row) => row.driver_titles || row.constructor_titles);
  if (season > LAST_KNOWN_SEASON && !isDemo && last && isLoaded(last) && !hasChampion)
    return {
      code: 'not_loaded',
      message: `No calendar of ${season} is loaded, so the rounds to come are not known. "${FETCH}" gets it.`,
      command: FETCH,
    };
  const overpaid = races.filter(({ results, scale: { places, fastestLap } }) =>
    results.some((row) => Number(row.points) > (places[0] ?? 0) + fastestLap),
  );
  if (overpaid.length > 0)
    return {
      code: 'not_in_source',
      message: `The results of ${roundsText(overpaid)} have more points than Formula 1 gave in ${season}, so what is left to win is not known.`,
    };
  const { rounds, cars } = TITLE_LIMITS;
  if ((last?.round ?? 0) > rounds || races.some(({ results }) => results.length > cars))
    return {
      code: 'not_in_source',
      message: `The title race is worked out for at most ${rounds} rounds of ${cars} cars.`,
    };
}

function exclusionText(one: Entrant, run: readonly Race[], of: Competitor): string {
  const rankedAt = run.findLastIndex(({ table }) =>
    table.some((row) => row[of] === one.name && row.position !== null),
  );
  return `${fullName(one)} was excluded, and cannot win from round ${run[rankedAt + 1]?.round} on. That is as the official tables have it, even if it was decided later.`;
}

function warningsOn(run: readonly Race[], table: readonly Entrant[], of: Competitor): string[] {
  const missing = run.filter(({ results }) => results.length === 0);
  const summed = run.slice(run.findLastIndex((race) => race.table.length > 0) + 1);
  const untabled = summed.filter(({ kind }) => kind === 'race');
  return [
    missing.length > 0 &&
      `Results of ${roundsText(missing)} are not loaded, so form lacks them${table[0]?.places ? '' : ', and a tie on points is taken to be open'}. "${FETCH}" gets them.`,
    untabled.length > 0 &&
      `No standings of ${roundsText(untabled)} are loaded, so the results are added up, without any points that the stewards took away.`,
    ...table.filter(({ isExcluded }) => isExcluded).map((one) => exclusionText(one, run, of)),
  ].filter((warning) => warning !== false);
}

export async function draftTitle(reader: CubeReader, query: TitleQuery): Promise<TitleDraft> {
  check(query);
  const { season, round, everyRound } = query;
  const of = query.teams ? 'team' : 'driver';
  const cars = query.teams ? CARS_PER_TEAM : 1;
  const typed = (text: string): string => adviceAsTyped(text, reader.db);
  const common = { columns: columnsOf(of, everyRound), truncated: false, season };
  const declined = ({ code, message, command }: Reason): TitleDraft => ({
    answer: {
      data: [],
      ...common,
      after: null,
      outlook: null,
      summary: typed(message),
      warnings: [typed(message)],
      reason: { code, message: typed(message), ...(command && { command: typed(command) }) },
    },
    job: { of, races: [], stages: [] },
  });
  if (season < FIRST_SEASON_OF_ALL_SCORES)
    return declined({
      code: 'not_in_source',
      message: `The title race is worked out from ${FIRST_SEASON_OF_ALL_SCORES}. Before that not every result counted, by rules that changed from year to year.`,
    });

  const races = await readRaces(reader, season, of);
  if (!races.some(({ results }) => results.length > 0))
    return declined(notLoaded(`No official results of ${season} are loaded.`));
  const rounds = races.at(-1)?.round ?? 0;
  if (round !== undefined && round > rounds)
    return declined({
      code: 'did_not_exist',
      message: `The season of ${season} has ${counted(rounds, 'round')}.`,
    });
  const objection = objectionTo(season, races, reader.snapshot.load.is_demo);
  if (objection) return declined(objection);

  const lastAt = races.findLastIndex(
    (race) => isLoaded(race) && race.round === (round ?? race.round),
  );
  if (lastAt < 0)
    return declined(notLoaded(`No results of round ${round} of ${season} are loaded.`));
  const run = races.slice(0, lastAt + 1);
  const earlier = await readResults(reader, season - 1);
  const resultsTo = (at: number): Row[][] =>
    run.slice(0, at + 1).flatMap(({ results }) => (results.length > 0 ? [results] : []));
  const stages = [...run.entries()]
    .filter(([at, { kind }]) => at === lastAt || (everyRound && kind === 'race'))
    .flatMap(([at, race]) => {
      const table = resultsTo(at).length > 0 ? tableAfter(run.slice(0, at + 1), of) : null;
      const left = races.slice(at + 1).map(({ scale }) => scale);
      const [leader, ...others] = contendersOf(table ?? [], left, cars);
      if (!table || !leader) return [];
      return [{ at, race, table, left, contenders: [leader, ...others] as const }];
    });
  const last = stages.at(-1);
  if (last?.at !== lastAt) {
    const missing = run.filter(({ results }) => results.length === 0);
    return declined(
      notLoaded(
        `The title race after ${roundsText(run.slice(-1))} of ${season} needs results of ${roundsText(missing)}, which are not loaded.`,
      ),
    );
  }

  const data = stages.flatMap(({ race, table, left, contenders }) =>
    table.map((one) => ({
      ...(everyRound && { round: race.round, grand_prix: race.grandPrix }),
      ...Object.fromEntries(namesOf(of).map((name) => [name, one.row[name] ?? null])),
      points: one.points,
      max_points: one.isExcluded ? one.points : atBest(one, left, cars).points,
      can_win: contenders.includes(one),
    })),
  );
  const outlook = outlookOf(season, last.contenders, races.slice(lastAt + 1), cars);
  const warnings = warningsOn(run, last.table, of);
  const isSimulated = stages.some(({ contenders }) => contenders.length > 1);
  if (earlier.length === 0 && isSimulated && !reader.snapshot.load.is_demo)
    warnings.push(
      `No results of ${season - 1} are loaded, so every car starts the season as an equal. "${FETCH}" gets them.`,
    );
  return {
    answer: {
      data,
      ...common,
      after: { round: last.race.round, grand_prix: last.race.grandPrix, session: last.race.kind },
      outlook,
      summary: [afterText(last.race, rounds), outlook.text, ...(isSimulated ? [CAVEAT] : [])].join(
        ' ',
      ),
      warnings: warnings.map(typed),
    },
    job: {
      of,
      races: [...earlier, ...resultsTo(lastAt)].map(pastRaceOf),
      stages: stages.map(({ at, left, contenders }) => ({
        racesRun: earlier.length + resultsTo(at).length,
        left,
        contenders: contenders.map(({ name, points, places }) => ({
          name,
          points,
          wins: places?.filter((place) => place === 1).length ?? 0,
        })),
      })),
    },
  };
}

export async function finishTitle({ answer, job }: TitleDraft): Promise<Title> {
  if (answer.reason) return answer;
  // The chances come in the order of the rows that can win.
  const chances = (await simulated('titleChances', job)).flat().values();
  const data = answer.data.map((row) => ({
    ...row,
    title_pct: row.can_win ? (chances.next().value ?? null) : 0,
  }));
  return { ...answer, data };
}
