// Fetches every session's laps first and OpenF1's slow telemetry afterwards, so that a run that is
// cut short leaves usable seasons.
import { unique } from '../common/collections.ts';
import { SILENT, type Progress } from '../common/progress.ts';
import { sum } from '../common/statistics.ts';
import { HOUR_MS, isoDateTime } from '../common/time.ts';
import { SOURCE_TITLES, type LapSource } from '../racing/sources.ts';
import { titleOf } from './calendar/meeting.ts';
import { fetchResults } from './fetch-results.ts';
import {
  blankReport,
  jobsOf,
  take,
  whyNot,
  type FetchReport,
  type Job,
  type SeasonsRequest,
} from './job.ts';
import { plan, reasonOf, SESSION_LENGTH_MS } from './plan.ts';
import { attempt, type Upstream } from './upstream/upstream.ts';

/**
 * The kinds of failure that deserve a warning. A refusal has already been explained, and it is
 * usual for a source to lack a session.
 */
const MISHAPS = ['passing', 'final', 'too_large'] as const;

export interface FetchSummary extends FetchReport {
  /** Sessions that lie in the future. */
  notYetRun: number;
  /** Sessions whose files stay as they were. */
  kept: number;
  /** Weekends whose official lists were written. */
  results: number;
  /** Set if some sessions' telemetry has yet to be fetched. */
  telemetry?: {
    sessions: number;
    cars: number;
    fetch: (progress?: Progress) => Promise<FetchReport>;
  };
}

/**
 * Whether to skip a richer source for a session that is already complete on disk, because that
 * source has refused a session of the same season.
 */
function isHopeless(job: Job, source: LapSource, jobs: readonly Job[]): boolean {
  const hasRefused = ({ meeting, failures }: Job): boolean =>
    meeting.season === job.meeting.season &&
    failures.some((one) => one.source === source && one.error.kind === 'refused');
  return job.onDisk !== null && !job.sources.includes(job.onDisk.source) && jobs.some(hasRefused);
}

async function fetchTelemetry(
  upstream: Upstream,
  request: SeasonsRequest,
  jobs: readonly Job[],
  progress: Progress,
): Promise<FetchReport> {
  const report = blankReport();
  progress.begin('Telemetry', sum(jobs.map(({ carsToCome }) => carsToCome)));
  // The latest sessions come first, as the user is most likely waiting for them.
  for (const job of jobs.toReversed()) {
    await take(upstream, request, job, 'openf1', report, () => progress.advance(1)).catch(
      (error: unknown) => report.failures.push(`${titleOf(job)}: ${reasonOf(error)}.`),
    );
  }
  return report;
}

/** Fetches one session after another. One that fails is named, and the rest go on. */
export async function fetchSeasons(
  upstream: Upstream,
  request: SeasonsRequest,
): Promise<FetchSummary> {
  const { progress = SILENT } = request;
  const { sessions, notYetRun, weekends, live, failures } = await plan(upstream, request);
  const summary: FetchSummary = { ...blankReport(), failures, notYetRun, kept: 0, results: 0 };
  const jobs = await jobsOf(sessions, request);

  async function isTaken(job: Job, source: LapSource): Promise<boolean> {
    if (!job.sources.includes(source) || isHopeless(job, source, jobs)) return false;
    const failure = await attempt(take(upstream, request, job, source, summary));
    if (failure) job.failures.push({ source, error: failure });
    const why = failure ? '' : whyNot(job, MISHAPS);
    if (why) summary.warnings.push(`${titleOf(job)}: taken from ${SOURCE_TITLES[source]}. ${why}`);
    return !failure;
  }

  /** Tries `sources` on each job, and returns the jobs that none of them could do. */
  async function round(open: readonly Job[], sources: readonly LapSource[]): Promise<Job[]> {
    const left: Job[] = [];
    for (const job of open) {
      try {
        let isDone = false;
        for (const source of sources) isDone ||= await isTaken(job, source);
        if (!isDone) left.push(job);
        else progress.advance(1);
      } catch (error) {
        summary.failures.push(`${titleOf(job)}: ${reasonOf(error)}.`);
      }
    }
    return left;
  }

  progress.begin('Laps', jobs.length);
  const left = await round(jobs, ['archive', 'openf1']);
  summary.results = await fetchResults(upstream, request, weekends, summary.warnings);
  // Jolpica's laps come last. They would use up its hourly quota of requests, which every race
  // needs for its lap 1 times and its results.
  for (const job of await round(left, ['jolpica'])) {
    const isKept =
      job.onDisk !== null &&
      (job.sources.length === 0 || job.isTopUp || (request.source ?? 'auto') === 'auto');
    const why = whyNot(job, isKept ? MISHAPS : undefined);
    if (!isKept) summary.failures.push(`${titleOf(job)}: ${why}`);
    else if (why) summary.warnings.push(`${titleOf(job)}: kept as it is. ${why}`);
    summary.kept += Number(isKept);
  }

  const refusers = unique(
    jobs.flatMap((job) =>
      job.failures.filter(({ error }) => error.kind === 'refused').map(({ source }) => source),
    ),
  );
  if (live && refusers.includes('openf1')) {
    const openMs = live.session.startMs + SESSION_LENGTH_MS + HOUR_MS / 2;
    summary.warnings.unshift(
      `${titleOf(live)} is on now. OpenF1 should be open again by ${isoDateTime(openMs).slice(0, 16)} UTC.`,
    );
  }
  const toCome = jobs.filter(({ carsToCome }) => carsToCome > 0);
  if (toCome.length > 0) {
    summary.telemetry = {
      sessions: toCome.length,
      cars: sum(toCome.map(({ carsToCome }) => carsToCome)),
      fetch: (shown = SILENT) => fetchTelemetry(upstream, request, toCome, shown),
    };
  }
  return summary;
}
