// The least that makes an Excel workbook. Numbers are stored as such, under a format of dates if `isDate` says so.
import { zipSync } from 'fflate';

const NAMESPACE = 'http://schemas.openxmlformats.org';

function cell(value, place, isDate) {
  if (value === null) return '';
  if (typeof value === 'string')
    return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  if (typeof value === 'boolean') return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
  return `<c r="${place}"${isDate ? ' s="1"' : ''}><v>${value}</v></c>`;
}

function sheet(rows) {
  const cells = (row, line) =>
    row.map((value, at) =>
      cell(value, String.fromCharCode(65 + at) + line, !Number.isInteger(value)),
    );
  const lines = rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1).join('')}</row>`);
  return `<worksheet xmlns="${NAMESPACE}/spreadsheetml/2006/main"><sheetData>${lines.join('')}</sheetData></worksheet>`;
}

/** `sheets` has the rows of each by its name. `edit` can change the XML of each. */
export function workbook(sheets, { isOfMac = false, edit = (xml) => xml } = {}) {
  const names = Object.keys(sheets);
  const related = (id, type, target) =>
    `<Relationship Id="${id}" Type="${NAMESPACE}/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${NAMESPACE}/officeDocument/2006/relationships"><workbookPr date1904="${Number(isOfMac)}"/><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => related(`s${at}`, 'worksheet', `worksheets/sheet${at}.xml`)).join('')}${related('t', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="47"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, at) => [`xl/worksheets/sheet${at}.xml`, edit(sheet(sheets[name]))]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])),
  );
}
