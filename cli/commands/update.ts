import { existsSync, readdirSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Command } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { LoadOptions } from '../../etl/options.ts';
import type { Upstream } from '../../fetch/upstream/upstream.ts';
import { fetchHistory } from '../fetch-history.ts';
import {
  addFetchOptions,
  fetchTiming,
  seasonList,
  withUpstream,
  type FetchOptions,
  type Seasons,
} from '../fetching.ts';
import { examples } from '../options.ts';
import { note } from '../output.ts';
import { addLoadOptions, runEtl } from './etl.ts';

type Options = FetchOptions & Omit<LoadOptions, 'session'>;

/** Those on disk or, at first, last year's; and this year's once it has a finished session. */
async function usualSeasons(upstream: Upstream, out: string): Promise<number[]> {
  const { seasonsOnDisk } = await import('../../fetch/output/on-disk.ts');
  const { hasBegun } = await import('../../fetch/outlook.ts');
  const onDisk = seasonsOnDisk(out);
  const year = new Date().getUTCFullYear();
  const begun: number[] = [];
  // Last year's is taken up only if it follows on, so that a folder of 2019 alone does not grow by it.
  const isNext = (onDisk.at(-1) ?? year - 2) === year - 2;
  for (const season of isNext ? [year - 1, year] : [year].filter((one) => !onDisk.includes(one)))
    if ((await hasBegun(upstream, season)) || (onDisk.length === 0 && season < year))
      begun.push(season);
  const seasons = [...onDisk, ...begun];
  const waiting = seasons.includes(year)
    ? ''
    : ` No calendar shows a finished session of ${year} yet.`;
  note(`Updating ${seasons.join(', ')}.${waiting}`);
  return seasons;
}

/** Whether no flag says what to fetch, or how to load it. */
function isPlain({
  round,
  session,
  source,
  telemetry,
  traces,
  refresh,
  dump,
  f1db,
  rebuild,
  dryRun,
}: Options): boolean {
  const given = [round, session, traces, refresh, dump, f1db, rebuild, dryRun];
  return source === 'auto' && telemetry && given.every((flag) => flag === undefined);
}

async function loadFetched(options: Options): Promise<void> {
  const { out, source } = options;
  // A fetch that failed altogether leaves nothing but its cache.
  if (!existsSync(out) || readdirSync(out).every((name) => name.startsWith('.'))) return;
  await runEtl({ ...options, paths: [out], session: undefined, keepRicher: source === 'auto' });
}

async function runUpdate(asked: Seasons | undefined, options: Options): Promise<void> {
  const { withLock } = await import('../../warehouse/duckdb/writer-lock.ts');
  async function update(): Promise<void> {
    const afterWriting = (): Promise<void> => loadFetched(options);
    if (asked === 'history') return fetchHistory(options, afterWriting);
    if (asked || !isPlain(options)) {
      const seasons =
        asked ?? (await withUpstream(options, (upstream) => usualSeasons(upstream, options.out)));
      return fetchTiming(seasons, options, { onlyNew: !options.refresh, afterWriting });
    }
    const { updateEverything } = await import('../update-everything.ts');
    await withUpstream(options, async (upstream, tell) =>
      updateEverything(
        await usualSeasons(upstream, options.out),
        options,
        { upstream, tell },
        afterWriting,
      ),
    );
  }
  await mkdir(options.out, { recursive: true });
  // A scheduler can start two updates at once, which together would break the services' rate
  // limits.
  await withLock(join(options.out, '.update'), update, () => {
    return new UserError(
      `Another update of ${options.out} is still running. Try again when it has finished.`,
    );
  });
}

export function updateCommand(): Command {
  const command = new Command('update')
    .description('fetch what is new, and load it')
    .argument(
      '[seasons]',
      'such as 2024 or 2023-2025; or history (default: everything, for the seasons in data/ or else last year, and for this year)',
      seasonList,
    );
  return addLoadOptions(addFetchOptions(command))
    .addHelpText(
      'after',
      examples(
        'f1dw update',
        'f1dw update 2024 --session all --no-telemetry',
        'f1dw update history',
      ),
    )
    .action(runUpdate);
}
