import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { daxMeasures } from '../../cube/export/dax.ts';
import { KPIS } from '../../cube/kpis/kpis.ts';
import { scheduleRows } from '../../etl/dimensions/schedule.ts';
import { lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { dbWith, describeReal, f1dw, newFolder, realData } from '../support/index.ts';
import {
  daxFaults,
  fieldsOf,
  mFaults,
  modelFaults,
  modelOf,
  pagesOf,
  readFiles,
  reportFaults,
  schemaChecker,
} from './power-bi-files.ts';
import { runM } from './power-bi-m.ts';

const exportTo = (out, args = [], env = {}) =>
  f1dw(['export', 'powerbi', '--out', out, ...args], { env });

async function exported(args, env) {
  const out = newFolder();
  const { code, stderr } = await exportTo(out, args, env);
  expect(code, stderr).toBe(0);
  return readFiles(out);
}

const projects = {};
let model;
beforeAll(async () => {
  projects.mysql = await exported();
  projects.parquet = await exported(['--source', 'parquet', '--tables', 'C:\\F1 data\\lake\\']);
  model = modelOf(projects.mysql);
});

const measure = (name) => model.measures.find((one) => one.name === name);
const valueOf = (files, parameter) =>
  modelOf(files).parameters[parameter].expression.replace(/ meta \[[^[]*$/, '');

/** The project, with one change in the first file whose path ends in `file`. */
function broken(file, from, to) {
  const path = Object.keys(projects.mysql).find((one) => one.endsWith(file));
  expect(projects.mysql[path]).toContain(from);
  return { ...projects.mysql, [path]: projects.mysql[path].replace(from, to) };
}

const faultsOf = async (files) => [
  ...modelFaults(files),
  ...daxFaults(files),
  ...reportFaults(files),
  ...(await mFaults(files)),
];

describe('the references of a Power BI project', () => {
  test.each(['mysql', 'parquet'])('all resolve, and its M parses, from %s', async (source) => {
    expect(await faultsOf(projects[source])).toEqual([]);
  });

  const CHART = 'pace_pace_gap_by_team/visual.json';
  const SECOND_PATH =
    'relationship x\n\tfromColumn: dim_session.grand_prix_key\n\ttoColumn: dim_grand_prix.grand_prix_key\n\nrelationship ';
  test.each([
    [
      'cannot join fact_lap.session_key to dim_session.id',
      modelFaults,
      'relationships.tmdl',
      'dim_session.session_key',
      'dim_session.id',
    ],
    [
      'two paths from dim_grand_prix to fact_lap',
      modelFaults,
      'relationships.tmdl',
      'relationship ',
      SECOND_PATH,
    ],
    [
      'two measures pace',
      modelFaults,
      'fact_result.tmdl',
      'measure results_wins ',
      'measure PACE ',
    ],
    ['two of stint in fact_lap', modelFaults, 'fact_lap.tmdl', 'measure pace ', 'measure Stint '],
    [
      'no column dim_schedule.moon',
      modelFaults,
      'dim_schedule.tmdl',
      'sortByColumn: month',
      'sortByColumn: moon',
    ],
    ['no column dim_team.title', modelFaults, 'dim_team.tmdl', '\tcolumn: name', '\tcolumn: title'],
    [
      "pace cannot resolve 'fact_lap'[lap_time_ms]",
      daxFaults,
      'fact_lap.tmdl',
      'column lap_time_ms',
      'column time_ms',
    ],
    [
      'kpi_pace cannot resolve [lap_time_avg]',
      daxFaults,
      'fact_lap.tmdl',
      'measure lap_time_avg',
      'measure mean',
    ],
    ['kpi_pace cannot resolve _now', daxFaults, 'fact_lap.tmdl', 'VAR _now', 'VAR _then'],
    ['lap_count has a bracket too many', daxFaults, 'fact_lap.tmdl', 'COUNTROWS(', 'COUNTROWS(('],
    ['dim_team is not M', mFaults, 'dim_team.tmdl', '[Data],', '[Data]'],
    [
      'dim_team cannot resolve Server',
      mFaults,
      'expressions.tmdl',
      'expression Server',
      'expression Host',
    ],
    [
      'no field dim_session.gap',
      reportFaults,
      CHART,
      '"Property": "pace_gap_pct"',
      '"Property": "gap"',
    ],
    ['no field undefined.chosen_session_count', reportFaults, CHART, '"Name": "t"', '"Name": "u"'],
    ['no page rain', reportFaults, 'pages.json', '"tyres"', '"rain"'],
    ['no model Other', reportFaults, 'definition.pbir', 'F1.SemanticModel', 'Other'],
  ])('are held by a check that can fail: %s', async (fault, check, file, from, to) => {
    expect(await check(broken(file, from, to))).toContain(fault);
  });
});

describeReal("Microsoft's schemas", () => {
  const schemaFaults = schemaChecker(realData('power-bi'));

  test.each(['mysql', 'parquet'])('hold for every JSON file, from %s', async (source) => {
    expect(await schemaFaults(projects[source])).toEqual([]);
  });

  test.each([
    ['F1.pbip', '"report"', '"dataset"'],
    ['/page.json', 'FitToPage', 'Fit'],
    ['pace_pace_gap_by_team/visual.json', '"Ascending"', '"Up"'],
    ['pace_pace_gap_by_team/visual.json', '"ComparisonKind"', '"Kind"'],
  ])('refuse a %s without %s', async (file, from, to) => {
    expect(await schemaFaults(broken(file, from, to))).toEqual([expect.stringContaining(file)]);
  });
});

describe('the model', () => {
  test('has the measures of export dax, each described, formatted and in a folder', () => {
    for (const [, home, name, dax] of daxMeasures(false).matchAll(
      /MEASURE '(\w+)'\[(\w+)\] = (.*)/g,
    ))
      expect(measure(name)).toMatchObject({ home, expression: expect.stringContaining(dax) });
    const bare = model.measures.filter(
      (one) =>
        !one.description ||
        !one.displayFolder ||
        !(one.formatString || /^kpi_.*status$/.test(one.name)),
    );
    expect(bare).toEqual([]);
    expect(
      ['lap_count', 'lap_time_min', 'teammate_gap', 'pace_gap_pct', 'results_points'].map(
        (name) => measure(name).formatString,
      ),
    ).toEqual([
      '#,##0',
      '#,##0.000',
      '+#,##0.000;-#,##0.000;#,##0.000',
      '+#,##0.00\\%;-#,##0.00\\%;#,##0.00\\%',
      '#,##0.00',
    ]);
    expect(measure('lap_time_min').displayFolder).toBe('Laps\\Lap time');
  });

  test("hides keys and drivers' codes, and has the cube's hierarchies", () => {
    const ends = model.relationships.flatMap(({ from, to }) => [from, to]);
    expect(
      [...ends, ['dim_driver', 'code']].filter(
        ([table, name]) => !model.tables[table].columns[name].isHidden,
      ),
    ).toEqual([]);
    const [drivers] = model.tables.dim_driver.hierarchies;
    expect(drivers.children.map(({ column }) => column)).toEqual(['nationality', 'label']);
    expect(model.tables.dim_session.columns.kind.sortByColumn).toBe('kind_order');
  });

  test('lets a lap slicer reach every fact with laps, and every lap of them', async () => {
    const facts = Object.values(model.tables).filter(({ name }) => name.startsWith('fact_'));
    const withLaps = facts
      .filter(({ columns }) => columns.lap_number ?? columns.lap_number_key)
      .map(({ name }) => name);
    const reached = model.relationships
      .filter(({ to }) => to[0] === 'dim_lap_number')
      .map(({ from }) => from[0]);
    expect([reached.length, reached.sort()]).toEqual([8, withLaps]);
    const ofSpans = model.measures.filter(({ home }) => model.tables[home].columns.first_lap);
    expect(
      new Set(
        ofSpans.map(({ expression }) => expression.includes("'dim_lap_number'[lap_number] >=")),
      ),
    ).toEqual(new Set([true]));

    const rows = await runM(model.tables.dim_lap_number.m, {
      ...Object.fromEntries(withLaps.map((name) => [name, []])),
      fact_lap: [{ lap_number_key: 1 }, { lap_number_key: 1 }],
      fact_race_lap: [{ lap_number: 1 }, { lap_number: 87 }],
      fact_pit_stop: [{ lap_number: null }],
    });
    expect(rows).toEqual([1, 87].map((lap) => ({ lap_number_key: lap, lap_number: lap })));
  });

  test('has a date table with every day once and no blank, though a year is not loaded', async () => {
    const { dataCategory, columns, m } = model.tables.dim_schedule;
    expect([dataCategory, columns.date.isKey]).toEqual(['Time', true]);
    const days = await runM(m, { dim_schedule: scheduleRows([2019, 2021]) });
    expect(days.map(({ date }) => date - days[0].date)).toEqual([...Array(365 + 366 + 365).keys()]);
    expect(
      days.map((day) => ({
        ...day,
        date: new Date(day.date * 86_400_000).toISOString().slice(0, 10),
      })),
    ).toEqual(scheduleRows([2019, 2020, 2021]).slice(1));
    expect(await runM(m, { dim_schedule: scheduleRows([]) })).toEqual([]);
  });

  test.each(Object.entries(KPIS))('has the figures and targets of the KPI %s', (name, kpi) => {
    const prefix = `kpi_${name.replace('-', '_')}`;
    const medians = model.measures.filter(
      (one) =>
        one.name.startsWith(prefix) && one.expression.endsWith('MEDIANX(_known, [@figure]))'),
    );
    expect(medians).toHaveLength(Object.keys(kpi.figures).length);
    for (const { name: target, value, bound, verdict = 'status' } of kpi.targets) {
      expect(measure(`${prefix}_${target}`).expression).toContain(`, ${value})`);
      expect(measure(`${prefix}_${verdict}`).expression).toContain(
        `${bound === 'at_most' ? '<=' : '>='} [${prefix}_${target}]`,
      );
    }
    if (kpi.hasBaseline)
      expect(measure(prefix).expression).toContain(
        '"Brazilian Grand Prix", "São Paulo Grand Prix"',
      );
  });
});

describe('the report', () => {
  const isSlicer = ({ visual }) => visual.visualType === 'slicer';

  test('has the pages of the study, each with slicers for season, Grand Prix, team and driver', () => {
    const pages = pagesOf(projects.mysql);
    expect(pages.map(({ name }) => name).join(' ')).toBe(
      'kpi_braking kpi_drs kpi_pace kpi_speed kpi_teammate_gap pace speed teammates track_status tyres',
    );
    for (const { visuals } of pages) {
      const sliced = visuals.filter(isSlicer).map(({ visual }) => fieldsOf(visual.query)[0]);
      expect(sliced.map(({ table, name }) => `${table}.${name}`)).toEqual(
        expect.arrayContaining([
          'dim_session.season',
          'dim_grand_prix.name',
          'dim_team.name',
          'dim_driver.label',
        ]),
      );
    }
  });

  test('shows nothing but KPIs of more than one session', () => {
    const charts = pagesOf(projects.mysql).flatMap(({ visuals }) =>
      visuals.filter((one) => one.visual.query && !isSlicer(one)),
    );
    const pooling = charts
      .filter(
        ({ filterConfig }) =>
          !fieldsOf(filterConfig).some(({ name }) => name === 'chosen_session_count'),
      )
      .flatMap(fieldsOf)
      .filter(({ isMeasure }) => isMeasure);
    expect(new Set(pooling.map(({ name }) => name.slice(0, 4)))).toEqual(new Set(['kpi_']));
  });
});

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
