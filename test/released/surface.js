// Every name that a program can depend on, each as one line.
import { readFileSync } from 'node:fs';
import { createApp } from '../../dist/api/app.js';
import { createProgram } from '../../dist/cli/program.js';
import { KPIS } from '../../dist/cube/kpis/kpis.js';
import { CUBES } from '../../dist/cube/model/cubes.js';
import { openCubes } from '../../dist/cube/open.js';
import { REPORTS } from '../../dist/cube/reports/reports.js';
import * as library from '../../dist/index.js';
import { withWarehouse } from '../../dist/warehouse/open.js';

function commands() {
  const withChoices = (name, { argChoices = [] }) => [
    name,
    ...argChoices.map((choice) => `${name} ${choice}`),
  ];
  return createProgram().commands.flatMap((command) => [
    `command ${command.name()}`,
    ...command.registeredArguments.flatMap((argument, place) =>
      withChoices(`argument ${command.name()} ${place + 1}`, argument),
    ),
    ...command.options.flatMap((option) =>
      withChoices(`flag ${command.name()} ${option.long}`, option),
    ),
  ]);
}

async function routes(cubes) {
  const app = await createApp(cubes);
  await app.ready();
  const { paths } = app.swagger();
  await app.close();
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => {
      const route = `route ${method.toUpperCase()} ${path}`;
      const body = requestBody?.content['application/json'].schema.properties ?? {};
      const names = [...parameters.map(({ name }) => name), ...Object.keys(body)];
      return [route, ...names.map((name) => `${route} ${name}`)];
    }),
  );
}

function members() {
  return Object.values(CUBES).flatMap((cube) =>
    Object.entries({
      dimension: cube.dimensions,
      hierarchy: cube.hierarchies,
      measure: cube.measures,
    }).flatMap(([kind, declared]) =>
      Object.keys(declared).map((name) => `${kind} ${cube.name}.${name}`),
    ),
  );
}

async function answers(cubes) {
  const names = [];
  for (const name of Object.keys(KPIS)) {
    const { data } = await cubes.kpi(name, { season: 2025 });
    names.push(...Object.keys(data[0]).map((column) => `kpi ${name} ${column}`));
  }
  for (const [name, { needsTeam }] of Object.entries(REPORTS)) {
    const { columns } = await cubes.report(name, needsTeam ? { team: 'Red Bull' } : {});
    names.push(...columns.map((column) => `report ${name} ${column.name}`));
  }
  return names;
}

async function columns(db) {
  const rows = await withWarehouse(db, (warehouse) =>
    warehouse.read((reader) =>
      reader.query('SELECT table_name, column_name, data_type FROM information_schema.columns'),
    ),
  );
  return rows.map((row) => `column ${row.table_name}.${row.column_name} ${row.data_type}`);
}

function exported() {
  const declarations = readFileSync(new URL('../../dist/index.d.ts', import.meta.url), 'utf8');
  const types = [...declarations.matchAll(/export type (?:\{(.*?)\}|(\w+))/g)].flatMap((match) =>
    (match[1] ?? match[2]).match(/\w+/g),
  );
  const { scripts } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
  return [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...types.map((name) => `type ${name}`),
    ...Object.keys(scripts).map((name) => `script ${name}`),
  ];
}

/** `db` is a DuckDB warehouse with the demo and some results. */
export async function surface(db) {
  const cubes = await openCubes({ db });
  try {
    return [
      ...commands(),
      ...(await routes(cubes)),
      ...members(),
      ...(await answers(cubes)),
      ...(await columns(db)),
      ...exported(),
    ].sort();
  } finally {
    await cubes.close();
  }
}
