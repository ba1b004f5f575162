import { createInterface } from 'node:readline/promises';
import { Command } from 'commander';
import { UserError } from '../../common/errors.ts';
import { sum } from '../../common/statistics.ts';
import { counted } from '../../common/text.ts';
import type { RemoveOptions } from '../../etl/remove.ts';
import type { StoredSession } from '../../etl/store/removal.ts';
import { dbOption, examples, sessionKind, year } from '../options.ts';
import { print, printRows } from '../output.ts';

const SHOWN = ['season', 'round', 'grand_prix', 'session', 'date', 'laps', 'paths'].map((name) => ({
  name,
}));

const inWords = (sessions: readonly StoredSession[]): string =>
  `${counted(sessions.length, 'session')} with ${counted(sum(sessions.map(({ laps }) => laps)), 'lap')}`;

async function isConfirmed(sessions: readonly StoredSession[]): Promise<boolean> {
  if (!process.stdin.isTTY)
    throw new UserError(`Nothing was removed. To remove ${inWords(sessions)}, add --yes.`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return /^y(es)?$/i.test(
      (await terminal.question(`Remove ${inWords(sessions)}? [y/N] `).catch(() => '')).trim(),
    );
  } finally {
    terminal.close();
  }
}

async function runRemove(options: RemoveOptions & { yes?: boolean }): Promise<void> {
  const { remove } = await import('../../etl/remove.ts');
  const removed = await remove({
    ...options,
    confirm(sessions) {
      printRows(sessions, 'table', SHOWN);
      return options.yes || isConfirmed(sessions);
    },
  });
  print(
    removed.length === 0
      ? 'Nothing was removed.'
      : `Removed ${inWords(removed)}. Their files are untouched, and loading those again brings them back.`,
  );
}

export function removeCommand(): Command {
  return new Command('remove')
    .description('take timed sessions out of the warehouse; results stay')
    .requiredOption('--season <year>', 'the season', year)
    .option('--grand-prix <name>', 'only this Grand Prix')
    .option('--session <kind>', 'only this kind of session', sessionKind)
    .option('--yes', 'do not ask')
    .addOption(dbOption())
    .addHelpText(
      'after',
      examples(
        'f1dw remove --season 2023 --grand-prix Monza --session race',
        'f1dw remove --season 2022 --yes',
      ),
    )
    .action(runRemove);
}
