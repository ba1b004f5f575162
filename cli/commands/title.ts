import { Command } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { TitleQuery } from '../../cube/title/title.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { examples, formatOption, wholeNumber, year } from '../options.ts';
import { note } from '../output.ts';

async function runTitle(options: AskOptions & TitleQuery): Promise<void> {
  const { season, round, teams, everyRound, format } = options;
  const answer = await withCubes(options, [], (cubes) =>
    cubes.title({ season, round, teams, everyRound }),
  );
  if (answer.reason) throw new UserError(answer.reason.message);
  printAnswer(answer, format);
  note(answer.summary);
}

export function titleCommand(): Command {
  const command = new Command('title')
    .description('who can still win a championship after a round, and with what chance')
    .requiredOption('--season <year>', 'the season, from 1991', year)
    .option('--round <number>', 'after this round (default: the latest loaded)', wholeNumber)
    .option('--teams', "the constructors' championship")
    .option('--every-round', 'the rows of every round up to that one')
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw title --season 2023 --round 16',
        'f1dw title --season 2021 --teams --every-round',
      ),
    )
    .action(runTitle);
}
