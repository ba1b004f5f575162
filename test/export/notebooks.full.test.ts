import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, inject, test } from 'vitest';
import { argumentsOf } from '../support/examples.js';
import { describeWith, newFolder } from '../support/index.ts';
import { f1dwBytes } from '../support/parquet.ts';

const { F1_TEST_NOTEBOOKS, F1_TEST_ALL_NOTEBOOKS, F1_TEST_DATA, PATH } = process.env;

/** R and Spark take long to install, so they are run only on request. */
const TOOLS = ['pandas', 'Polars', ...(F1_TEST_ALL_NOTEBOOKS ? ['R', 'Spark'] : [])];
const PROGRAMS = { python: 'python', r: 'Rscript' };

const page = readFileSync('docs/notebooks.md', 'utf8');

describeWith('F1_TEST_NOTEBOOKS and F1_TEST_DATA', F1_TEST_NOTEBOOKS && F1_TEST_DATA)(
  'the examples for notebooks',
  () => {
    const cwd = newFolder();
    beforeAll(() => {
      for (const [, command, file] of page.matchAll(/^f1dw (.*?)(?: > (\S+))?$/gm)) {
        const args = [...argumentsOf(command), '--db', inject('everything').duckdb];
        const { code, stdout, stderr } = f1dwBytes(args, { cwd });
        expect(code, stderr).toBe(0);
        if (file) writeFileSync(join(cwd, file), stdout);
      }
    });

    test.each(TOOLS)('%s prints what the page shows', async (tool) => {
      const section = page.split('\n## ').find((text) => text.startsWith(`${tool}\n`));
      const [, language, code, shown] = /```(\w+)\n([^`]*)```\s+```text\n([^`]*)```/.exec(section);
      const programs = resolve(F1_TEST_NOTEBOOKS);
      writeFileSync(join(cwd, 'example'), code);
      const { stdout } = await promisify(execFile)(
        join(programs, PROGRAMS[language]),
        ['example'],
        {
          cwd,
          // Spark finds its Python on the path, and would otherwise listen on the network.
          env: { ...process.env, PATH: programs + delimiter + PATH, SPARK_LOCAL_IP: '127.0.0.1' },
        },
      );
      expect(stdout).toBe(shown);
    });
  },
);
