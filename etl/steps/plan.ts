// From the tables of one part of a load to what it would write: identify, gather, dimensions, facts.
import { unique } from '../../common/collections.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { resolveLaps } from '../facts/laps/resolve.ts';
import { followCalendar } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import { storedWeekends } from '../dimensions/stored-calendar.ts';
import { refuseIfMostlySetAside } from '../facts/attribution.ts';
import type { FactBatch } from '../facts/batch.ts';
import { lapBatch } from '../facts/laps/kind.ts';
import { gather } from '../facts/laps/gather/gather.ts';
import { placeLists } from '../facts/results/source-results.ts';
import { readResultSources } from '../facts/results/kind.ts';
import { reconcile } from '../facts/results/merge/reconcile.ts';
import { addOpenf1Events } from '../facts/laps/sessions/openf1-events.ts';
import { findSessions } from '../facts/laps/sessions/find-sessions.ts';
import { calendarOf } from '../identify/settle-dates.ts';
import type { Input } from '../facts/layouts.ts';
import type { LoadOptions } from '../options.ts';
import type { InputFile } from '../read/input-file.ts';
import type { Issue, IssueLog } from '../read/issues.ts';
import { planBatches, type PlannedBatch } from '../store/facts.ts';
import { withoutLossOfLive } from '../facts/laps/versions/against-stored.ts';
import { warnOfLosses } from '../store/losses.ts';
import { withoutPoorer } from '../facts/laps/versions/richer.ts';

export interface PartContext {
  star: Star;
  options: LoadOptions;
  isRebuild: boolean;
  log: IssueLog;
  /** Told of the files that hold a session, before they are merged. `isKept` if a richer stored one stays. */
  onSession: (sessionKey: number, files: InputFile[], isKept: boolean) => void;
}

/** `issues` gives those that have been logged of this part. */
export async function planPart(
  db: Reader,
  input: Input,
  issues: () => Issue[],
  context: PartContext,
): Promise<PlannedBatch[]> {
  const { star, options, isRebuild, log, onSession } = context;
  star.weekends.clear();
  const books = readResultSources(input, star, log, options.dateOrder);
  addOpenf1Events(input);
  const calendar = calendarOf(
    input,
    {
      loaded: books.flatMap(({ weekends }) => weekends.map(({ listing }) => listing)),
      stored: storedWeekends(star),
    },
    options,
  );
  const found = findSessions(input, calendar, options, log);
  // Before gathering passes over the poorer sources.
  const files = new Map(
    found.map(({ event, tables }) => [event, unique(tables.map(({ file }) => file))]),
  );
  const gathered = gather(input, found, log);
  let taken = gathered;
  if (!isRebuild && options.keepRicher !== false)
    taken = await withoutLossOfLive(db, taken, star, log);
  if (!isRebuild && options.keepRicher) taken = await withoutPoorer(db, taken, star, log);

  const claims = books.flatMap((book) => placeLists(book, calendar, star));
  const batches: FactBatch[] = [];
  for (const session of gathered) {
    const { event } = session;
    const resolved = taken.includes(session) ? resolveLaps(session, star, log) : undefined;
    onSession(
      resolved?.session.session_key ?? event.weekend.storedKey(event.kind) ?? 0,
      files.get(event) ?? [],
      !resolved,
    );
    if (resolved) batches.push(lapBatch(resolved));
  }
  followCalendar(star, calendar);
  batches.unshift(...(await reconcile(isRebuild ? null : db, claims, star, log)));
  refuseIfMostlySetAside(issues(), batches, new Set(input.lapTables.map(({ file }) => file)));
  const planned = await planBatches(
    db,
    batches.filter(({ rowCount }) => rowCount > 0),
    isRebuild,
  );
  await warnOfLosses(db, planned, star, log);
  return planned;
}
