import { Command } from 'commander';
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

async function runFetch(seasons: Seasons, options: FetchOptions): Promise<void> {
  const nextStep = `"f1dw etl${options.out === 'data' ? '' : ` ${options.out}`}" loads them.`;
  const afterWriting = (count: number): void => (count > 0 ? note(nextStep) : undefined);
  if (seasons !== 'history') return fetchTiming(seasons, options, { afterWriting });
  await fetchHistory(options, () => note(nextStep));
}

export function fetchCommand(): Command {
  const command = new Command('fetch')
    .description('download laps, or the results since 1950, as CSV files')
    .argument('<seasons>', 'such as 2023 or 2022-2023; or history', seasonList);
  return addFetchOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw fetch 2022-2023',
        'f1dw fetch 2024 --round 5 --session all --no-telemetry',
        'f1dw fetch history',
      ),
    )
    .action(runFetch);
}
