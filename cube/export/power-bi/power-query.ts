// The M that imports each table, from MySQL or from a Parquet export.
import { isFact } from '../../../schema/star.ts';
import type { ColumnType, Table } from '../../../schema/table.ts';
import { dimLapNumber } from '../../../schema/tables/lap-dimensions.ts';
import { dimSchedule } from '../../../schema/tables/shared-dimensions.ts';
import { RELATIONSHIPS, SORT_ORDERS } from './model.ts';

/** It has no place for an account: Power BI asks for that, and keeps it outside the project. */
export type Source =
  { kind: 'mysql'; server: string; database: string } | { kind: 'parquet'; folder: string };

const TYPES: Record<ColumnType, string> = {
  smallint: 'Int64.Type',
  integer: 'Int64.Type',
  double: 'type number',
  boolean: 'type logical',
  date: 'type date',
  datetime: 'type datetime',
  text: 'type text',
};

/** In M, `#(` begins an escape. A line break would end the TMDL property around it. */
function quoted(text: string): string {
  const escaped = text
    .replaceAll('"', '""')
    .replaceAll('#(', '#(#)(')
    .replace(
      /[\p{Cc}\p{Zl}\p{Zp}]/gu,
      (character) => `#(${character.charCodeAt(0).toString(16).padStart(4, '0')})`,
    );
  return `"${escaped}"`;
}

const list = (items: readonly string[]): string => `{${items.join(', ')}}`;

interface Parameter {
  name: string;
  description: string;
  m: string;
}

export function parametersOf(source: Source): Parameter[] {
  const parameter = (name: string, description: string, value: string): Parameter => ({
    name,
    description,
    m: `${quoted(value)} meta [IsParameterQuery=true, Type="Text", IsParameterQueryRequired=true]`,
  });
  return source.kind === 'mysql'
    ? [
        parameter('Server', 'The MySQL server, as host:port.', source.server),
        parameter('Database', 'The database that holds the warehouse.', source.database),
      ]
    : [parameter('ParquetFolder', 'The full path of a Parquet export.', source.folder)];
}

function readM(table: Table, { kind }: Source): string {
  if (kind === 'mysql')
    return `MySQL.Database(Server, Database, [ReturnSingleDatabase=true, CreateNavigationProperties=false]){[Schema=Database, Item="${table.name}"]}[Data]`;
  if (!isFact(table))
    return `Parquet.Document(File.Contents(ParquetFolder & "\\${table.name}.parquet"))`;
  const files = `Table.SelectRows(Folder.Files(ParquetFolder & "\\${table.name}"), each [Extension] = ".parquet")`;
  return `Table.Combine(List.Transform(${files}[Content], each Parquet.Document(_)))`;
}

type Step = [name: string, m: string];

/** The stored dimension ends at the longest timed session, and the history has longer races. */
function lapNumberSteps(source: Source): Step[] {
  const laps = RELATIONSHIPS.filter(({ dimension }) => dimension === dimLapNumber).map(
    ({ fact, column }): Step => [
      `Laps_of_${fact.name}`,
      `Table.Distinct(Table.SelectColumns(${readM(fact, source)}, {"${column}"}))[${column}]`,
    ],
  );
  const columns = Object.keys(dimLapNumber.columns);
  return [
    ...laps,
    [
      'Laps',
      `List.Buffer(List.Distinct(List.RemoveNulls(List.Combine(${list(laps.map(([name]) => name))}))))`,
    ],
    [
      'Source',
      `Table.FromColumns(${list(columns.map(() => 'Laps'))}, ${list(columns.map(quoted))})`,
    ],
  ];
}

/** A date table may have no blank and no gap. The stored one has `Unknown`, and only the loaded years. */
function calendarSteps(source: Source): Step[] {
  const columns: Record<keyof typeof dimSchedule.columns, string> = {
    schedule_key: 'Date.Year(_) * 10000 + Date.Month(_) * 100 + Date.Day(_)',
    date: '_',
    day: 'Date.Day(_)',
    month: 'Date.Month(_)',
    month_name: 'Date.MonthName(_, "en-US")',
    year: 'Date.Year(_)',
  };
  return [
    ['Years', `List.Buffer(List.RemoveNulls(${readM(dimSchedule, source)}[year]))`],
    ['First', '#date(List.Min(Years), 1, 1)'],
    ['Last', '#date(List.Max(Years), 12, 31)'],
    [
      'Days',
      'if List.IsEmpty(Years) then {} else List.Dates(First, Duration.Days(Last - First) + 1, #duration(1, 0, 0, 0))',
    ],
    [
      'Source',
      `Table.FromRows(List.Transform(Days, each ${list(Object.values(columns))}), ${list(Object.keys(columns).map(quoted))})`,
    ],
  ];
}

function sourceSteps(table: Table, source: Source): Step[] {
  if (table === dimLapNumber) return lapNumberSteps(source);
  if (table === dimSchedule) return calendarSteps(source);
  return [['Source', readM(table, source)]];
}

/** The lines of the query that imports `table`. */
export function importM(table: Table, source: Source): string[] {
  const columns = Object.entries(table.columns);
  const types = columns.map(([name, { type }]) => list([quoted(name), TYPES[type]]));
  const steps: Step[] = [
    ...sourceSteps(table, source),
    ['Chosen', `Table.SelectColumns(Source, ${list(columns.map(([name]) => quoted(name)))})`],
    ['Typed', `Table.TransformColumnTypes(Chosen, ${list(types)})`],
  ];
  let last = 'Typed';
  for (const { table: sorted, column, by, values } of SORT_ORDERS) {
    if (sorted !== table || !values) continue;
    const place = `List.PositionOf(${list(values.map(quoted))}, [${column}])`;
    steps.push([`With_${by}`, `Table.AddColumn(${last}, "${by}", each ${place}, Int64.Type)`]);
    last = `With_${by}`;
  }
  return [
    'let',
    ...steps.map(([name, m], index) => `    ${name} = ${m}${index < steps.length - 1 ? ',' : ''}`),
    'in',
    `    ${last}`,
  ];
}
