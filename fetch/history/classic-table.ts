import { csvText, type CsvValue } from '../../common/csv-text.ts';

export type ClassicRow = Record<string, CsvValue>;

/** Ergast's mark for unknown. */
const NULL = '\\N';

/** A table as CSV in Ergast's style. With `idColumn`, its rows are numbered from 1. */
export function classicCsv(header: string, rows: readonly ClassicRow[], idColumn?: string): string {
  const columns = header.split(',');
  const cells = rows.map((row, before) =>
    columns.map((column) =>
      column === idColumn ? before + 1 : row[column] === '' ? NULL : (row[column] ?? NULL),
    ),
  );
  return csvText([columns, ...cells]);
}
