// Reads a Power BI project from its files, and finds what is wrong with it. It knows nothing of the generator.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { DefaultSettings, TaskUtils } from '@microsoft/powerquery-parser';
import Ajv from 'ajv';

/** The text of every file, by its path. */
export function readFiles(folder) {
  const paths = readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')]),
  );
}

const jsonOf = (files) =>
  Object.entries(files)
    .filter(([path]) => /\.(json|pbip|pbir|pbism|platform)$/.test(path))
    .map(([path, text]) => [path, JSON.parse(text)]);

/** TMDL as a tree. An object has its `kind`, `name`, `expression` and `children`, and a key for each property. */
function parseTmdl(text) {
  const lines = text.split('\n');
  const open = [{ children: [] }];
  let description;
  while (lines.length > 0) {
    const [, tabs, line] = /^(\t*)(.*)$/.exec(lines.shift());
    const parent = open[tabs.length];
    if (line === '' && !description) continue;
    if (line.startsWith('/// ')) {
      description = line.slice(4);
      continue;
    }
    const property = /^(\w+)(?:: (.+))?$/.exec(line);
    const object = /^(ref table|\w+)(?: ('(?:[^']|'')+'|\w+))?( =(?: (.+))?)?$/.exec(line);
    if (!parent || !(property || object)) throw new Error(`Not TMDL: ${line}`);
    open.length = tabs.length + 1;
    if (property && tabs) {
      if (parent.children.length > 0) throw new Error(`A property after a child: ${line}`);
      parent[property[1]] = property[2] ?? true;
      continue;
    }
    const [, kind, name, hasExpression, inline] = object;
    const below = [];
    while (hasExpression && !inline && lines[0].startsWith(`${tabs}\t\t`))
      below.push(lines.shift().trim());
    const expression = inline ?? below.join('\n');
    const node = { kind, name: name?.replace(/^'|'$/g, ''), expression, description, children: [] };
    parent.children.push(node);
    open.push(node);
    description = undefined;
  }
  return open[0].children;
}

const only = (nodes, kind) => nodes.filter((node) => node.kind === kind);
const byName = (nodes) => Object.fromEntries(nodes.map((node) => [node.name, node]));

export function modelOf(files) {
  const nodes = Object.entries(files)
    .filter(([path]) => path.endsWith('.tmdl'))
    .flatMap(([, text]) => parseTmdl(text));
  const tables = only(nodes, 'table').map((table) => ({
    ...table,
    columns: byName(only(table.children, 'column')),
    hierarchies: only(table.children, 'hierarchy'),
    m: only(table.children, 'partition')[0].children[0].expression,
  }));
  return {
    tables: byName(tables),
    listed: only(nodes, 'ref table').map(({ name }) => name),
    measures: tables.flatMap(({ name, children }) =>
      only(children, 'measure').map((measure) => ({ ...measure, home: name })),
    ),
    relationships: only(nodes, 'relationship').map(({ fromColumn, toColumn }) => ({
      from: fromColumn.split('.'),
      to: toColumn.split('.'),
    })),
    parameters: byName(only(nodes, 'expression')),
  };
}

const repeated = (names) =>
  names.map((name) => name.toLowerCase()).filter((name, at, all) => all.indexOf(name) !== at);

export function modelFaults(files) {
  const { tables, listed, measures, relationships } = modelOf(files);
  const columnAt = ([table, column]) => tables[table]?.columns[column];
  const reached = (table) =>
    relationships
      .filter(({ to }) => to[0] === table)
      .flatMap(({ from }) => [from[0], ...reached(from[0])]);
  return [
    ...listed.filter((name) => !tables[name]).map((name) => `no table ${name}`),
    ...repeated(measures.map(({ name }) => name)).map((name) => `two measures ${name}`),
    ...relationships
      .filter(
        ({ from, to }) => !columnAt(from) || columnAt(from).dataType !== columnAt(to)?.dataType,
      )
      .map(({ from, to }) => `cannot join ${from.join('.')} to ${to.join('.')}`),
    ...Object.values(tables).flatMap(({ name, children, columns, hierarchies, m }) => [
      ...repeated(reached(name)).map((other) => `two paths from ${name} to ${other}`),
      ...repeated(children.filter(({ kind }) => kind !== 'partition').map((one) => one.name)).map(
        (twice) => `two of ${twice} in ${name}`,
      ),
      ...[
        ...Object.values(columns).flatMap(({ sortByColumn }) => sortByColumn ?? []),
        ...hierarchies.flatMap((hierarchy) => hierarchy.children.map(({ column }) => column)),
      ]
        .filter((column) => !columns[column])
        .map((column) => `no column ${name}.${column}`),
      ...Object.values(columns)
        .filter(({ sourceColumn }) => !m.includes(`"${sourceColumn}"`))
        .map(({ sourceColumn }) => `${name} does not import ${sourceColumn}`),
    ]),
  ];
}

/** The words of Microsoft's DAX reference that the model may use. */
const DAX_WORDS = new Set(
  `ABS ADDCOLUMNS ALL ALLEXCEPT ALLSELECTED AVERAGE CALCULATE CALCULATETABLE COALESCE COUNTROWS
  DISTINCTCOUNTNOBLANK DIVIDE FALSE FILTER HASONEVALUE IF IN ISBLANK ISCROSSFILTERED ISEMPTY KEEPFILTERS
  MAX MEDIAN MEDIANX MIN NOT REMOVEFILTERS RETURN SELECTCOLUMNS SELECTEDVALUE STDEV.S SUM SUMMARIZE SUMX
  SWITCH TRUE VALUES VAR`.split(/\s+/),
);

export function daxFaults(files) {
  const { tables, measures } = modelOf(files);
  const names = new Set(measures.map(({ name }) => name));
  return measures.flatMap(({ name, expression }) => {
    const tokens = expression.matchAll(/"[^"]*"|'(\w+)'(?:\[(\w+)\])?|\[(.*?)\]|([a-z_][\w.]*)/gi);
    const unknown = [...tokens].filter(([, table, column, bare, word]) => {
      if (table) return !(column ? tables[table]?.columns[column] : tables[table]);
      if (bare) return bare === name || !(names.has(bare) || expression.includes(`"${bare}",`));
      return word && !DAX_WORDS.has(word) && !expression.includes(`VAR ${word} =`);
    });
    const isBalanced = expression.split('(').length === expression.split(')').length;
    return [
      ...unknown.map(([token]) => `${name} cannot resolve ${token}`),
      ...(isBalanced ? [] : [`${name} has a bracket too many`]),
    ];
  });
}

/** Every object within a JSON value or a syntax tree. */
export const within = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(within)] : [];

export async function parseM(text) {
  const task = await TaskUtils.tryLexParse(DefaultSettings, text);
  return TaskUtils.isParseStageOk(task) ? task.ast : null;
}

export async function mFaults(files) {
  const { tables, parameters } = modelOf(files);
  const queries = [
    ...Object.values(tables).map(({ name, m }) => [name, m]),
    ...Object.values(parameters).map(({ name, expression }) => [name, expression]),
  ];
  const faults = [];
  for (const [name, m] of queries) {
    const nodes = within(await parseM(m));
    if (nodes.length === 0) faults.push(`${name} is not M`);
    const steps = only(nodes, 'IdentifierPairedExpression').map(({ key }) => key.literal);
    // The names of M's own library have a full stop, or begin with #.
    const unknown = only(nodes, 'IdentifierExpression')
      .map(({ identifier }) => identifier.literal)
      .filter((word) => !/[.#]|^_$/.test(word) && !steps.includes(word) && !parameters[word]);
    faults.push(...unknown.map((word) => `${name} cannot resolve ${word}`));
  }
  return faults;
}

export function pagesOf(files) {
  const json = jsonOf(files);
  return json
    .filter(([path]) => path.endsWith('/page.json'))
    .map(([path, page]) => ({
      ...page,
      visuals: json
        .filter(([other]) => other.startsWith(`${posix.dirname(path)}/visuals/`))
        .map(([, visual]) => visual),
    }));
}

/** Each column and measure that a part of a report names. */
export function fieldsOf(part) {
  const tableOf = (alias, property) =>
    within(part)
      .find((filter) => filter.From && within(filter.Where).includes(property))
      ?.From.find(({ Name }) => Name === alias)?.Entity;
  return within(part).flatMap(({ Column, Measure }) => {
    const field = Column ?? Measure;
    if (!field) return [];
    const { Entity, Source } = field.Expression.SourceRef;
    const table = Entity ?? tableOf(Source, field);
    return [{ isMeasure: !Column, table, name: field.Property }];
  });
}

export function reportFaults(files) {
  const { tables, measures } = modelOf(files);
  const json = Object.fromEntries(jsonOf(files));
  const report = json['F1.pbip'].artifacts[0].report.path;
  const model = posix.join(report, json[`${report}/definition.pbir`].datasetReference.byPath.path);
  const { pageOrder, activePageName } = json[`${report}/definition/pages/pages.json`];
  const pages = pagesOf(files);
  const exists = ({ isMeasure, table, name }) =>
    isMeasure
      ? measures.some((one) => one.home === table && one.name === name)
      : tables[table]?.columns[name];
  const visuals = pages.flatMap((page) => page.visuals);
  const names = [...visuals, ...visuals.flatMap((one) => one.filterConfig?.filters ?? [])].map(
    ({ name }) => name,
  );
  return [
    ...(json[`${model}/definition.pbism`] ? [] : [`no model ${model}`]),
    ...[...pageOrder, activePageName]
      .filter((name) => !byName(pages)[name])
      .map((name) => `no page ${name}`),
    ...[...repeated(names), ...names.filter((name) => !/^\w{1,50}$/.test(name))].map(
      (name) => `bad name ${name}`,
    ),
    ...pages.flatMap(({ visualInteractions, visuals, width, height }) => [
      ...visualInteractions
        .flatMap(({ source, target }) => [source, target])
        .filter((name) => !byName(visuals)[name])
        .map((name) => `no visual ${name}`),
      ...visuals
        .filter(({ position: at }) => at.x + at.width > width || at.y + at.height > height)
        .map(({ name }) => `${name} is off the page`),
    ]),
    ...visuals
      .flatMap(fieldsOf)
      .filter((field) => !exists(field))
      .map(({ table, name }) => `no field ${table}.${name}`),
  ];
}

/** `folder` has Microsoft's schemas, under the paths of their URLs. */
export function schemaChecker(folder) {
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    // Some schemas state an id that is not their address, by which the others refer to them.
    loadSchema: async (url) => ({
      ...JSON.parse(readFileSync(join(folder, url.split('/json-schemas/')[1]), 'utf8')),
      $id: url,
    }),
  });
  return async (files) => {
    const faults = [];
    for (const [path, json] of jsonOf(files)) {
      const validate = await ajv.compileAsync({ $ref: json.$schema });
      if (!validate(json)) faults.push(`${path}: ${ajv.errorsText(validate.errors)}`);
    }
    return faults;
  };
}
