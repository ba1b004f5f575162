import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder may import. Data flows one way, and so do imports. */
const MAY_IMPORT = {
  common: [],
  racing: ['common'],
  timing: ['common', 'racing'],
  fetch: ['common', 'racing', 'timing'],
  schema: ['common', 'racing'],
  analysis: ['common', 'racing', 'schema'],
  demo: ['common', 'racing', 'timing', 'analysis'],
  warehouse: ['common', 'racing', 'schema', 'analysis'],
  etl: ['common', 'racing', 'timing', 'schema', 'analysis', 'demo', 'warehouse'],
  cube: ['common', 'racing', 'schema', 'analysis', 'warehouse'],
  live: ['common', 'racing', 'timing', 'fetch', 'schema', 'demo', 'warehouse', 'etl'],
  api: ['common', 'racing', 'cube'],
  mcp: ['common', 'racing', 'cube'],
  web: ['common', 'racing'],
  cli: ['common', 'racing', 'fetch', 'schema', 'warehouse', 'etl', 'live', 'cube', 'api', 'mcp'],
};

const folders = Object.keys(MAY_IMPORT);

const layerRules = folders.map((folder) => {
  const barred = folders.filter((other) => other !== folder && !MAY_IMPORT[folder].includes(other));
  const pattern = {
    regex: `^(\\.\\./)+(${barred.join('|')})/`,
    message: `${folder}/ may import only: ${MAY_IMPORT[folder].join(', ') || 'libraries'}.`,
    // The dashboard runs in a browser: it shares the replies' types, never the server's code.
    allowTypeImports: folder === 'web',
  };
  return {
    files: [`${folder}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

/** The folders of etl/, in order. Each may import only from those before it. */
const ETL_FOLDERS = [
  'read',
  'recordings',
  'identify',
  'dimensions',
  'facts',
  'changes',
  'store',
  'check',
  'steps',
];

const barring = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

// The entry points in etl/ itself come last. Only the types of options.ts and summary.ts are for all.
const etlRules = ETL_FOLDERS.map((folder, index) =>
  barring(
    [`etl/${folder}/**`],
    `^(\\.\\./)+(${[...ETL_FOLDERS.slice(index + 1).map((later) => `${later}/`), 'load', 'remove'].join('|')})`,
    `etl/${folder}/ may import only from: ${ETL_FOLDERS.slice(0, index).join(', ') || 'outside etl/'}.`,
  ),
);

export default defineConfig(
  { ignores: ['dist', 'data'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['index.ts', ...folders.map((folder) => `${folder}/**/*.{ts,tsx}`)],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-properties': [
        'error',
        {
          object: 'process',
          property: 'env',
          message: 'Use common/environment.ts, which the manual lists.',
        },
      ],
    },
  },
  layerRules,
  etlRules,
);
