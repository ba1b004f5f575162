import { existsSync, readdirSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Command } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { LoadOptions } from '../../etl/options.ts';
import { fetchHistory } from '../fetch-history.ts';
import {
  addFetchOptions,
  fetchTiming,
  seasonList,
  type FetchOptions,
  type Seasons,
} from '../fetching.ts';
import { examples } from '../options.ts';
import { note } from '../output.ts';
import { addLoadOptions, runEtl } from './etl.ts';

type Options = FetchOptions & Omit<LoadOptions, 'session'>;

async function usualSeasons(out: string): Promise<number[]> {
  const { seasonsOnDisk } = await import('../../fetch/output/on-disk.ts');
  const onDisk = seasonsOnDisk(out);
  const year = new Date().getUTCFullYear();
  const seasons = onDisk.length > 0 ? onDisk : [year - 1, year];
  note(
    `Updating ${seasons.join(', ')}.${seasons.includes(year) ? '' : ` To add this year, run "f1dw update ${year}".`}`,
  );
  return seasons;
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
    const seasons = asked ?? (await usualSeasons(options.out));
    const afterWriting = (): Promise<void> => loadFetched(options);
    if (seasons !== 'history')
      return fetchTiming(seasons, options, { onlyNew: !options.refresh, afterWriting });
    await fetchHistory(options, afterWriting);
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
      'such as 2024 or 2023-2025; or history (default: those in data/, else this year and last)',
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
