// The command that writes a Power BI project: its flags, and what it does to a folder.
import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { dbWith, f1dw, newFolder } from '../support/index.ts';
import { mFaults, modelOf, readFiles } from './power-bi-files.ts';
import { exported, exportedProjects, exportTo } from './power-bi-run.ts';

let projects;
beforeAll(async () => (projects = await exportedProjects()));

const valueOf = (files, parameter) =>
  modelOf(files).parameters[parameter].expression.replace(/ meta \[[^[]*$/, '');

describe('the source', () => {
  const URL = 'mysql://alice:s3cr%40t@127.0.0.1:3307/racing?password=s3cr';
  test.each([
    ['--db', ['--db', URL], {}],
    ['DATABASE_URL', [], { DATABASE_URL: URL }],
  ])('takes its server and database from %s, and no account', async (_, args, env) => {
    const files = await exported(args, env);
    expect([valueOf(files, 'Server'), valueOf(files, 'Database')]).toEqual([
      '"127.0.0.1:3307"',
      '"racing"',
    ]);
    expect(JSON.stringify(files)).not.toMatch(/alice|s3cr/);
  });

  test('keeps a name as text', async () => {
    const files = await exported(['--db', `mysql://[::1]/${encodeURIComponent('a"b\n#(c)')}`]);
    expect([valueOf(files, 'Server'), valueOf(files, 'Database'), await mFaults(files)]).toEqual([
      '"[::1]:3306"',
      '"a""b#(000a)#(#)(c)"',
      [],
    ]);
    expect(valueOf(projects.parquet, 'ParquetFolder')).toBe('"C:\\F1 data\\lake"');
  });

  test('can be a Parquet export, which has every path that the project reads', async () => {
    const out = newFolder();
    const db = await dbWith(newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(madeUpLaps()) }));
    await f1dw(['export', 'parquet', '--out', out, '--db', db]);
    expect((await exportTo(out, ['--source', 'parquet'])).stderr).not.toContain('none yet');
    const files = readFiles(out);
    const queries = Object.values(modelOf(files).tables)
      .map(({ m }) => m)
      .join('\n');
    const paths = new Set(queries.match(/(?<=ParquetFolder & "\\)[^"]+/g));
    expect([valueOf(files, 'ParquetFolder'), paths.size]).toEqual([`"${out}"`, 28]);
    expect(readdirSync(out)).toEqual(expect.arrayContaining([...paths]));
    expect(queries).not.toContain('MySQL');
  });

  test.each([
    [['--flat'], 'Leave it out for powerbi'],
    [['--tables', 'lake'], 'Add --source parquet'],
    [['--db', 'mysql://alice:s3/cr@127.0.0.1/f1'], 'cannot be read'],
  ])('is refused as %j', async (args, message) => {
    const out = newFolder();
    expect(await exportTo(out, args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(out)).toEqual([]);
  });
});

describe('a second export', () => {
  test('replaces a project that was only opened, and leaves other files alone', async () => {
    const out = newFolder({
      ...projects.parquet,
      'mine.txt': 'mine',
      'F1.SemanticModel/.pbi/cache.abf': '',
    });
    expect((await exportTo(out)).code).toBe(0);
    expect(readFiles(out)).toEqual({ ...projects.mysql, 'mine.txt': 'mine' });
  });

  test.each(['F1.SemanticModel/definition/model.tmdl', 'F1.Report/definition/pages/mine.json'])(
    'keeps the work in %s, unless forced',
    async (path) => {
      const out = newFolder(projects.mysql);
      appendFileSync(join(out, path), 'mine');
      const edited = readFiles(out);
      const { code, stderr } = await exportTo(out);
      expect([code, stderr.includes(path), stderr.includes('--force'), readFiles(out)]).toEqual([
        1,
        true,
        true,
        edited,
      ]);
      expect((await exportTo(out, ['--force'])).code).toBe(0);
      expect(readFiles(out)).toEqual(projects.mysql);
    },
  );

  test("keeps someone else's project of the same name", async () => {
    const out = newFolder({ 'F1.pbip': '{}' });
    expect([(await exportTo(out)).code, readFiles(out)]).toEqual([1, { 'F1.pbip': '{}' }]);
  });
});

test('another export refuses the flags of powerbi', async () => {
  expect(await f1dw(['export', 'dax', '--source', 'parquet'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--source is for powerbi'),
  });
});
