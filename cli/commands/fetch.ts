import { Command, InvalidArgumentError } from 'commander';
import { unique } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { SESSION_KINDS, type SessionKind } from '../../common/sessions.ts';
import { counted } from '../../common/text.ts';
import type { UpstreamOptions } from '../../fetch/upstream/open.ts';
import { commaList, examples, positiveNumber, sessionKind, wholeNumber, year } from '../options.ts';
import { note, printable } from '../output.ts';
import { withProgressBar } from '../progress-bar.ts';

interface Options extends UpstreamOptions {
  round?: number;
  session?: SessionKind[];
  out: string;
  telemetry: boolean;
  timeout?: number;
}

/** "2023", "2022-2023" or "2019,2021-2023". */
function seasonList(text: string): number[] {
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

async function fetchTiming(seasons: number[], options: Options): Promise<void> {
  const [{ openUpstream }, { fetchSeasons }] = await Promise.all([
    import('../../fetch/upstream/open.ts'),
    import('../../fetch/fetch-seasons.ts'),
  ]);
  const { out, round, session: kinds = ['race'], telemetry: withTelemetry } = options;
  const stale: string[] = [];
  const upstream = await openUpstream(
    { ...options, timeoutSeconds: options.timeout },
    out,
    (message) => stale.push(message),
  );
  const { written, warnings, failures, notYetRun } = await withProgressBar((progress) =>
    fetchSeasons(upstream, { seasons, round, kinds, out, withTelemetry, progress }),
  ).finally(() => upstream.close());

  for (const warning of [...stale, ...warnings]) note(`Warning: ${warning}`);
  for (const { session, laps, folder } of written)
    console.log(printable(`${session}: ${counted(laps, 'lap')} in ${folder}`));
  if (notYetRun > 0) note(`Not yet run: ${counted(notYetRun, 'session')}.`);
  if (written.length > 0)
    note(
      `Fetched ${counted(written.length, 'session')}. "f1dw etl${out === 'data' ? '' : ` ${out}`}" loads them.`,
    );
  for (const failure of failures) note(`Failed: ${failure}`);
  if (failures.length > 0)
    throw new UserError(
      `${counted(failures.length, 'failure')}, named above. Running the command again tries just those.`,
    );
}

export function fetchCommand(): Command {
  return new Command('fetch')
    .description("download F1's timing data as CSV files")
    .argument('<seasons>', 'such as 2023 or 2022-2023', seasonList)
    .option('--round <n>', 'only this round', wholeNumber)
    .option(
      '--session <kinds>',
      `all, or some of ${SESSION_KINDS.join(', ')} (default: race)`,
      sessionKinds,
    )
    .option('--out <dir>', 'where the files go', 'data')
    .option('--no-telemetry', 'skip the large files, and with them speed, gear, brake and DRS')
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
      examples('f1dw fetch 2022-2023', 'f1dw fetch 2024 --round 5 --session all --no-telemetry'),
    )
    .action(fetchTiming);
}
