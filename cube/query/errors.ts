import { distance } from 'fastest-levenshtein';
import { minBy } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { fold, shorten } from '../../common/text.ts';

/** The question is at fault, not the warehouse. */
export class QueryError extends UserError {
  override name = 'QueryError';
}

export class QueryTimeoutError extends UserError {
  override name = 'QueryTimeoutError';

  constructor(seconds: number) {
    super(
      `The query took longer than the limit of ${seconds} s. Ask for less: filter more, or group by fewer dimensions.`,
    );
  }
}

/** Too many simulations are waiting for their turn. */
export class BusyError extends UserError {
  override name = 'BusyError';

  constructor() {
    super('Too many simulations are waiting. Try again shortly.');
  }
}

export function quoted(text: unknown): string {
  return JSON.stringify(
    shorten(typeof text === 'string' ? text : (JSON.stringify(text) ?? ''), 80),
  );
}

/**
 * Whether a name is near enough to be what was meant. Among hundreds of members, the nearest is
 * often absurd.
 */
export function isLike(wanted: string, name: string): boolean {
  const short = fold(wanted.slice(0, 80));
  return fold(name).startsWith(short) || distance(short, fold(name)) <= short.length / 3;
}

export function didYouMean(wanted: string, names: readonly string[]): string {
  const short = fold(wanted.slice(0, 80));
  // A prefix counts as near: "lap_time" is closer to lap_time_avg than its edit distance says.
  const distanceTo = (name: string): number =>
    short && fold(name).startsWith(short) ? 1.5 : distance(short, fold(name));
  const nearest = minBy(names, distanceTo);
  // With over half of its letters changed, a name is another word, and no slip of the finger.
  const isNear = nearest !== undefined && distanceTo(nearest) <= Math.max(1.5, short.length / 2);
  return isNear ? ` Did you mean ${quoted(nearest)}?` : '';
}

/** The entry of that name. Only declared names pass, so none from a user ever reaches SQL. */
export function lookUp<Entry>(entries: Record<string, Entry>, name: string, what: string): Entry {
  const entry = Object.hasOwn(entries, name) ? entries[name] : undefined;
  if (entry !== undefined) return entry;
  throw new QueryError(
    `There is no ${what} ${quoted(name)}.${didYouMean(String(name), Object.keys(entries))}`,
  );
}
