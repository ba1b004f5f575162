import { unique } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { asObject } from '../../common/json.ts';
import { addNames, rowOf, tableIn } from './json-forms.ts';
import { jsonValues } from './json-values.ts';
import { checkWidth, LIMITS } from './limits.ts';
import { PAGE, type TypedTable } from './typed-rows.ts';

/** An array of objects, an object on each line, or one object. */
export function looksLikeJson(text: string): boolean {
  return /^\ufeff?\s*(\[\s*[{\]]|\{\s*")/.test(text);
}

type Blocks = () => AsyncIterable<string>;

async function* recordPages(
  path: string,
  blocks: Blocks,
  names: string[],
): AsyncGenerator<unknown[][]> {
  let page: unknown[][] = [];
  let pageChars = 0;
  for await (const values of jsonValues(path, blocks())) {
    for (const { value, chars } of values) {
      pageChars += chars;
      if (page.push(rowOf(names, value)) < PAGE.rows && pageChars < PAGE.chars) continue;
      yield page;
      page = [];
      pageChars = 0;
    }
  }
  yield page;
}

/** Records are read twice, first for their keys, so that no more than a page of them is ever in memory. */
async function soundTable(path: string, opening: string, blocks: Blocks): Promise<TypedTable> {
  const mayBeWhole = /^\ufeff?\s*\{/.test(opening);
  const keys = new Set<string>();
  let first: unknown;
  let count = 0;
  for await (const values of jsonValues(path, blocks())) {
    first ??= values[0]?.value;
    count += values.length;
    for (const { value } of values) addNames(keys, value);
    if (count > 1) checkWidth(path, keys.size);
  }
  const whole = mayBeWhole && count === 1 ? tableIn(asObject(first) ?? {}) : null;
  const table = whole ?? { names: [...keys], pages: recordPages(path, blocks, [...keys]) };
  checkWidth(path, table.names.length);
  return table;
}

/** `opening` is the file's first block, and `blocks` reads it from the start. */
export async function jsonTable(
  path: string,
  opening: string,
  blocks: Blocks,
): Promise<TypedTable> {
  try {
    return await soundTable(path, opening, blocks);
  } catch (fault) {
    if (!(fault instanceof UserError)) throw fault;
    // Its first keys are enough to tell whether the file was of any use.
    const keys = [...opening.matchAll(/"([^"\d][^"]{0,60})"\s*:/g)].map(([, key = '']) => key);
    return { names: unique(keys).slice(0, LIMITS.columns), pages: [], fault };
  }
}
