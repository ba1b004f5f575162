// One session's way from a source to its files.
import { batches, groupBy } from '../common/collections.ts';
import type { Progress } from '../common/progress.ts';
import { SOURCE_TITLES, type LapSource } from '../racing/sources.ts';
import { titleOf, type Planned } from './calendar/meeting.ts';
import { isSettled, sourcesFor, type SourceChoice } from './choose-source.ts';
import { beyondReach, fetchSession } from './fetch-session.ts';
import { readSessionOnDisk, type SessionOnDisk } from './output/on-disk.ts';
import { folderOf, writeEvents, writeSession } from './output/session-files.ts';
import { writeTraces } from './output/trace-files.ts';
import type { Wanted } from './plan.ts';
import { UpstreamError, type Upstream } from './upstream/upstream.ts';

/**
 * How many sessions' tables to ask OpenF1 for at once. Eight races' laps are about as large as one
 * car's samples, which it gives in one reply.
 */
export const SESSIONS_PER_BATCH = 8;

export interface SeasonsRequest extends Wanted, SourceChoice {
  out: string;
  /** Ask again for results that had settled. */
  refresh?: boolean;
  /** Leave telemetry to a later request, but strip none from the files that have it. */
  defersTelemetry?: boolean;
  progress?: Progress;
}

export interface Written {
  session: string;
  folder: string;
  laps: number;
  traces: number;
  source: LapSource;
  isProvisional: boolean;
}

export interface FetchReport {
  written: Written[];
  warnings: string[];
  failures: string[];
}

export interface Job extends Planned {
  onDisk: SessionOnDisk | null;
  /** The sources to try, in order. */
  sources: LapSource[];
  /** Whether its own source is asked for nothing but the messages and details that its folder lacks. */
  isTopUp: boolean;
  batch: Planned[];
  failures: { source: LapSource; error: UpstreamError }[];
  /** How many cars' telemetry has yet to be fetched. */
  carsToCome: number;
}

export const blankReport = (): FetchReport => ({ written: [], warnings: [], failures: [] });

const WITHOUT_SAMPLES = { withTelemetry: false, traces: 'none' } as const;

export async function jobsOf(
  sessions: readonly Planned[],
  request: SeasonsRequest,
): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const planned of sessions) {
    const onDisk = await readSessionOnDisk(request.out, planned);
    const choice = { ...request, ...(request.defersTelemetry && WITHOUT_SAMPLES) };
    jobs.push({
      ...planned,
      onDisk,
      sources: sourcesFor(planned, onDisk, choice),
      isTopUp: isSettled(onDisk, choice),
      batch: [],
      failures: [],
      carsToCome: 0,
    });
  }
  const forOpenf1 = jobs.filter(({ sources }) => sources.includes('openf1'));
  for (const season of groupBy(forOpenf1, ({ meeting }) => meeting.season).values()) {
    for (const batch of batches(season, SESSIONS_PER_BATCH))
      for (const job of batch) job.batch = batch;
  }
  return jobs;
}

/** Adds the messages and details to a settled session. Its laps stay, and so does their telemetry. */
async function topUp(
  upstream: Upstream,
  out: string,
  job: Job,
  source: LapSource,
  report: FetchReport,
): Promise<void> {
  const request = { ...job, ...WITHOUT_SAMPLES, upstream, onMissing: () => {} };
  const fetched = await fetchSession(source, request);
  if (fetched.messages.length === 0) throw new UpstreamError('absent', 'it has no messages');
  await writeEvents(out, fetched);
  const { laps, isProvisional } = fetched;
  const written = { session: titleOf(job), folder: folderOf(out, job), source, isProvisional };
  report.written.push({ ...written, laps: laps.length, traces: 0 });
}

/**
 * Fetches a session from one source and writes it. `onCar` marks the second pass, which adds the
 * telemetry and reports only on that.
 */
export async function take(
  upstream: Upstream,
  request: SeasonsRequest,
  job: Job,
  source: LapSource,
  report: FetchReport,
  onCar?: () => void,
): Promise<void> {
  const reason = beyondReach(source, job);
  if (reason) throw new UpstreamError('absent', reason);
  if (job.isTopUp && source === job.onDisk?.source)
    return topUp(upstream, request.out, job, source, report);
  // OpenF1's samples come in a second pass anyway. The archive's come with its laps.
  const isDeferred = request.defersTelemetry && (job.onDisk?.telemetry ?? 'none') === 'none';
  const {
    out,
    withTelemetry,
    traces: asked = 'none',
  } = { ...request, ...(isDeferred && WITHOUT_SAMPLES) };
  // A folder that already has traces of every lap keeps them all.
  const traces = asked === 'best' && job.onDisk?.traces === 'all' ? 'all' : asked;
  const missing: string[] = [];
  const onMissing = (what: string, why: string): void =>
    void missing.push(`written without ${what}, which a later run can fill in. ${why}`);
  const fetched = await fetchSession(source, {
    ...job,
    upstream,
    withTelemetry,
    traces,
    onMissing,
  });
  const { laps, entrants, isProvisional, addTelemetry } = fetched;
  let { samples } = fetched;
  missing.push(...fetched.warnings);
  if (onCar) {
    missing.length = 0;
    samples = await addTelemetry?.(onCar);
  } else if ((withTelemetry || traces !== 'none') && addTelemetry) job.carsToCome = entrants.size;

  // Files that have telemetry are not overwritten until there is new telemetry to replace it.
  const wouldStrip =
    job.carsToCome > 0 && job.onDisk?.source === source && job.onDisk.telemetry !== 'none';
  const hasMeans = laps.some(({ means }) => means);
  if (hasMeans || !(wouldStrip || onCar)) await writeSession(out, fetched);
  if (samples?.size) await writeTraces(out, fetched, samples, traces);
  if (hasMeans || samples?.size || !onCar)
    report.written.push({
      session: titleOf(job),
      folder: folderOf(out, job),
      laps: laps.length,
      traces: samples?.size ?? 0,
      source,
      isProvisional,
    });
  report.warnings.push(...missing.map((warning) => `${titleOf(job)}: ${warning}.`));
}

export function whyNot({ failures }: Job, kinds?: readonly UpstreamError['kind'][]): string {
  return failures
    .filter(({ error }) => kinds?.includes(error.kind) ?? true)
    .map(({ source, error }) => `${SOURCE_TITLES[source]}: ${error.message}.`)
    .join(' ');
}
