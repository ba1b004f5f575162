import { Command, Option } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { StrategyQuery } from '../../cube/strategy/answer.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { addCubeOptions, printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { commaList, examples, formatOption, year } from '../options.ts';
import { note } from '../output.ts';

type Options = AskOptions & StrategyQuery & { plan?: string[] };

async function runStrategy(options: Options): Promise<void> {
  const answer = await withCubes(options, [], (cubes) =>
    cubes.strategy({ ...options, plans: options.plan }),
  );
  const { race, reason } = answer;
  if (!race) throw new UserError(reason?.message);
  printAnswer(answer, options.format);
  const { plan, place, expected_place } = race.as_run;
  const real = place === null ? '' : `, which brought place ${place}`;
  note(
    `${race.driver} ran ${plan} in the ${options.season} ${race.grand_prix}${real}. The simulator expects ${expected_place.toFixed(2)} of it.`,
  );
  note(race.caveat);
}

export function strategyCommand(): Command {
  const command = new Command('strategy')
    .description('what other tyres and stops would have brought a driver in a dry race')
    .requiredOption('--season <year>', 'the season', year)
    .requiredOption('--grand-prix <name>', 'the Grand Prix')
    .addOption(new Option('--session <kind>', 'the session').choices(RACE_KINDS).default('race'))
    .requiredOption('--driver <name>', 'the driver')
    .option(
      '--plan <plan>',
      'M-18-H is mediums until lap 18, then hards; repeat it for several (default: search the legal plans)',
      commaList,
    )
    .option('--no-flags', 'run the race without its safety cars and red flags')
    .addOption(formatOption());
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw strategy --season 2023 --grand-prix Bahrain --driver ALO',
        'f1dw strategy --season 2022 --grand-prix "Abu Dhabi" --driver PER --plan M-20-H',
      ),
    )
    .action(runStrategy);
}
