import { Command } from 'commander';
import { examples, formatOption } from '../options.ts';
import { printRows, type Format } from '../output.ts';

async function listCubes(name: string | undefined, { format }: { format: Format }): Promise<void> {
  const [{ CUBES }, { describeCube }, { lookUp }] = await Promise.all([
    import('../../cube/model/cubes.ts'),
    import('../../cube/model/describe.ts'),
    import('../../cube/query/errors.ts'),
  ]);
  if (name === undefined)
    return printRows(
      Object.values(CUBES).map((cube) => ({ cube: cube.name, description: cube.description })),
      format,
    );

  const { dimensions, hierarchies, measures } = describeCube(lookUp(CUBES, name, 'cube'));
  const levelled = hierarchies.map((hierarchy) => ({
    ...hierarchy,
    description: hierarchy.levels.join(', '),
  }));
  const rows = Object.entries({
    dimension: dimensions,
    hierarchy: levelled,
    measure: measures,
  }).flatMap(([kind, members]) =>
    members.map((member) => ({
      kind,
      name: member.name,
      unit: member.unit ?? null,
      description: member.description,
    })),
  );
  printRows(rows, format);
}

export function cubesCommand(): Command {
  return new Command('cubes')
    .description("list the cubes, or one cube's dimensions, hierarchies and measures")
    .argument('[cube]', 'a cube, such as laps')
    .addOption(formatOption())
    .addHelpText('after', examples('f1dw cubes', 'f1dw cubes laps'))
    .action(listCubes);
}
