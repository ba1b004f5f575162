// The model as a Mondrian 3 schema, for the MySQL warehouse.
import { conditionSql, tallySql } from '../../schema/condition.ts';
import { foreignKeyTo, keyColumn } from '../../schema/table.ts';
import { CUBES } from '../model/cubes.ts';
import type { Cube, Described, Dimension, Measure } from '../model/model.ts';
import { lookUp } from '../query/errors.ts';

type Attributes = Record<string, string | boolean | undefined>;

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function element(name: string, attributes: Attributes, content: string | string[] = []): string {
  const head = [
    name,
    ...Object.entries(attributes).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}="${escape(String(value))}"`,
    ),
  ].join(' ');
  if (typeof content === 'string') return `<${head}>${escape(content)}</${name}>`;
  return content.length === 0
    ? `<${head}/>`
    : `<${head}>\n${content.join('\n').replace(/^/gm, '  ')}\n</${name}>`;
}

const expression = (name: string, sql: string): string =>
  element(name, {}, [element('SQL', { dialect: 'generic' }, sql)]);
const named = (name: string, { title, description }: Described): Attributes => ({
  name,
  caption: title,
  description,
});

const LEVEL_TYPES = { text: 'String', number: 'Integer', boolean: 'Boolean', date: 'Date' };

function level(name: string, dimension: Dimension): string {
  const { test, table, column, type } = dimension;
  if (!test)
    return element('Level', { ...named(name, dimension), column, type: LEVEL_TYPES[type] });
  // The 3 members are yes, no and unknown. To count them, Mondrian writes SQL that MariaDB rejects.
  return element('Level', { ...named(name, dimension), type: 'Integer', approxRowCount: '3' }, [
    expression('KeyExpression', `(${conditionSql([test], table.name)})`),
  ]);
}

/** The levels of a hierarchy all lie in one table. A dimension in the fact itself needs no join. */
function dimension(
  cube: Cube,
  name: string,
  described: Described,
  levels: readonly string[],
): string {
  const declared = (member: string): Dimension => lookUp(cube.dimensions, member, 'dimension');
  const { table } = declared(levels[0] ?? '');
  const isJoined = table !== cube.fact;
  return element(
    'Dimension',
    {
      ...named(name, described),
      foreignKey: isJoined ? foreignKeyTo(cube.fact, table) : undefined,
    },
    [
      element(
        'Hierarchy',
        { hasAll: true, allMemberName: 'All', primaryKey: isJoined ? keyColumn(table) : undefined },
        [
          ...(isJoined ? [element('Table', { name: table.name })] : []),
          ...levels.map((member) => level(member, declared(member))),
        ],
      ),
    ],
  );
}

interface Translated {
  stored: string[];
  calculated?: string;
}

/** Means and deviations are calculated from hidden sums, so they are right over any set of members. */
function measure(
  name: string,
  declared: Measure,
  alias: string,
  isHidden = false,
): Translated | null {
  const { where, divisor = 1 } = declared;
  const only = (value: string): string =>
    where ? `CASE WHEN ${conditionSql(where, alias)} THEN ${value} END` : value;
  const isCount = ['count', 'tally', 'distinct'].includes(declared.aggregate);
  const shown = {
    ...named(name, declared),
    formatString: isCount ? '#,##0' : '#,##0.000',
    ...(isHidden && { visible: false }),
  };
  const calculated = (formula: string): string =>
    element('CalculatedMember', { ...shown, dimension: 'Measures' }, [
      element('Formula', {}, formula),
    ]);
  const stored = (attributes: Attributes, aggregator: string, sql: string): string =>
    element('Measure', { ...attributes, aggregator, datatype: isCount ? 'Integer' : 'Numeric' }, [
      expression('MeasureExpression', sql),
    ]);

  if (declared.aggregate === 'rate') {
    const sides = ['part', 'whole'] as const;
    const [part, whole] = sides.map((side) => `[Measures].[${name}__${side}]`);
    return {
      stored: sides.flatMap(
        (side) => measure(`${name}__${side}`, declared[side], alias, true)?.stored ?? [],
      ),
      calculated: calculated(`IIf(${whole} > 0, 100 * ${part} / ${whole}, NULL)`),
    };
  }
  if (declared.aggregate === 'count' && declared.knownIn) {
    const counted = `COALESCE(${only('1')}, CASE WHEN ${alias}.${declared.knownIn} IS NOT NULL THEN 0 END)`;
    return { stored: [stored(shown, 'sum', counted)] };
  }
  if (declared.aggregate === 'count') return { stored: [stored(shown, 'count', only('1'))] };
  if (declared.aggregate === 'tally')
    return { stored: [stored(shown, 'sum', tallySql(declared.conditions, alias))] };
  if (
    declared.aggregate === 'share' ||
    declared.aggregate === 'slope' ||
    declared.aggregate === 'median'
  )
    return null;
  if (declared.aggregate === 'distinct')
    return { stored: [stored(shown, 'distinct-count', only(`${alias}.${declared.column}`))] };

  const value = only(`${alias}.${declared.column} / ${divisor}e0`);
  if (declared.aggregate !== 'avg' && declared.aggregate !== 'stddev')
    return { stored: [stored(shown, declared.aggregate, value)] };
  const part = (suffix: string, aggregator: string, sql: string): string =>
    stored({ name: `${name}__${suffix}`, visible: false }, aggregator, sql);
  const [n, sum, squares] = ['n', 'sum', 'squares'].map(
    (suffix) => `[Measures].[${name}__${suffix}]`,
  );
  const isMean = declared.aggregate === 'avg';
  const formula = isMean
    ? `IIf(${n} > 0, ${sum} / ${n}, NULL)`
    : `IIf(${n} > 1, Sqr(Abs(${squares} - ${sum} * ${sum} / ${n}) / (${n} - 1)), NULL)`;
  return {
    stored: [
      part('n', 'count', value),
      part('sum', 'sum', value),
      ...(isMean ? [] : [part('squares', 'sum', `POWER(${value}, 2)`)]),
    ],
    calculated: calculated(formula),
  };
}

function cubeElement(cube: Cube): string {
  const measures = Object.entries(cube.measures).flatMap(
    ([name, declared]) => measure(name, declared, cube.fact.name) ?? [],
  );
  return element('Cube', named(cube.name, cube), [
    element('Table', { name: cube.fact.name }),
    ...Object.entries(cube.hierarchies).map(([name, hierarchy]) =>
      dimension(cube, name, hierarchy, hierarchy.levels),
    ),
    ...Object.entries(cube.dimensions).map(([name, declared]) =>
      dimension(cube, name, declared, [name]),
    ),
    ...measures.flatMap(({ stored }) => stored),
    ...measures.flatMap(({ calculated }) => calculated ?? []),
  ]);
}

/**
 * The schema leaves out medians, slopes and shares of a filtered total, which Mondrian cannot
 * aggregate.
 */
export function mondrianSchema(): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('Schema', { name: 'f1-warehouse' }, Object.values(CUBES).map(cubeElement))}\n`;
}
