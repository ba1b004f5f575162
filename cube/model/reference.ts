import { markdownTable } from '../../common/markdown.ts';
import { CUBES } from './cubes.ts';
import { describeCube, type MemberInfo } from './describe.ts';
import type { Cube } from './model.ts';
import { SHARED_DIMENSIONS, SHARED_HIERARCHIES } from './shared.ts';

const code = (name: string): string => `\`${name}\``;

function membersTable(heading: string, members: readonly MemberInfo[]): string {
  return markdownTable(
    [heading, 'Title', 'Unit', 'Meaning'],
    members.map(({ name, title, unit, description }) => [
      code(name),
      title,
      unit ?? '',
      description,
    ]),
  );
}

function hierarchiesTable(hierarchies: Cube['hierarchies']): string[] {
  const rows = Object.entries(hierarchies).map(([name, { levels }]) => [
    code(name),
    levels.map(code).join(', '),
  ]);
  return rows.length > 0 ? [markdownTable(['Hierarchy', 'Levels'], rows)] : [];
}

function cubeSection(cube: Cube): string[] {
  const { dimensions, measures } = describeCube(cube);
  const ownHierarchies = Object.entries(cube.hierarchies).filter(
    ([name]) => !(name in SHARED_HIERARCHIES),
  );
  return [
    `## ${cube.name}`,
    `${cube.description} Over \`${cube.fact.name}\`.`,
    membersTable(
      'Dimension',
      dimensions.filter(({ name }) => !(name in SHARED_DIMENSIONS)),
    ),
    ...hierarchiesTable(Object.fromEntries(ownHierarchies)),
    membersTable('Measure', measures),
  ];
}

/** The text of docs/members.md. */
export function memberReference(): string {
  const cubes = Object.values(CUBES);
  return [
    '# Members of the cubes',
    '`npm run docs` generates this page from `cube/model/`. Standard deviations are those of a sample.',
    '## In every cube',
    membersTable(
      'Dimension',
      cubes
        .slice(0, 1)
        .flatMap((cube) =>
          describeCube(cube).dimensions.filter(({ name }) => name in SHARED_DIMENSIONS),
        ),
    ),
    ...hierarchiesTable(SHARED_HIERARCHIES),
    ...cubes.flatMap(cubeSection),
  ].join('\n\n');
}
