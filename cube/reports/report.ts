// What a report declares, and the helpers for rates and ranks that the reports share.
import { isKnown, unique } from '../../common/collections.ts';
import { mean } from '../../common/statistics.ts';
import { FIRST_SEASON_OF_LAPS } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import type { Described } from '../model/model.ts';
import type { Filter, Reason } from '../query/query.ts';
import { numberIn } from '../query/rows.ts';

export interface ReportContext {
  /** Queries a cube within the chosen seasons. */
  ask: (cube: string, measures: string[], by: string[], where?: Filter[]) => Promise<Row[]>;
  /** The seasons, chosen or not, that have results which pass the filters. */
  seasonsWith: (where: string[]) => Promise<number[]>;
  /** The chosen team, for a report that needs one. It is known to exist in the results. */
  team: string;
}

export interface Figure extends Described {
  /** Says where the sources have no record of the figure, such as "before 1996". */
  unknown?: string;
  /**
   * For a total, the column that counts how many of the row's `starts` have the figure on record.
   */
  recordedIn?: string;
}

export interface Report extends Described {
  /** The dimensions of `results` that its rows are grouped by. */
  by: string[];
  /** Its figures, in order. */
  figures: Record<string, Figure>;
  /** The figure to draw. */
  headline: string;
  needsTeam?: boolean;
  usesLaps?: boolean;
  /** Whether it is read one season at a time, unless more are asked for. */
  isOfOneSeason?: boolean;
  /** The filters that the results of a season must pass for it to have an answer. */
  needs?: string[];
  /** Why it has no rows, though the chosen seasons have results. */
  whyEmpty?: (context: ReportContext) => Promise<Reason>;
  /** The rows in order, each with its `rank`, which is null where a row cannot be judged. */
  run(context: ReportContext): Promise<Row[]>;
}

export function figure(
  title: string,
  description: string,
  unit = 'count',
  unknown?: string,
): Figure {
  return { title, description, unit, unknown };
}

/** Null if either number is unknown, or if `whole` is 0. */
export function ratio(part: number | null, whole: number | null, scale = 1): number | null {
  return part === null || !whole ? null : Math.round((part / whole) * scale * 1e6) / 1e6;
}

/** One column of a row over another. */
export function rate(row: Row, part: string, whole: string, scale = 1): number | null {
  return ratio(numberIn(row, part), numberIn(row, whole), scale);
}

/** Sorted by score, the lowest first, with equal scores sharing a rank. Rows without a score come last, unranked. */
export function ranked(rows: readonly Row[], scoreOf: (row: Row) => number | null): Row[] {
  const scored = rows
    .map((row) => ({ row, score: scoreOf(row) }))
    .sort((a, b) => (a.score ?? 1e15) - (b.score ?? 1e15));
  let rank = 0;
  return scored.map(({ row, score }, before) => {
    if (score !== scored[before - 1]?.score) rank = before + 1;
    row.rank = score === null ? null : rank;
    return row;
  });
}

/**
 * Ranks rows by the mean of their percentile ranks in several figures. A direction of -1 puts the
 * highest first. A row is judged only on the figures that it has.
 */
export function rankedOnAll(rows: readonly Row[], directions: Record<string, 1 | -1>): Row[] {
  const places = (row: Row): number[] =>
    Object.entries(directions).flatMap(([name, direction]) => {
      const own = numberIn(row, name);
      const all = rows.map((other) => numberIn(other, name)).filter(isKnown);
      return own === null
        ? []
        : (all.filter((value) => value * direction < own * direction).length + 0.5) / all.length;
    });
  return ranked(rows, (row) => ratio(mean(places(row)), 1));
}

export const CAUSE_MEASURES = ['retirements', 'unexplained_retirements'];

/** A count of retirements by cause, unless most of them have none recorded. */
export function byCause(row: Row, measure: string): number | null {
  return (rate(row, 'unexplained_retirements', 'retirements') ?? 0) > 0.5
    ? null
    : numberIn(row, measure);
}

/** "2009", or "1996 to 2025", for seasons in order. */
export const spanText = (seasons: readonly number[]): string =>
  unique([seasons[0], seasons.at(-1)]).join(' to ');

export const WITHOUT_LAPS = `where the history has no lap times, as in every race before ${FIRST_SEASON_OF_LAPS}`;
export const WITHOUT_FASTEST_LAPS =
  'where no fastest laps are recorded, as in most races before 2004 without F1DB';
export const WITHOUT_CAUSES = 'in a season in which most retirements have no recorded cause';
