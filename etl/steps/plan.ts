// The third step of a load: from the tables of one part to the rows that they become. Nothing is written.
import { followCalendar } from '../dimensions/session.ts';
import { storedWeekends } from '../dimensions/stored-calendar.ts';
import type { FactBatch } from '../facts/batch.ts';
import type { FactKind, FactPlan, SessionInInput } from '../facts/kind.ts';
import { FACT_KINDS } from '../facts/kinds.ts';
import { calendarOf } from '../identify/settle-dates.ts';
import type { Input } from '../read/input.ts';
import type { Issue } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { compareWithStored, type PlannedBatch } from '../store/facts.ts';
import { warnOfLosses } from '../store/losses.ts';
import type { Load } from './transaction.ts';

export interface PlannedPart {
  batches: PlannedBatch[];
  plans: FactPlan[];
  /** Those that were logged of this part's rows. */
  issues: Issue[];
}

/** Notes which files hold a kind's sessions. Returns whether files that were left unread hold them too. */
function noteSessions(load: Load, kind: FactKind, sessions: readonly SessionInInput[]): boolean {
  const { selection } = load.input;
  const seen = load.sessionsSeen.get(kind) ?? new Set();
  load.sessionsSeen.set(kind, seen);
  let needsMoreFiles = false;
  for (const { sessionKey, files, keepsStored } of sessions) {
    // In a later part, it would replace what the earlier one has just written.
    if (seen.has(sessionKey))
      refuse(
        files[0]?.path ?? '',
        null,
        'its session is in another file too, and one of them does not tell its season. Add a Year column.',
      );
    seen.add(sessionKey);
    for (const file of files) selection.noteSession(file, sessionKey);
    if (keepsStored) {
      load.keptAsStored.add(sessionKey);
      load.tally.addKept(sessionKey, load.star);
      for (const file of files) load.passedOver.add(file);
    }
    if (selection.addFilesOfSession(sessionKey)) needsMoreFiles = true;
  }
  return needsMoreFiles;
}

/** Resolves to null if a session turns out to be in a file that was left unread. That is then selected too. */
export async function plan(load: Load, input: Input): Promise<PlannedPart | null> {
  const { db, star, options, log, isRebuild, superseded, loadLog } = load;
  const files = new Set(input.tables.map(({ file }) => file));
  const issues = (): Issue[] =>
    log.issues.filter((issue) => files.has(issue.file) && !loadLog.has(issue));
  const part = { db, star, options, log, isRebuild, superseded, input, issues };
  const plansByKind = new Map(
    FACT_KINDS.flatMap((kind) => (kind.plan ? [[kind, kind.plan(part)]] : [])),
  );
  const plans = [...plansByKind.values()];

  star.weekends.clear();
  const loaded = plans.flatMap(({ weekends = [] }) => weekends);
  const calendar = calendarOf(input, { loaded, stored: storedWeekends(star) }, options);
  for (const one of plans) await one.findSessions?.(calendar);

  for (const [kind, one] of plansByKind)
    if (noteSessions(load, kind, one.resolveMembers(calendar))) return null;
  followCalendar(star, calendar);

  const made: FactBatch[] = [];
  for (const one of plans) made.push(...(await one.batches()));
  const withRows = made.filter(({ rows }) => rows.length > 0);
  const batches = await compareWithStored(db, withRows, isRebuild);
  warnOfLosses(batches, star, log);
  return { batches, plans, issues: issues() };
}
