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
  web: ['common', 'racing'],
  cli: ['common', 'racing', 'fetch', 'schema', 'warehouse', 'etl', 'live', 'cube', 'api'],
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

/** The stages of a load, in order. Each may import only from those before it. */
const STAGES = ['read', 'recordings', 'check'];

const stageRules = STAGES.map((stage, index) => {
  const pattern = {
    // The files of etl/ itself run the stages, and come after them all.
    regex: `^\\.\\./((${STAGES.slice(index + 1).join('|')})/|[\\w-]+\\.ts$)`,
    message: `etl/${stage}/ may import only from: ${STAGES.slice(0, index).join(', ') || 'outside etl/'}.`,
  };
  return {
    files: [`etl/${stage}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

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
    },
  },
  layerRules,
  stageRules,
);
