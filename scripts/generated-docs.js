import { format } from 'prettier';
import { createProgram } from '../dist/cli/program.js';
import { commandReference } from '../dist/cli/reference.js';
import { memberReference } from '../dist/cube/model/reference.js';
import { dataDictionary } from '../dist/schema/dictionary.js';

/** The pages that derive from the code, by path. */
export async function generatedDocs() {
  const pages = {
    'docs/commands.md': commandReference(createProgram()),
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
