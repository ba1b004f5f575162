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
