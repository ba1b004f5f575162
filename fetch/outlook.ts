// What an update has yet to fetch, in the order of use, and how long the services' limits make that take.
import { groupBy } from '../common/collections.ts';
import { sum } from '../common/statistics.ts';
import { SESSION_KINDS, type SessionKind } from '../racing/sessions.ts';
import { SIDE_TABLES } from '../timing/openf1/tables.ts';
import { jobsOf, SESSIONS_PER_BATCH, type Job, type SeasonsRequest } from './job.ts';
import { plan } from './plan.ts';
import { JOLPICA, OPENF1 } from './upstream/hosts.ts';
import type { Upstream } from './upstream/upstream.ts';

const MAIN_KINDS = SESSION_KINDS.filter((kind) => !kind.startsWith('practice'));

/** These are counted against the stand-in for the services, in test/first-update.full.test.ts. */
const REQUESTS = {
  /** The laps, and each side table. */
  ofBatch: 1 + Object.keys(SIDE_TABLES).length,
  /** Jolpica's: a weekend's results, and what a session's laps take from them. */
  ofWeekend: 7,
  /** The samples and the positions of each of some 20 cars. */
  ofTelemetry: 42,
};

export interface Stage {
  requests: SeasonsRequest[];
  /** How many sessions it has to fetch, or to fetch again. */
  sessions: number;
  minutes: number;
}

export interface Outlook {
  latest: Stage & { name: string | undefined };
  others: Stage;
  telemetry: Stage;
}

interface Pace {
  spacingMs: number;
  quota: { requests: number; withinMs: number };
}

function minutesFor(requests: number, { spacingMs, quota }: Pace): number {
  const waits = Math.max(0, Math.ceil(requests / quota.requests) - 1);
  return (waits * quota.withinMs + (requests - waits * quota.requests) * spacingMs) / 60_000;
}

function lapsStage(requests: SeasonsRequest[], jobs: readonly Job[]): Stage {
  const open = jobs.filter(({ onDisk }) => !onDisk?.isFinal);
  const seasons = [...groupBy(open, ({ meeting }) => meeting.season).values()];
  const batches = sum(seasons.map(({ length }) => Math.ceil(length / SESSIONS_PER_BATCH)));
  const weekends = groupBy(open, ({ meeting }) => meeting).size;
  const minutes =
    minutesFor(seasons.length + batches * REQUESTS.ofBatch, OPENF1) +
    minutesFor(weekends * REQUESTS.ofWeekend, JOLPICA);
  return { requests, sessions: open.length, minutes };
}

const lacksTelemetry = ({ onDisk }: Job): boolean =>
  !onDisk ||
  (onDisk.source !== 'jolpica' && (onDisk.telemetry !== 'all' || onDisk.traces === 'none'));

/** Whether any session of a season has been run, as far as any calendar is to be had. */
export async function hasBegun(upstream: Upstream, season: number): Promise<boolean> {
  return (await plan(upstream, { seasons: [season], kinds: SESSION_KINDS })).sessions.length > 0;
}

/** A calendar that cannot be had is reported when its season's turn comes. */
export async function outlookOf(
  upstream: Upstream,
  seasons: readonly number[],
  out: string,
): Promise<Outlook> {
  const whole = {
    seasons,
    out,
    kinds: SESSION_KINDS,
    onlyNew: true,
    withTelemetry: true,
    traces: 'best',
  } as const;
  const jobs = await jobsOf((await plan(upstream, whole)).sessions, whole);
  const last = jobs.at(-1)?.meeting;
  const ofWeekend = (
    { season, round }: Job['meeting'],
    kinds: readonly SessionKind[],
  ): SeasonsRequest => ({
    ...whole,
    seasons: [season],
    round,
    kinds,
  });
  const later = (request: SeasonsRequest): SeasonsRequest => ({
    ...request,
    defersTelemetry: true,
  });

  const main = jobs.filter(({ session }) => MAIN_KINDS.includes(session.kind));
  const silent = main.filter(lacksTelemetry);
  const weekends = [...groupBy(silent, ({ meeting }) => meeting)].toReversed();
  return {
    latest: {
      name: last && `${last.season} ${last.name}`,
      ...lapsStage(
        last ? [later(ofWeekend(last, SESSION_KINDS))] : [],
        jobs.filter(({ meeting }) => meeting === last),
      ),
    },
    others: lapsStage(
      seasons
        .toReversed()
        .map((season) => later({ ...whole, seasons: [season], kinds: MAIN_KINDS })),
      main.filter(({ meeting }) => meeting !== last),
    ),
    telemetry: {
      // A weekend's race comes before its qualifying, as it is the newer.
      requests: weekends.flatMap(([meeting, own]) =>
        own.toReversed().map(({ session }) => ofWeekend(meeting, [session.kind])),
      ),
      sessions: silent.length,
      minutes: minutesFor(silent.length * REQUESTS.ofTelemetry, OPENF1),
    },
  };
}
