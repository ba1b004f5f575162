import { format } from 'prettier';
import { memberReference } from '../dist/cube/model/reference.js';
import { dataDictionary } from '../dist/schema/dictionary.js';

/** The pages that derive from the code, by path. */
export async function generatedDocs() {
  const pages = {
    'docs/data-dictionary.md': dataDictionary(),
    'docs/members.md': memberReference(),
  };
  return Promise.all(
    Object.entries(pages).map(async ([path, text]) => [
      path,
      await format(text, { parser: 'markdown' }),
    ]),
  );
}
