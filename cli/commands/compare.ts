import { Command } from 'commander';
import { formatValue } from '../../common/format.ts';
import { clockTime } from '../../common/time.ts';
import type { ComparedLap, CompareQuery } from '../../cube/compare/compare.ts';
import { printAnswer, withCubes, type AskOptions } from '../asking.ts';
import { dbOption, examples, formatOption, year } from '../options.ts';
import { note } from '../output.ts';

type Options = AskOptions & Omit<CompareQuery, 'a' | 'b'>;

function describe({
  driver,
  lap_number,
  lap_time,
  season,
  grand_prix,
  session,
}: ComparedLap): string {
  return `${driver}${lap_number === null ? '' : `:${lap_number}`}, ${clockTime(lap_time)} (${season} ${grand_prix}, ${session})`;
}

async function runCompare(a: string, b: string, options: Options): Promise<void> {
  const answer = await withCubes({ ...options, engine: 'database' }, [], (cubes) =>
    cubes.compare({ ...options, a, b }),
  );
  const [first, second] = answer.laps;
  const lines = answer.sectors.map(
    ({ sector, gap }) => `${formatValue(gap, { unit: 's', format: 'gap' })} after sector ${sector}`,
  );
  note(`${describe(second)} against ${describe(first)}: ${lines.join(', ')}.`);
  printAnswer(answer, options.format);
  note(answer.caveat);
}

export function compareCommand(): Command {
  return new Command('compare')
    .description('where on the lap B lost time to A, by corner and straight')
    .argument('<a>', "a driver's best lap, such as NOR, or one by its number, such as NOR:17")
    .argument('<b>', 'the lap to lay over it')
    .requiredOption('--season <year>', 'the season', year)
    .requiredOption('--grand-prix <name>', 'the Grand Prix')
    .option('--session <kind>', 'the session (default: qualifying, if it has traces)')
    .option('--other-season <year>', "B's season, if it is another", year)
    .option('--other-grand-prix <name>', "B's Grand Prix, if it is another on the same layout")
    .option('--other-session <kind>', "B's session, if it is another")
    .option('--trace', 'a row for each step of distance, with every channel')
    .addOption(formatOption())
    .addOption(dbOption())
    .addHelpText(
      'after',
      examples(
        'f1dw compare NOR LEC --season 2025 --grand-prix Mexico',
        'f1dw compare NOR NOR:17 --season 2025 --grand-prix Mexico --trace --format csv',
        'f1dw compare VER VER --season 2025 --grand-prix Japan --other-season 2023',
      ),
    )
    .action(runCompare);
}
