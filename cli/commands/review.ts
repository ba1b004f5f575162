import { Command, Option } from 'commander';
import { messageOf, UserError } from '../../common/errors.ts';
import { writeWhole } from '../../common/files.ts';
import type { ReviewQuery } from '../../cube/review/facts.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { addCubeOptions, withCubes, type AskOptions } from '../asking.ts';
import { examples, year } from '../options.ts';
import { note, print } from '../output.ts';

type Options = AskOptions & ReviewQuery & { out?: string };

async function runReview({ out, ...options }: Options): Promise<void> {
  if (out === undefined) {
    const { story, warnings } = await withCubes(options, [], (cubes) => cubes.review(options));
    for (const warning of warnings) note(`Warning: ${warning}`);
    return print(story.join('\n'));
  }
  const { reviewPage } = await import('../../api/review-page.ts');
  const html = await withCubes(options, [], (cubes) => reviewPage(cubes, options));
  await writeWhole(out, html).catch((error: unknown) => {
    throw new UserError(`Cannot write ${out}: ${messageOf(error)}. Choose another with --out.`);
  });
  print(`Wrote ${out}.`);
}

export function reviewCommand(): Command {
  const command = new Command('review')
    .description('the story of a race, or its whole page as one file to publish or print')
    .requiredOption('--season <year>', 'the season', year)
    .requiredOption('--grand-prix <name>', 'the Grand Prix')
    .addOption(new Option('--session <kind>', 'the session').choices(RACE_KINDS).default('race'))
    .option('--out <file>', 'the HTML file to write (default: print only the story)');
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw review --season 2023 --grand-prix Singapore',
        'f1dw review --season 2023 --grand-prix Zandvoort --out zandvoort.html',
      ),
    )
    .action(runReview);
}
