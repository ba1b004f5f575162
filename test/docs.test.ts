import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { serve } from '../api/server.ts';
import { generatedDocs } from '../scripts/generated-docs.js';
import { argumentsOf, CONSOLE_BLOCK } from './support/examples.js';
import { describeReal, f1dw, newFolder } from './support/index.ts';

test.each(await generatedDocs())('%s is up to date: "npm run docs" makes it so', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link within the manual leads to a page and a heading that exist', () => {
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
  const broken = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the walk-through gives what it shows, from an empty folder', async () => {
  const [page, cwd] = [readFileSync('docs/walk-through.md', 'utf8'), newFolder()];
  const [, first] = /```sh\nf1dw (.*)\n```/.exec(page);
  expect((await f1dw(argumentsOf(first), { cwd })).code).toBe(0);
  const questions = [...page.matchAll(CONSOLE_BLOCK)];
  expect(questions).toHaveLength(5);
  for (const [, command, stdout] of questions)
    expect(await f1dw(argumentsOf(command), { cwd })).toMatchObject({ code: 0, stdout });
});

describeReal('the examples', () => {
  const page = ['querying', 'history', 'pace-model', 'forecast', 'simulation', 'telemetry']
    .map((name) => readFileSync(`docs/${name}.md`, 'utf8'))
    .join('');
  const db = inject('everything').duckdb;
  let server;
  beforeAll(async () => (server = await serve({ db, host: '127.0.0.1', port: 0 })));
  afterAll(() => server.close());

  test.each([...page.matchAll(CONSOLE_BLOCK)].map((match) => match.slice(1)))(
    'f1dw %s',
    async (command, stdout) => {
      expect(await f1dw([...argumentsOf(command), '--db', db])).toMatchObject({ code: 0, stdout });
    },
  );

  test.each([...page.matchAll(/^(GET|POST) (\/[^{\n]*)(\{.*)?$/gm)].map((match) => match.slice(1)))(
    '%s %s',
    async (method, path, body) => {
      const reply = await fetch(server.url + path.trim(), {
        method,
        body,
        headers: { 'content-type': 'application/json' },
      });
      expect([reply.status, await reply.text()]).toEqual([
        200,
        expect.stringMatching(/^\{"data":\[\{|\r\n./),
      ]);
    },
  );
});
