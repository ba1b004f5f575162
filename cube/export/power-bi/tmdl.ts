// The semantic model, in Microsoft's Tabular Model Definition Language.
import {
  keyColumn,
  smallint,
  type Column,
  type ColumnType,
  type Table,
} from '../../../schema/table.ts';
import { dimSchedule } from '../../../schema/tables/shared-dimensions.ts';
import { MEASURES, type ModelMeasure } from './measures.ts';
import { hierarchiesOf, isHidden, MODEL_TABLES, RELATIONSHIPS, SORT_ORDERS } from './model.ts';
import { importM, parametersOf, type Source } from './power-query.ts';

const TYPES: Record<ColumnType, { dataType: string; formatString?: string }> = {
  smallint: { dataType: 'int64', formatString: '0' },
  integer: { dataType: 'int64', formatString: '0' },
  double: { dataType: 'double' },
  boolean: { dataType: 'boolean' },
  date: { dataType: 'dateTime', formatString: 'yyyy-mm-dd' },
  datetime: { dataType: 'dateTime', formatString: 'yyyy-mm-dd hh:nn:ss' },
  text: { dataType: 'string' },
};

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `\t${line}`);

const named = (name: string): string =>
  /^\w+$/.test(name) ? name : `'${name.replaceAll("'", "''")}'`;

/** A property that is true is written as its bare name, and one that is false not at all. */
function properties(values: Record<string, string | boolean | undefined>): string[] {
  return indented(
    Object.entries(values).flatMap(([name, value]) =>
      value ? [value === true ? name : `${name}: ${value}`] : [],
    ),
  );
}

/** An expression of several lines lies one level deeper than the properties that follow it. */
function assigned(head: string, lines: readonly string[]): string[] {
  return lines.length === 1
    ? [`${head} = ${lines[0]}`]
    : [`${head} =`, ...indented(indented(lines))];
}

function measureTmdl({ name, description, dax, formatString, folder }: ModelMeasure): string[] {
  return [
    `/// ${description}`,
    ...assigned(`measure ${name}`, dax.split('\n')),
    ...properties({ formatString, displayFolder: folder }),
    '',
  ];
}

function columnTmdl(table: Table, name: string, { type, description, unit }: Column): string[] {
  return [
    `/// ${description}${unit ? ` Unit: ${unit}.` : ''}`,
    `column ${name}`,
    ...properties({
      ...TYPES[type],
      isHidden: isHidden(table, name) || !(name in table.columns),
      isKey: table === dimSchedule && type === 'date',
      summarizeBy: 'none',
      sourceColumn: name,
      sortByColumn: SORT_ORDERS.find((order) => order.table === table && order.column === name)?.by,
    }),
    '',
  ];
}

/** These dimensions are made at the import, so their stored grain is not true of them. */
const GRAINS: Record<string, string> = {
  dim_schedule: 'One row per day, from the first loaded year to the last.',
  dim_lap_number: 'One row per lap number that any fact has.',
};

function tableTmdl(table: Table, source: Source): string[] {
  const added = SORT_ORDERS.filter((order) => order.table === table && order.values).map(
    ({ column, by }): [string, Column] => [by, smallint(`The order of ${column}.`)],
  );
  return [
    `/// ${GRAINS[table.name] ?? table.grain}`,
    `table ${table.name}`,
    ...properties({ dataCategory: table === dimSchedule && 'Time' }),
    '',
    ...indented([
      ...MEASURES.filter(({ home }) => home === table.name).flatMap(measureTmdl),
      ...[...Object.entries(table.columns), ...added].flatMap(([name, column]) =>
        columnTmdl(table, name, column),
      ),
      ...hierarchiesOf(table).flatMap(({ title, description, levels }) => [
        `/// ${description}`,
        `hierarchy ${named(title)}`,
        '',
        ...indented(
          levels.flatMap(({ title, column }) => [
            `level ${named(title)}`,
            ...properties({ column }),
            '',
          ]),
        ),
      ]),
      `partition ${table.name} = m`,
      ...properties({ mode: 'import' }),
      ...indented(assigned('source', importM(table, source))),
    ]),
  ];
}

/** The files of the model's `definition` folder, by path. */
export function modelFiles(source: Source): [path: string, text: string][] {
  const files: Record<string, string[]> = {
    database: ['database', ...properties({ compatibilityLevel: '1600' })],
    model: [
      'model Model',
      ...properties({
        culture: 'en-US',
        defaultPowerBIDataSourceVersion: 'powerBI_V3',
        // A sum of a column would count the laps that the measures leave out.
        discourageImplicitMeasures: true,
        sourceQueryCulture: 'en-US',
      }),
      '',
      // Otherwise Power BI adds a hidden date table for every date column.
      'annotation __PBI_TimeIntelligenceEnabled = 0',
      '',
      ...MODEL_TABLES.map(({ name }) => `ref table ${name}`),
    ],
    expressions: parametersOf(source).flatMap(({ name, description, m }) => [
      `/// ${description}`,
      `expression ${name} = ${m}`,
      '',
    ]),
    relationships: RELATIONSHIPS.flatMap(({ fact, column, dimension }) => [
      `relationship ${fact.name}_${column}`,
      ...properties({
        fromColumn: `${fact.name}.${column}`,
        toColumn: `${dimension.name}.${keyColumn(dimension)}`,
      }),
      '',
    ]),
    ...Object.fromEntries(
      MODEL_TABLES.map((table) => [`tables/${table.name}`, tableTmdl(table, source)]),
    ),
  };
  return Object.entries(files).map(([name, lines]) => [
    `${name}.tmdl`,
    `${lines.join('\n').trimEnd()}\n`,
  ]);
}
