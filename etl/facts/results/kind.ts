import type { Star } from '../../dimensions/star.ts';
import { DateSettler } from '../../identify/date-order.ts';
import { holdsResults, roleOf, type Input } from '../layouts.ts';
import type { DateOrder } from '../../read/dates.ts';
import type { IssueLog } from '../../read/issues.ts';
import type { SourceResults } from './source-results.ts';
import { readErgast } from './sources/ergast.ts';
import { readF1db } from './sources/f1db.ts';
import { readWeekendFiles } from './sources/weekend-files.ts';

/** The input's results. Their races are a calendar, and that must be whole before any list finds its session. */
export function readResultSources(
  input: Input,
  star: Star,
  log: IssueLog,
  dateOrder?: DateOrder,
): SourceResults[] {
  const tables = input.tables.filter(({ layout }) => holdsResults(roleOf(layout)));
  const dates = new DateSettler(tables, dateOrder);
  for (const table of tables) dates.settle(table);
  return [readErgast, readWeekendFiles, readF1db].flatMap((read) => read(input, star, log));
}
