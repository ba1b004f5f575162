// What a Power BI project holds: its references, its model and its report.
import { beforeAll, describe, expect, test } from 'vitest';
import { daxMeasures } from '../../cube/export/dax.ts';
import { KPIS } from '../../cube/kpis/kpis.ts';
import { scheduleRows } from '../../etl/dimensions/schedule.ts';
import { describeReal, realData } from '../support/index.ts';
import {
  daxFaults,
  fieldsOf,
  mFaults,
  modelFaults,
  modelOf,
  pagesOf,
  reportFaults,
  schemaChecker,
} from './power-bi-files.ts';
import { runM } from './power-bi-m.ts';
import { exportedProjects } from './power-bi-run.ts';

const projects = {};
let model;
beforeAll(async () => {
  Object.assign(projects, await exportedProjects());
  model = modelOf(projects.mysql);
});

const measure = (name) => model.measures.find((one) => one.name === name);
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
