import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { unique } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { SESSION_KINDS, type SessionKind } from '../../racing/sessions.ts';
import { counted } from '../../common/text.ts';
import type { UpstreamOptions } from '../../fetch/upstream/open.ts';
import type { Upstream } from '../../fetch/upstream/upstream.ts';
import { commaList, examples, positiveNumber, sessionKind, wholeNumber, year } from '../options.ts';
import { note, printable } from '../output.ts';
import { withProgressBar } from '../progress-bar.ts';

interface Options extends UpstreamOptions {
  round?: number;
  session?: SessionKind[];
  out: string;
  telemetry: boolean;
  timeout?: number;
  dump?: string;
}

/** "2023", "2022-2023" "2019,2021-2023" or "history". */
function seasonList(text: string): number[] | 'history' {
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

const nextStep = (out: string): string =>
  `"f1dw etl${out === 'data' ? '' : ` ${out}`}" loads them.`;

async function withUpstream<Result>(
  options: Options,
  work: (upstream: Upstream) => Promise<Result>,
): Promise<Result> {
  const { openUpstream } = await import('../../fetch/upstream/open.ts');
  const stale: string[] = [];
  const upstream = await openUpstream(
    { ...options, timeoutSeconds: options.timeout },
    options.out,
    (message) => stale.push(message),
  );
  try {
    return await work(upstream);
  } finally {
    await upstream.close();
    for (const message of stale) note(`Warning: ${message}`);
  }
}

async function fetchHistory(options: Options): Promise<void> {
  if (options.round !== undefined || options.session)
    throw new UserError('The history comes whole: --round and --session go with seasons.');
  const [{ downloadDump }, { writeClassicDump }] = await Promise.all([
    import('../../fetch/history/jolpica-dump.ts'),
    import('../../fetch/history/classic-dump.ts'),
  ]);
  // In data/, beside the seasons, it gets a folder of its own.
  const folder = options.out === 'data' ? join('data', 'history') : options.out;
  const tables = await writeClassicDump(
    options.dump ?? (await withUpstream(options, downloadDump)),
    folder,
  );
  console.log(printable(`Wrote ${counted(tables.length, 'table')} to ${folder}.`));
  note(`The data is Jolpica's, under CC BY-NC-SA 4.0. ${nextStep(options.out)}`);
}

async function fetchTiming(seasons: number[], options: Options): Promise<void> {
  if (options.dump !== undefined) throw new UserError('--dump goes with "f1dw fetch history".');
  const { fetchSeasons } = await import('../../fetch/fetch-seasons.ts');
  const { out, round, session: kinds = ['race'], telemetry: withTelemetry } = options;
  const { written, warnings, failures, notYetRun } = await withUpstream(options, (upstream) =>
    withProgressBar((progress) =>
      fetchSeasons(upstream, { seasons, round, kinds, out, withTelemetry, progress }),
    ),
  );

  for (const warning of warnings) note(`Warning: ${warning}`);
  for (const { session, laps, folder } of written)
    console.log(printable(`${session}: ${counted(laps, 'lap')} in ${folder}`));
  if (notYetRun > 0) note(`Not yet run: ${counted(notYetRun, 'session')}.`);
  if (written.length > 0) note(`Fetched ${counted(written.length, 'session')}. ${nextStep(out)}`);
  for (const failure of failures) note(`Failed: ${failure}`);
  if (failures.length > 0)
    throw new UserError(
      `${counted(failures.length, 'failure')}, named above. What was fetched is kept.`,
    );
}

export function fetchCommand(): Command {
  return new Command('fetch')
    .description("download F1's timing data, or the results since 1950, as CSV files")
    .argument('<seasons>', 'such as 2023 or 2022-2023; or history', seasonList)
    .option('--round <n>', 'only this round', wholeNumber)
    .option(
      '--session <kinds>',
      `all, or some of ${SESSION_KINDS.join(', ')} (default: race)`,
      sessionKinds,
    )
    .option('--out <dir>', 'where the files go', 'data')
    .option('--no-telemetry', 'skip the large files, and with them speed, gear, brake and DRS')
    .option('--dump <zip|dir>', "for history: a copy of Jolpica's dump, in place of a download")
    .option('--refresh', 'download again what the cache has, for revised results')
    .option('--mirror <url|dir>', 'read this mirror, and contact nothing else')
    .option('--cache <dir>', 'where downloads are kept (default: .cache in the output folder)')
    .option(
      '--timeout <seconds>',
      'how long a silent server is waited for (default: 30)',
      positiveNumber,
    )
    .addHelpText(
      'after',
      examples(
        'f1dw fetch 2022-2023',
        'f1dw fetch 2024 --round 5 --session all --no-telemetry',
        'f1dw fetch history',
      ),
    )
    .action((seasons: number[] | 'history', options: Options) =>
      seasons === 'history' ? fetchHistory(options) : fetchTiming(seasons, options),
    );
}
