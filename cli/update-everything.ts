// An update that is told nothing fills every page, in the order of use, and loads as it goes.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../common/errors.ts';
import { counted } from '../common/text.ts';
import { DAY_MS } from '../common/time.ts';
import { fetchSeasons } from '../fetch/fetch-seasons.ts';
import type { FetchReport, SeasonsRequest } from '../fetch/job.ts';
import { outlookOf, type Outlook, type Stage } from '../fetch/outlook.ts';
import type { Upstream } from '../fetch/upstream/upstream.ts';
import { failureOf, fetchHistory } from './fetch-history.ts';
import { DATA_LICENCE, failIfAny, printOutcome, type FetchOptions } from './fetching.ts';
import { note } from './output.ts';
import { withProgressBar } from './progress-bar.ts';

/** Jolpica's free dump is this far behind, and each weekend's own results fill the time between. */
const HISTORY_KEEPS_MS = 14 * DAY_MS;

/** Its sessions are named as in "2024 Monaco Grand Prix (round 8), race". */
const OF_OTHER_SESSION = /^[^:]*\(round \d+\), (?!race:)/;

function isHistoryDue(folder: string): boolean {
  const writtenMs = statSync(join(folder, 'results.csv'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - writtenMs > HISTORY_KEEPS_MS;
}

function announce({ latest, others, telemetry }: Outlook, hasHistory: boolean): void {
  const time = (minutes: number): string =>
    minutes < 1 ? 'under a minute' : `about ${counted(Math.ceil(minutes), 'minute')}`;
  const line = (what: string, { sessions, minutes }: Stage): string[] =>
    sessions > 0 ? [`${what}: ${counted(sessions, 'session')}, ${time(minutes)}`] : [];
  const parts = [
    ...line(`The latest weekend, the ${latest.name}`, latest),
    ...(hasHistory ? ['The history since 1950: two downloads, about a minute'] : []),
    ...line('The other races, qualifyings and sprints', others),
    ...line('Telemetry, newest first', telemetry),
  ];
  if (parts.length === 0) return;
  note(parts.map((part, before) => `  ${before + 1}. ${part}.`).join('\n'));
  note(
    'Each part is loaded as it comes. Ctrl-C keeps what is done, and the next update goes on from there.',
  );
}

/** Runs one load at a time. On Ctrl-C it loads what has been fetched, and ends the process. */
function loadingOnInterrupt(load: () => Promise<void>): {
  load: () => Promise<void>;
  stop: () => void;
} {
  let running: Promise<unknown> = Promise.resolve();
  let isInterrupted = false;
  function onInterrupt(): void {
    isInterrupted = true;
    note(
      'Stopping. What has been fetched is being loaded; a second Ctrl-C leaves that to the next update.',
    );
    void running
      .then(load, load)
      .catch((error: unknown) => note(`Failed: ${messageOf(error)}`))
      .finally(() => process.exit(130));
  }
  process.once('SIGINT', onInterrupt);
  return {
    // Once interrupted, the update waits here for the process to end.
    load: () => (isInterrupted ? new Promise(() => {}) : (running = load())),
    stop: () => process.off('SIGINT', onInterrupt),
  };
}

export async function updateEverything(
  seasons: readonly number[],
  options: FetchOptions,
  { upstream, tell }: { upstream: Upstream; tell: () => void },
  loadFetched: () => Promise<void>,
): Promise<void> {
  const outlook = await outlookOf(upstream, seasons, options.out);
  const history = join(options.out, 'history');
  announce(outlook, isHistoryDue(history));

  const loader = loadingOnInterrupt(loadFetched);
  // A session has two turns, for its laps and for its telemetry, and what it lacks is said once.
  const failures = new Set<string>();
  const warnings = new Set<string>();
  let hasLoaded = false;
  async function load(): Promise<void> {
    hasLoaded = true;
    await loader.load();
  }
  function report(outcome: FetchReport, what: (laps: number) => string): void {
    tell();
    printOutcome(
      { ...outcome, warnings: outcome.warnings.filter((one) => !warnings.has(one)) },
      what,
    );
    for (const warning of outcome.warnings) warnings.add(warning);
    for (const failure of outcome.failures.filter((one) => !failures.has(one))) {
      note(`Failed: ${failure}`);
      failures.add(failure);
    }
  }
  async function fetchAndLoad(request: SeasonsRequest): Promise<void> {
    const laps = await withProgressBar((progress) =>
      fetchSeasons(upstream, { ...request, progress }),
    );
    const samples =
      request.defersTelemetry || !laps.telemetry
        ? null
        : await withProgressBar(laps.telemetry.fetch);
    if (samples)
      report({ ...samples, failures: [...laps.failures, ...samples.failures] }, () => 'telemetry');
    else report(laps, (count) => counted(count, 'lap'));
    if ((samples ?? laps).written.length + laps.results > 0) await load();
  }

  try {
    for (const request of outlook.latest.requests) await fetchAndLoad(request);
    if (isHistoryDue(history)) {
      const failure = await failureOf(fetchHistory(options, load, history));
      if (failure) note(`Warning: The history was not fetched: ${failure.message}`);
    }
    for (const request of [...outlook.others.requests, ...outlook.telemetry.requests])
      await fetchAndLoad(request);
    if (hasLoaded) note(DATA_LICENCE);
    // An earlier run may have been stopped between fetching and loading.
    else await load();
  } finally {
    loader.stop();
  }
  // As ever, it is a race that cannot be had which fails an update.
  failIfAny([...failures].filter((failure) => !OF_OTHER_SESSION.test(failure)));
}
