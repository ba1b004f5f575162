import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { SILENT, type Progress } from '../common/progress.ts';
import { FIRST_TIMED_SEASON, type SessionKind } from '../racing/sessions.ts';
import { HOUR_MS } from '../common/time.ts';
import { readCalendar } from './calendar/calendar.ts';
import type { Meeting, PlannedSession } from './calendar/meeting.ts';
import { fetchSession } from './fetch-session.ts';
import { writeSession } from './output/session-files.ts';
import type { Upstream } from './upstream/upstream.ts';

/** A session that began less than this long ago has not been run yet. */
const SESSION_LENGTH_MS = 2 * HOUR_MS;

export interface SeasonsRequest {
  seasons: readonly number[];
  round?: number;
  kinds: readonly SessionKind[];
  out: string;
  withTelemetry: boolean;
  nowMs?: number;
  progress?: Progress;
}

export interface FetchSummary {
  written: { session: string; folder: string; laps: number }[];
  /** Sessions that lie in the future. */
  notYetRun: number;
  warnings: string[];
  failures: string[];
}

/** Ours to report and go on from; anything else is a bug, and stops the run. */
function reasonOf(error: unknown): string {
  if (error instanceof UserError || codeOf(error)) return messageOf(error);
  throw error;
}

async function plan(
  upstream: Upstream,
  request: SeasonsRequest,
  summary: FetchSummary,
): Promise<{ meeting: Meeting; session: PlannedSession }[]> {
  const { seasons, round, kinds, nowMs = Date.now() } = request;
  const planned = [];
  for (const season of seasons) {
    try {
      if (season < FIRST_TIMED_SEASON)
        throw new UserError(
          `timing data begins in ${FIRST_TIMED_SEASON}. For earlier results, run "f1dw fetch history"`,
        );
      const calendar = await readCalendar(upstream, season);
      const meetings = calendar.filter((meeting) => meeting.round === (round ?? meeting.round));
      if (meetings.length === 0)
        throw new UserError(`there is no round ${round}; the last is ${calendar.at(-1)?.round}`);
      planned.push(
        ...meetings.flatMap((meeting) =>
          meeting.sessions
            .filter(({ kind }) => kinds.includes(kind))
            .map((session) => ({ meeting, session })),
        ),
      );
    } catch (error) {
      summary.failures.push(`${season}: ${reasonOf(error)}.`);
    }
  }
  if (planned.length === 0 && summary.failures.length === 0)
    summary.failures.push(`The calendar has no ${kinds.join(' or ')} there.`);
  const run = planned.filter(({ session }) => session.startMs + SESSION_LENGTH_MS < nowMs);
  summary.notYetRun = planned.length - run.length;
  return run;
}

/** Fetches one session after another. One that fails is named, and the rest go on. */
export async function fetchSeasons(
  upstream: Upstream,
  request: SeasonsRequest,
): Promise<FetchSummary> {
  const { out, withTelemetry, progress = SILENT } = request;
  const summary: FetchSummary = { written: [], notYetRun: 0, warnings: [], failures: [] };
  const planned = await plan(upstream, request, summary);
  progress.begin('Fetching', planned.length);
  for (const { meeting, session } of planned) {
    const name = `${meeting.season} ${meeting.name} (round ${meeting.round}), ${session.kind}`;
    const missing: string[] = [];
    try {
      const onMissing = (what: string, reason: string): void =>
        void missing.push(
          `${name}: written without ${what}, which a later run can fill in. ${reason}.`,
        );
      const fetched = await fetchSession(upstream, { meeting, session, withTelemetry, onMissing });
      summary.written.push({
        session: name,
        folder: await writeSession(out, fetched),
        laps: fetched.laps.length,
      });
      summary.warnings.push(
        ...missing,
        ...fetched.warnings.map((warning) => `${name}: ${warning}.`),
      );
    } catch (error) {
      summary.failures.push(`${name}: ${reasonOf(error)}.`);
    }
    progress.advance(1);
  }
  return summary;
}
