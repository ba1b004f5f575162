import { markdownTable } from '../common/markdown.ts';
import { sqlType } from './ddl.ts';
import { FLAT_VIEWS } from './flat-view.ts';
import { SCHEMA_VERSION } from './migrations.ts';
import { DIMENSIONS, FACTS, LOG_TABLES } from './star.ts';
import type { Table } from './table.ts';
import { layoutCorner } from './tables/trace-facts.ts';

function describe(table: Table): string {
  const rows = Object.entries(table.columns).map(([name, column]) => [
    `\`${name}\``,
    sqlType(column) + (column.nullable ? ' or NULL' : ''),
    column.unit ?? '',
    column.description +
      (column.references
        ? ` Refers to [${column.references.name}](#${column.references.name}).`
        : ''),
  ]);
  return [
    `### ${table.name}`,
    `${table.grain} Key: \`${table.key.join(', ')}\`.`,
    markdownTable(['Column', 'Type', 'Unit', 'Meaning'], rows),
  ].join('\n\n');
}

/** The text of docs/data-dictionary.md. */
export function dataDictionary(): string {
  return [
    '# Data dictionary',
    `Schema version ${SCHEMA_VERSION}. \`npm run docs\` generates this page from \`schema/\`. Unknown is NULL, never 0.`,
    '## Facts',
    ...FACTS.map(describe),
    '## Dimensions',
    ...DIMENSIONS.map(describe),
    '## Corners',
    describe(layoutCorner),
    '## Views',
    'Each cube has a view with the rows and columns of its fact. Names stand in place of the keys, and times are in seconds, so that `lap_time_ms` becomes `lap_time_s`.',
    markdownTable(
      ['View', 'Fact'],
      FLAT_VIEWS.map(({ name, fact }) => [`\`${name}\``, `[${fact.name}](#${fact.name})`]),
    ),
    '## Load log',
    ...LOG_TABLES.map(describe),
  ].join('\n\n');
}
