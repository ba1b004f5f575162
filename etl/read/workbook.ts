// An Excel workbook is a folder, and each of its sheets a file.
import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { minBy } from '../../common/collections.ts';
import { messageOf } from '../../common/errors.ts';
import { sum } from '../../common/statistics.ts';
import { HEADER_SEARCH_LINES } from './find-header.ts';
import { checkRoom, checkWidth, refuse } from './limits.ts';
import { paged, type TypedTable } from './typed-rows.ts';

/** What parsing takes for each byte of XML, and a parsed sheet for each cell up to its last, empty or not. */
const BYTES_PER = { xmlByte: 3, cell: 16, row: 100 };

/** Excel counts days from the end of 1899 or, as old Macs did, from 1904. */
const FIRST_DAY_MS = { usual: Date.UTC(1899, 11, 30), mac: Date.UTC(1904, 0, 1) };

const columnNumber = (letters: string): number =>
  [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/** One value in a sheet's far corner would have the library fill in all that lies before it. */
function bytesOfSheet(path: string, xml: Buffer): number {
  let columns = 0;
  let rows = 0;
  for (const [, letters = '', row] of xml
    .toString('latin1')
    .matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["'][^>/]*>/g)) {
    columns = Math.max(columns, columnNumber(letters));
    rows = Math.max(rows, Number(row));
  }
  checkWidth(path, columns);
  return rows * (BYTES_PER.row + columns * BYTES_PER.cell);
}

/** Without formats, times and dates come as the numbers that they are. As dates they would lose a millisecond. */
function withoutFormats(styles: Buffer): Buffer {
  return Buffer.from(
    String(styles).replace(/(<(?:\w+:)?xf\s[^>]*?numFmtId=["'])\d+/g, (_, start) => `${start}0`),
  );
}

function tableOf(rows: readonly unknown[][], firstDayMs: number): TypedTable {
  const texts = (row: unknown[]): number => row.filter((cell) => typeof cell === 'string').length;
  // Titles and notes above the header have fewer words.
  const header = minBy(rows.slice(0, HEADER_SEARCH_LINES), (row) => -texts(row)) ?? [];
  const headerLine = rows.indexOf(header) + 1;
  const names = header.map((name) => (typeof name === 'string' ? name : ''));
  return { names, headerLine, firstDayMs, pages: paged(rows.slice(headerLine), (row) => row) };
}

/** The sheets that have cells, by name. `entries` are the files in the workbook's zip. */
export async function sheetsOf(
  path: string,
  entries: ReadonlyMap<string, Buffer>,
): Promise<[string, TypedTable][]> {
  const parts = [...entries].filter(([name]) => /\.(xml|rels)$/.test(name));
  const sheets = parts.filter(([, xml]) => xml.includes('sheetData'));
  const xmlBytes = sum(parts.map(([, xml]) => xml.length));
  checkRoom(path, xmlBytes * BYTES_PER.xmlByte);
  checkRoom(
    path,
    xmlBytes * BYTES_PER.xmlByte + sum(sheets.map(([, xml]) => bytesOfSheet(path, xml))),
  );
  const bare = parts.map(([name, xml]): [string, Buffer] => [
    name,
    name.endsWith('styles.xml') ? withoutFormats(xml) : xml,
  ]);
  const isOfMac = /date1904\s*=\s*["'](1|true)/.test(String(entries.get('xl/workbook.xml')));
  const workbook = zipSync(Object.fromEntries(bare), { level: 0 });
  const read = await readWorkbook(workbook.buffer).catch((error: unknown) =>
    refuse(
      path,
      null,
      `the workbook is damaged (${messageOf(error)}). Open it and save it again, or save it as CSV.`,
    ),
  );
  // A sheet that is only a chart has no data at all.
  return read
    .filter(({ data }) => data?.length > 0)
    .map(({ sheet, data }) => [sheet, tableOf(data, FIRST_DAY_MS[isOfMac ? 'mac' : 'usual'])]);
}
