import type { Star } from '../dimensions/star.ts';
import { DateSettler } from '../identify/date-order.ts';
import { holdsResults, roleOf, type Input } from '../layouts/input.ts';
import type { DateOrder } from '../read/dates.ts';
import type { IssueLog } from '../read/issues.ts';
import type { Book } from './book.ts';
import { ergastBooks } from './ergast-book.ts';
import { f1dbBooks } from './f1db-book.ts';
import { weekendBooks } from './weekend-book.ts';

/** The input's results. Their races are a calendar, and that must be whole before any list finds its session. */
export function readBooks(input: Input, star: Star, log: IssueLog, dateOrder?: DateOrder): Book[] {
  const tables = input.tables.filter(({ layout }) => holdsResults(roleOf(layout)));
  const dates = new DateSettler(tables, dateOrder);
  for (const table of tables) dates.settle(table);
  return [ergastBooks, weekendBooks, f1dbBooks].flatMap((read) => read(input, star, log));
}
