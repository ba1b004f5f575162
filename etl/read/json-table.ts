import { asObject, parseJson, type JsonObject } from '../../common/json.ts';
import { thousands } from '../../common/text.ts';
import { LIMITS, refuse } from './limits.ts';
import type { TypedTable } from './typed-rows.ts';

/** An array of objects, or an object on each line. */
export function looksLikeJson(text: string): boolean {
  return /^\ufeff?\s*(\[\s*[{\]]|\{\s*")/.test(text);
}

function recordsIn(path: string, text: string): unknown[] {
  if (text.startsWith('{')) {
    const lines = text.split('\n').filter((line) => line.trim());
    // One object over many lines is some other document.
    if (!parseJson(lines[0] ?? '')) return [];
    return lines.map(
      (line, before) =>
        parseJson(line) ??
        refuse(
          path,
          before + 1,
          'the record is damaged or cut off. Save or download the file again.',
        ),
    );
  }
  try {
    return JSON.parse(text) as unknown[];
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = text.slice(0, Number(position ?? text.length)).split('\n').length;
    refuse(path, line, 'the JSON is damaged or cut off. Save or download the file again.');
  }
}

/** Its columns are the keys of all its records, as one may lack what another has. */
export async function jsonTable(path: string, blocks: AsyncIterable<string>): Promise<TypedTable> {
  let text = '';
  for await (const block of blocks) {
    if ((text += block).length > LIMITS.jsonChars)
      refuse(
        path,
        null,
        `it is beyond the limit of ${thousands(LIMITS.jsonChars)} characters of JSON. Split it, or save it as CSV.`,
      );
  }
  // Python writes NaN for an unknown number, though JSON has no such word.
  const proper = text.trim().replace(/("\s*:\s*)NaN(?=\s*[,}])/g, '$1null');
  const records = recordsIn(path, proper).map((record): JsonObject => asObject(record) ?? {});
  const keys = new Set<string>();
  for (const record of records)
    for (const key in record) if (keys.size <= LIMITS.columns) keys.add(key);
  const names = [...keys];
  return { names, pages: [records.map((record) => names.map((name) => record[name]))] };
}
