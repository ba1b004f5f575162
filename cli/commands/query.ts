import { Command, Option } from 'commander';
import { UserError } from '../../common/errors.ts';
import { counted } from '../../common/text.ts';
import type { Query, RowSelection } from '../../cube/query/query.ts';
import { addCubeOptions, printCubeAnswer, withCubes, type AskOptions } from '../asking.ts';
import {
  commaList,
  examples,
  formatOption,
  refuseParquetOnTerminal,
  wholeNumber,
} from '../options.ts';
import { note, TYPED_FORMATS, type TypedFormat } from '../output.ts';

async function runQuery(
  cube: string,
  options: AskOptions<TypedFormat> & Query & RowSelection & { rows?: boolean },
): Promise<void> {
  if (options.columns && !options.rows)
    throw new UserError('--columns goes with --rows. To aggregate, use --by and --measures.');
  const answer = await withCubes(options, [cube], (cubes) =>
    options.rows ? cubes.rows(cube, options) : cubes.query(cube, options),
  );
  await printCubeAnswer(answer, options, options.format);
  if (answer.truncated && options.limit === undefined) {
    note(
      `Warning: the result is cut off at ${counted(answer.data.length, 'row')}. Go on with --offset.`,
    );
  }
}

export function queryCommand(): Command {
  const command = new Command('query')
    .description('aggregate a cube')
    .argument('<cube>', 'a cube, such as laps; "f1dw cubes" lists them all')
    .option('--measures <a,b>', 'what to compute', commaList)
    .option(
      '--by <x,y>',
      'dimensions to group by; geography.location is a hierarchy down to a level',
      commaList,
    )
    .option(
      '--where <filter>',
      'such as season=2023, tyre!=SOFT,WET or "pace<90"; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--order <a,b>', 'members to sort by; -pace is descending', commaList)
    .option('--limit <n>', 'at most this many rows', wholeNumber)
    .option('--offset <n>', 'skip this many rows', wholeNumber)
    .option('--subtotals', 'add subtotals and a grand total')
    .addOption(
      new Option('--rows', 'drill through: list the rows themselves').conflicts([
        'measures',
        'by',
        'subtotals',
      ]),
    )
    .option(
      '--columns <a,b>',
      'with --rows, the columns to show: the usual ones, or any dimension',
      commaList,
    )
    .addOption(formatOption(TYPED_FORMATS))
    .hook('preAction', refuseParquetOnTerminal);
  return addCubeOptions(command)
    .addHelpText(
      'after',
      examples(
        'f1dw query laps --measures pace --by circuit,tyre --where team=Ferrari --where season=2023 --where session=race',
        'f1dw query laps --rows --where driver=VER --where season=2023 --where grand_prix=Monaco --format csv',
      ),
    )
    .action(runQuery);
}
