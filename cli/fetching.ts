// What the `fetch` and `update` commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { groupBy, unique } from '../common/collections.ts';
import { UserError } from '../common/errors.ts';
import { counted } from '../common/text.ts';
import type { FetchReport } from '../fetch/job.ts';
import type { UpstreamOptions } from '../fetch/upstream/open.ts';
import type { Upstream } from '../fetch/upstream/upstream.ts';
import type { TraceLevel } from '../racing/channels.ts';
import { SESSION_KINDS, type SessionKind } from '../racing/sessions.ts';
import { LAP_SOURCES, SOURCE_TITLES, type LapSource } from '../racing/sources.ts';
import {
  commaList,
  positiveNumber,
  sessionKind,
  tracesOption,
  wholeNumber,
  year,
} from './options.ts';
import { note, print } from './output.ts';
import { withProgressBar } from './progress-bar.ts';

export interface FetchOptions extends UpstreamOptions {
  round?: number;
  session?: SessionKind[];
  source: LapSource | 'auto';
  out: string;
  telemetry: boolean;
  traces?: TraceLevel;
  timeout?: number;
  dump?: string;
  f1db?: string;
}

export type Seasons = number[] | 'history';

/** Parses "2023", "2022-2023", "2019,2021-2023" or "history". */
export function seasonList(text: string): Seasons {
  if (text === 'history') return text;
  const seasons = commaList(text).flatMap((span) => {
    const [first = 0, last = first, ...more] = span.split('-').map(year);
    if (last < first || more.length > 0)
      throw new InvalidArgumentError('Write the seasons like 2023 or 2022-2023.');
    return Array.from({ length: last - first + 1 }, (_, later) => first + later);
  });
  return unique(seasons);
}

function sessionKinds(text: string, earlier: SessionKind[] = []): SessionKind[] {
  return text === 'all' ? [...SESSION_KINDS] : [...earlier, ...commaList(text).map(sessionKind)];
}

export function addFetchOptions(command: Command): Command {
  const source = new Option(
    '--source <source>',
    'where laps come from; auto takes the richest that answers',
  );
  return command
    .option('--round <n>', 'only this round', wholeNumber)
    .option(
      '--session <kinds>',
      `all, or some of ${SESSION_KINDS.join(', ')} (default: race)`,
      sessionKinds,
    )
    .addOption(source.choices(['auto', ...LAP_SOURCES]).default('auto'))
    .option('--out <dir>', 'where the files go', 'data')
    .option('--no-telemetry', 'skip the large files, and with them speed, gear, brake and DRS')
    .addOption(tracesOption())
    .option('--dump <zip|dir>', "for history: a copy of Jolpica's dump, in place of a download")
    .option('--f1db <zip|dir>', "for history: a copy of F1DB's CSV release, in place of a download")
    .option('--refresh', 'download again what the cache has, for revised results')
    .option('--mirror <url|dir>', 'read this mirror, and contact nothing else')
    .option('--cache <dir>', 'where downloads are kept (default: .cache in the output folder)')
    .option(
      '--timeout <seconds>',
      'how long a silent server is waited for (default: 30)',
      positiveNumber,
    );
}

/** `work` gets the upstream, and a function that prints the upstream's warnings so far. */
export async function withUpstream<Result>(
  options: FetchOptions,
  work: (upstream: Upstream, tell: () => void) => Promise<Result>,
): Promise<Result> {
  const { openUpstream } = await import('../fetch/upstream/open.ts');
  const untold: string[] = [];
  const tell = (): void =>
    unique(untold.splice(0)).forEach((message) => note(`Warning: ${message}`));
  const upstream = await openUpstream(
    { ...options, timeoutSeconds: options.timeout },
    options.out,
    (message) => untold.push(message),
  );
  try {
    return await work(upstream, tell);
  } finally {
    await upstream.close();
    tell();
  }
}

/** A warning that several sessions share is printed once, after all their names. */
function printWarnings(warnings: readonly string[]): void {
  const split = warnings.map(
    (warning) => /^(.*?\(round \d+\), \w+): (.*)/s.exec(warning)?.slice(1) ?? [warning],
  );
  for (const [[name, text], ...others] of groupBy(split, (parts) => parts.at(-1)).values()) {
    const names = [name, ...others.map(([other]) => other)];
    note(`Warning: ${text === undefined ? name : `${names.join('; ')}: ${text}`}`);
  }
}

export function printOutcome(
  { written, warnings }: FetchReport,
  what: (laps: number) => string,
): void {
  printWarnings(warnings);
  for (const { session, laps, traces, folder, source, isProvisional } of written) {
    const from = `${SOURCE_TITLES[source]}${isProvisional ? ', provisional' : ''}`;
    print(
      `${session}: ${what(laps)} in ${folder}, from ${from}${traces > 0 ? `, with ${counted(traces, 'trace')}` : ''}`,
    );
  }
}

export const DATA_LICENCE =
  "OpenF1's and Jolpica's data is under CC BY-NC-SA 4.0: credit them, and make no commercial use of it.";

export function failIfAny(failures: readonly string[]): void {
  if (failures.length > 0)
    throw new UserError(
      `${counted(failures.length, 'failure')}, named above. What was fetched is kept.`,
    );
}

export interface Steps {
  onlyNew?: boolean;
  /** Runs when every session has its laps, and again if telemetry is added afterwards. */
  afterWriting: (written: number) => Promise<void> | void;
}

/** Fetches the seasons' laps. If any session fails, it throws only after the rest are done. */
export async function fetchTiming(
  seasons: number[],
  options: FetchOptions,
  steps: Steps,
): Promise<void> {
  for (const flag of ['dump', 'f1db'] as const)
    if (options[flag] !== undefined)
      throw new UserError(`--${flag} goes with "f1dw fetch history".`);
  const { fetchSeasons } = await import('../fetch/fetch-seasons.ts');
  const { out, round, source, session: kinds = ['race'], telemetry: withTelemetry } = options;
  const { traces = withTelemetry ? 'best' : 'none' } = options;
  const requestsPerCar = traces === 'none' ? 1 : 2;
  const request = {
    seasons,
    round,
    kinds,
    source,
    out,
    withTelemetry,
    traces,
    refresh: options.refresh,
    onlyNew: steps.onlyNew,
  };
  const failures = await withUpstream(options, async (upstream, tell) => {
    const summary = await withProgressBar((progress) =>
      fetchSeasons(upstream, { ...request, progress }),
    );
    const { written, kept, notYetRun, results, telemetry } = summary;
    tell();
    printOutcome(summary, (laps) => counted(laps, 'lap'));
    if (notYetRun > 0) note(`Not yet run: ${counted(notYetRun, 'session')}.`);
    if (kept > 0) note(`Kept as they are: ${counted(kept, 'session')}.`);
    if (written.length > 0) note(`Fetched ${counted(written.length, 'session')}.`);
    if (results > 0) note(`Fetched the results of ${counted(results, 'weekend')}.`);
    if (results > 0 || written.some(({ source }) => source !== 'archive')) note(DATA_LICENCE);
    for (const failure of summary.failures) note(`Failed: ${failure}`);
    await steps.afterWriting(written.length + results);
    if (!telemetry) return summary.failures;

    note(
      `Now the telemetry of ${counted(telemetry.sessions, 'session')}: up to ${counted(Math.ceil((telemetry.cars * requestsPerCar) / 30), 'minute')} at OpenF1's pace. It is safe to stop, and the next run goes on from there.`,
    );
    const later = await withProgressBar(telemetry.fetch);
    tell();
    printOutcome(later, () => 'telemetry');
    for (const failure of later.failures) note(`Failed: ${failure}`);
    if (later.written.length > 0) await steps.afterWriting(later.written.length);
    return [...summary.failures, ...later.failures];
  });
  failIfAny(failures);
}
