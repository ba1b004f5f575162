export type CsvValue = string | number | boolean | null | undefined;

function cell(value: CsvValue): string {
  const text = String(value ?? '');
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 text, for programs to read: every value stays exactly as it is. */
export function csvText(rows: readonly (readonly CsvValue[])[], lineEnd = '\n'): string {
  return rows.map((row) => row.map(cell).join(',') + lineEnd).join('');
}

/** Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text. */
export function disarmFormula(value: CsvValue): CsvValue {
  return typeof value === 'string' && /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
}

/**
 * CSV for a spreadsheet: with the byte-order mark by which Excel recognises UTF-8, and with no cell
 * that Excel would run as a formula.
 */
export function spreadsheetCsv(
  names: readonly string[],
  rows: readonly Record<string, CsvValue>[],
): string {
  const cells = rows.map((row) => names.map((name) => disarmFormula(row[name])));
  return `\ufeff${csvText([names, ...cells], '\r\n')}`;
}
