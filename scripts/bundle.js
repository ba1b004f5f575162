// Joins the command line's compiled modules into a few files. Finding and linking some 300 small
// ones took longer than answering a question does. The library in dist/ stays as tsc wrote it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build } from 'rolldown';
import { ROOT } from './project.js';

const CLI = join(ROOT, 'dist', 'cli');

/** Nearly every command needs these, and they come in many files. All other packages stay outside. */
const BUNDLED = ['commander', '@duckdb/node-api', 'fastest-levenshtein', 'luxon', 'ml-matrix'];

/** What is mostly wanted together. A module goes to the first that it fits, or else to the command that imports it. */
const GROUPS = {
  common: /dist.(common|racing|schema).|fastest-levenshtein/,
  warehouse: /dist.warehouse.(open|warehouse|state|tables|keys|ownership|traces)\.js/,
  duckdb: /dist.warehouse.duckdb.|@duckdb/,
  analysis: /dist.analysis.(?!forecast|title|simulation.(?!seen|passing|race))/,
  timing: /dist.timing./,
};

await build({
  input: join(CLI, 'f1dw.js'),
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !BUNDLED.includes(id),
  output: {
    dir: CLI,
    chunkFileNames: 'bundle/[name]-[hash].js',
    comments: false,
    codeSplitting: { groups: Object.entries(GROUPS).map(([name, test]) => ({ name, test })) },
  },
});

const licences = BUNDLED.map((name) => {
  const folder = join(ROOT, 'node_modules', name);
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
});
writeFileSync(join(CLI, 'bundle', 'LICENSES.txt'), licences.join('\n\n'));
