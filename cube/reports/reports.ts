import { counted } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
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
  columns: MemberInfo[];
}

export function describeReport(name: string): ReportInfo {
  const {
    title,
    description,
    headline,
    needsTeam = false,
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
  return { name, title, description, headline, needs_team: needsTeam, columns };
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

/** Says which figures an era did not record, so that a blank is not taken for a zero. */
function unknownsIn(rows: readonly Row[], { figures }: Report): string[] {
  return Object.entries(figures)
    .filter(([name, { unknown }]) => unknown && rows.some((row) => row[name] === null))
    .map(([name, { unknown }]) => `${name} is unknown ${unknown}, and is never counted as 0.`);
}

/**
 * Warns of seasons with lap times for only some races, whose figures would pass for a whole
 * season's.
 */
async function partialSeasons({ ask }: ReportContext): Promise<string[]> {
  const seasons = await ask(
    'results',
    ['races', 'starts_with_lap_times'],
    ['season'],
    ['starts_with_lap_times>0'],
  );
  const partial = seasons
    .filter((row) => row.starts_with_lap_times !== row.races)
    .map((row) => `${row.starts_with_lap_times} of ${row.races} races of ${row.season}`);
  return partial.length > 0
    ? [`Lap times, and what is counted from them, cover only ${partial.join(', ')}.`]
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
  };
  const rows = await report.run(context);
  const partial = partialRows(rows, report);
  const gaps = [
    ...Object.entries(partial).map(
      ([name, { length }]) =>
        `${name} is on record for only some of the starts in ${counted(length, 'row')}.`,
    ),
    ...(report.usesLaps ? await partialSeasons(context) : []),
  ];
  const data = rows.map((row) => {
    const shown: Row = {};
    for (const column of columns) shown[column.name] = row[column.name] ?? null;
    return shown;
  });
  // Every report rests on the results, so it has their gaps, and is empty if they are.
  const results = await reader.query('results', { measures: ['races'], where: span });
  const reason: Reason = results.reason ?? {
    code: 'not_in_source',
    message:
      'Nothing is recorded for this in these seasons. Lap times are on record from 1996, and come with "f1dw update history".',
  };
  return {
    data,
    columns,
    truncated: false,
    warnings:
      data.length > 0
        ? [...results.warnings, ...unknownsIn(data, report), ...gaps]
        : [reason.message],
    ...(data.length === 0 && { reason }),
    ...(Object.keys(partial).length > 0 && { partial }),
  };
}
