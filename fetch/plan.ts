// Which sessions a request means.
import { groupBy } from '../common/collections.ts';
import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { HOUR_MS } from '../common/time.ts';
import { FIRST_TIMED_SEASON, type SessionKind } from '../racing/sessions.ts';
import { readCalendar } from './calendar/calendar.ts';
import type { Meeting, Planned } from './calendar/meeting.ts';
import type { Upstream } from './upstream/upstream.ts';

/** A session that began less than this long ago has not been run yet. */
export const SESSION_LENGTH_MS = 2 * HOUR_MS;

export interface Wanted {
  seasons: readonly number[];
  round?: number;
  kinds: readonly SessionKind[];
  nowMs?: number;
}

export interface FetchPlan {
  /** The wanted sessions that have been run, in order. */
  sessions: Planned[];
  notYetRun: number;
  /** The weekends with an official list by now, each with the kinds of session that have been run. */
  weekends: { meeting: Meeting; run: SessionKind[]; isLastRound: boolean }[];
  /**
   * A session of any kind that is on now, or within half an hour of it. OpenF1 closes for that
   * time.
   */
  live?: Planned;
  failures: string[];
}

/**
 * The message of a user's or a system error, which the run reports before it goes on. Any other
 * error is a bug, and is rethrown.
 */
export function reasonOf(error: unknown): string {
  if (error instanceof UserError || codeOf(error)) return messageOf(error);
  throw error;
}

async function sessionsOf(upstream: Upstream, season: number, round?: number): Promise<Planned[]> {
  if (season < FIRST_TIMED_SEASON)
    throw new UserError(
      `timing data begins in ${FIRST_TIMED_SEASON}. For earlier results, run "f1dw update history"`,
    );
  const calendar = await readCalendar(upstream, season);
  if (round !== undefined && !calendar.some((meeting) => meeting.round === round))
    throw new UserError(`there is no round ${round}; the last is ${calendar.at(-1)?.round}`);
  return calendar.flatMap((meeting) => meeting.sessions.map((session) => ({ meeting, session })));
}

export async function plan(
  upstream: Upstream,
  { seasons, round, kinds, nowMs = Date.now() }: Wanted,
): Promise<FetchPlan> {
  const all: Planned[] = [];
  const failures: string[] = [];
  for (const season of seasons) {
    try {
      all.push(...(await sessionsOf(upstream, season, round)));
    } catch (error) {
      failures.push(`${season}: ${reasonOf(error)}.`);
    }
  }
  const wanted = all.filter(
    ({ meeting, session }) =>
      meeting.round === (round ?? meeting.round) && kinds.includes(session.kind),
  );
  if (wanted.length === 0 && failures.length === 0)
    failures.push(`The calendar has no ${kinds.join(' or ')} there.`);
  const isRun = ({ session }: Planned): boolean => session.startMs + SESSION_LENGTH_MS < nowMs;
  const sessions = wanted.filter(isRun);
  const listed = all.filter(
    (one) =>
      one.meeting.round === (round ?? one.meeting.round) &&
      ['qualifying', 'sprint', 'race'].includes(one.session.kind) &&
      isRun(one),
  );
  const weekends = [...groupBy(listed, ({ meeting }) => meeting)].map(([meeting, own]) => ({
    meeting,
    run: own.map(({ session }) => session.kind),
    isLastRound: all.findLast((one) => one.meeting.season === meeting.season)?.meeting === meeting,
  }));
  const live = all.findLast(({ session }) => {
    const sinceMs = nowMs - session.startMs;
    return sinceMs > -HOUR_MS / 2 && sinceMs < SESSION_LENGTH_MS + HOUR_MS / 2;
  });
  return { sessions, notYetRun: wanted.length - sessions.length, weekends, live, failures };
}
