import { format } from 'prettier';
import { dataDictionary } from '../dist/schema/dictionary.js';

/** The pages that derive from the code, by path. */
export async function generatedDocs() {
  const pages = { 'docs/data-dictionary.md': dataDictionary() };
  return Promise.all(
    Object.entries(pages).map(async ([path, text]) => [
      path,
      await format(text, { parser: 'markdown' }),
    ]),
  );
}
