import { groupBy } from '../../common/collections.ts';
import { counted, listed } from '../../common/text.ts';
import { FIRST_SEASON_OF_LAPS } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import { asTyped } from '../answer.ts';
import { notInSource } from '../coverage/causes.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo, type MemberInfo } from '../model/describe.ts';
import { results } from '../model/results.ts';
import { lookUp, QueryError } from '../query/errors.ts';
import type { Answer, Reason } from '../query/query.ts';
import { seasonSpan } from '../query/seasons.ts';
import { consistency } from './consistency.ts';
import { constructorDominance, driverDominance } from './dominance.ts';
import type { Report, ReportContext } from './report.ts';
import { constructorSeason, driverSeason } from './season.ts';
import { spectator } from './spectator.ts';
import { worstSeason } from './worst-season.ts';

export const REPORTS: Record<string, Report> = {
  'driver-dominance': driverDominance,
  'constructor-dominance': constructorDominance,
  'driver-season': driverSeason,
  'constructor-season': constructorSeason,
  consistency,
  'worst-season': worstSeason,
  spectator,
};

/** Every cube that the reports query. */
export const REPORT_CUBES = ['results', 'standings', 'pit_stops'];

const MOST_SEASONS_LISTED = 3;

const NO_STARTS: Reason = {
  code: 'filters_exclude',
  message: 'Among the results of these seasons, nobody started a Grand Prix.',
};

export interface ReportQuery {
  /** "2021" or "1990-1999". By default every season. */
  seasons?: string | number;
  /** For `worst-season`. */
  team?: string;
}

export interface ReportInfo {
  name: string;
  title: string;
  description: string;
  headline: string;
  needs_team: boolean;
  /** Whether it is read one season at a time, unless more are asked for. */
  is_of_one_season: boolean;
  /** Filters of the `results` cube, which leave the seasons that it can answer. */
  needs: string[];
  columns: MemberInfo[];
}

export function describeReport(name: string): ReportInfo {
  const {
    title,
    description,
    headline,
    needsTeam = false,
    isOfOneSeason = false,
    needs = [],
    by,
    figures,
  } = lookUp(REPORTS, name, 'report');
  const columns = [
    memberInfo('rank', { title: 'Rank', description: 'Rows that are level share a rank.' }),
    ...by.map((dimension) =>
      memberInfo(dimension, lookUp(results.dimensions, dimension, 'dimension')),
    ),
    ...Object.entries(figures).map(([figure, described]) => memberInfo(figure, described)),
  ];
  return {
    name,
    title,
    description,
    headline,
    needs_team: needsTeam,
    is_of_one_season: isOfOneSeason,
    needs,
    columns,
  };
}

async function teamOf(
  reader: CubeReader,
  name: string,
  { needsTeam }: Report,
  team?: string,
): Promise<string> {
  if (!needsTeam && team === undefined) return '';
  if (!needsTeam || team === undefined)
    throw new QueryError(
      `The report ${name} ${needsTeam ? 'needs a team, such as Ferrari' : 'takes no team'}.`,
    );
  const { data, warnings } = await reader.members('results', 'team', { where: { team } });
  if (!data[0]) throw new QueryError(warnings.join(' '));
  return String(data[0].team);
}

const titlesOf = (names: readonly string[], { figures }: Report): string =>
  listed(
    names.map((name, at) => {
      const title = figures[name]?.title ?? name;
      return at === 0 ? title : title.toLowerCase();
    }),
  );

/** Says which figures an era did not record, so that a blank is not taken for a zero. */
function unknownsIn(rows: readonly Row[], report: Report): { names: string[]; message: string }[] {
  const lacking = Object.entries(report.figures).filter(
    ([name, { unknown }]) => unknown && rows.some((row) => row[name] === null),
  );
  return [...groupBy(lacking, ([, { unknown }]) => unknown)].map(([where, figures]) => {
    const names = figures.map(([name]) => name);
    const message = `${titlesOf(names, report)}: unknown ${where}, and never counted as 0.`;
    return { names, message };
  });
}

/**
 * Warns of seasons with lap times for only some races, or for none beside others that have them,
 * whose figures would pass for those of all that was asked.
 */
async function partialSeasons({ ask }: ReportContext): Promise<string[]> {
  const seasons = await ask(
    'results',
    ['races', 'starts_with_lap_times'],
    ['season'],
    [`season>=${FIRST_SEASON_OF_LAPS}`],
  );
  const timed = seasons.filter((row) => row.starts_with_lap_times);
  const untimed = seasons.filter((row) => !timed.includes(row)).map(({ season }) => String(season));
  const shares = timed
    .filter((row) => row.starts_with_lap_times !== row.races)
    .map((row) => `only ${row.starts_with_lap_times} of ${row.races} races of ${row.season}`);
  if (timed.length > 0 && untimed.length > 0)
    shares.push(
      `no race of ${untimed.length > MOST_SEASONS_LISTED ? `${untimed.length} seasons since ${FIRST_SEASON_OF_LAPS}` : untimed.join(' or ')}`,
    );
  return shares.length > 0
    ? [`Lap times, and what is counted from them, cover ${listed(shares)}.`]
    : [];
}

/** By figure, the rows in which it covers only a part of the career. */
function partialRows(rows: readonly Row[], { figures }: Report): Record<string, number[]> {
  const lists = Object.entries(figures).map(([name, { recordedIn }]): [string, number[]] => [
    name,
    rows.flatMap((row, at) =>
      recordedIn && row[name] !== null && Number(row[recordedIn]) < Number(row.starts) ? at : [],
    ),
  ]);
  return Object.fromEntries(lists.filter(([, { length }]) => length > 0));
}

export async function runReport(
  reader: CubeReader,
  name: string,
  { seasons, team }: ReportQuery = {},
): Promise<Answer> {
  const report = lookUp(REPORTS, name, 'report');
  const { columns } = describeReport(name);
  const span = seasons === undefined ? [] : [`season=${seasonSpan(seasons).join('..')}`];
  const context: ReportContext = {
    team: await teamOf(reader, name, report, team),
    ask: (cube, measures, by, where = []) =>
      reader.data(cube, { measures, by, where: [...span, ...where] }),
    seasonsWith: async (where) =>
      (await reader.data('results', { by: ['season'], where })).map(({ season }) => Number(season)),
  };
  // Every report rests on the results, so it has their gaps, and is empty if they are.
  const { reason, warnings, ...races } = await reader.query('results', {
    measures: ['races'],
    where: span,
  });
  const empty = { data: [], columns, truncated: false };
  if (reason) return { ...empty, warnings: [reason.message], reason };
  const rows = await report.run(context);
  if (rows.length === 0) {
    const why = (await report.whyEmpty?.(context)) ?? NO_STARTS;
    return asTyped({ ...empty, warnings: [why.message], reason: why }, reader.db);
  }

  const data = rows.map((row) => {
    const shown: Row = {};
    for (const column of columns) shown[column.name] = row[column.name] ?? null;
    return shown;
  });
  const partial = partialRows(rows, report);
  const unknowns = unknownsIn(data, report);
  const gaps = [
    ...(races.gaps ?? []),
    ...unknowns.flatMap(({ names, message }) => {
      const members = names.filter((figure) => data.every((row) => row[figure] === null));
      const asked = Number(races.data[0]?.races);
      return members.length > 0 ? { ...notInSource(message), members, known: 0, asked } : [];
    }),
  ];
  return {
    ...empty,
    data,
    warnings: [
      ...warnings,
      ...unknowns.map(({ message }) => message),
      ...Object.entries(partial).map(
        ([figure, { length }]) =>
          `${titlesOf([figure], report)}: on record for only some of the starts in ${counted(length, 'row')}.`,
      ),
      ...(report.usesLaps ? await partialSeasons(context) : []),
    ],
    ...(gaps.length > 0 && { gaps }),
    ...(Object.keys(partial).length > 0 && { partial }),
  };
}
