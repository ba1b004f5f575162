import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedDocs } from '../scripts/generated-docs.js';

test.each(await generatedDocs())('%s is up to date: "npm run docs" makes it so', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});
