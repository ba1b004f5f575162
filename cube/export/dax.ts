// The model's measures as DAX, for Power BI, which imports the tables and sees no cube.
import type { Condition } from '../../schema/condition.ts';
import { dimSession } from '../../schema/tables/shared-dimensions.ts';
import { CUBES } from '../model/cubes.ts';
import type { Cube, Measure } from '../model/model.ts';
import { DOTTED_NAMES } from './dotted-names.ts';

const FUNCTIONS = {
  avg: 'AVERAGE',
  min: 'MIN',
  max: 'MAX',
  sum: 'SUM',
  median: 'MEDIAN',
  stddev: 'STDEV.S',
  distinct: 'DISTINCTCOUNTNOBLANK',
};

/** To DAX a blank equals 0 and is less than 120, so each test must rule it out. */
export function conditionDax(table: string, { column, op, value }: Condition): string {
  const name = `${table}[${column}]`;
  if (value === null) return `ISBLANK(${name})`;
  const literal =
    typeof value === 'string'
      ? `"${value.replaceAll('"', '""')}"`
      : typeof value === 'boolean'
        ? `${String(value).toUpperCase()}()`
        : value;
  return op === '=' ? `${name} == ${literal}` : `NOT ISBLANK(${name}) && ${name} ${op} ${literal}`;
}

/** KEEPFILTERS narrows what the report's slicers have chosen, instead of overruling them. */
function filtered(dax: string, filters: readonly string[]): string {
  return filters.length === 0
    ? dax
    : `CALCULATE(${dax}, ${filters.map((filter) => `KEEPFILTERS(${filter})`).join(', ')})`;
}

function slopeDax(
  table: string,
  { column, over, within }: Extract<Measure, { aggregate: 'slope' }>,
): string {
  const x = `${table}[${over}]`;
  const y = `${table}[${column}]`;
  const runs = `SUMMARIZE(${table}, ${within.map((name) => `${table}[${name}]`).join(', ')})`;
  const overRuns = (other: string): string =>
    `SUMX(${runs}, CALCULATE(VAR MeanX = AVERAGE(${x}) RETURN SUMX(${table}, (${x} - MeanX) * ${other})))`;
  return `DIVIDE(${overRuns(y)}, ${overRuns(`(${x} - MeanX)`)})`;
}

function aggregateDax(table: string, measure: Measure): string {
  const filters = (measure.where ?? []).map((condition) => conditionDax(table, condition));
  const known = (column: string): string => `NOT ISBLANK(${table}[${column}])`;
  const count = `COUNTROWS(${table})`;
  switch (measure.aggregate) {
    case 'count':
      return filtered(count, filters);
    case 'share':
      return `100 * DIVIDE(${filtered(count, filters)}, CALCULATE(${filtered(count, filters)}, ALLSELECTED()))`;
    case 'rate':
      return `100 * DIVIDE(${aggregateDax(table, measure.part)} + 0, ${aggregateDax(table, measure.whole)})`;
    case 'tally':
      return measure.conditions
        .map((condition) => filtered(count, [conditionDax(table, condition)]))
        .join(' + ');
    case 'slope':
      return filtered(slopeDax(table, measure), [
        ...filters,
        known(measure.column),
        known(measure.over),
      ]);
    case 'stddev':
      // STDEV.S fails on a single value.
      return filtered(`IF(${count} > 1, STDEV.S(${table}[${measure.column}]))`, [
        ...filters,
        known(measure.column),
      ]);
    default:
      return filtered(`${FUNCTIONS[measure.aggregate]}(${table}[${measure.column}])`, filters);
  }
}

export interface DaxMeasure {
  name: string;
  /** The table that holds it. */
  home: string;
  description: string;
  dax: string;
  cube: Cube;
  measure: Measure;
}

/** Every measure of every cube, under the name that it has in Power BI. */
export function cubeMeasures(): DaxMeasure[] {
  return Object.values(CUBES).flatMap((cube, index) =>
    Object.entries(cube.measures).map(([member, measure]) => {
      // A Power BI model has one namespace for all measures. The first cube keeps the plain names.
      const name = index === 0 ? member : `${cube.name}_${member}`;
      const dax = aggregateDax(`'${cube.fact.name}'`, measure);
      return {
        name,
        // Within one table, a measure cannot have the name of a column.
        home: name in cube.fact.columns ? dimSession.name : cube.fact.name,
        description: `${measure.description}${measure.unit ? ` Unit: ${measure.unit}.` : ''}`,
        dax: measure.divisor ? `DIVIDE(${dax}, ${measure.divisor})` : dax,
        cube,
        measure,
      };
    }),
  );
}

function aliasesDax(): string[] {
  return [
    '  // The names of release 1.0. To leave them out: f1dw export dax --no-aliases',
    ...DOTTED_NAMES.map(
      ({ cube, measure }) =>
        `  MEASURE '${CUBES[cube]?.fact.name}'[${cube}.${measure}] = [${cube}_${measure}]`,
    ),
  ];
}

export function daxMeasures(withAliases = true): string {
  const lines = [
    '// The measures of f1-warehouse. Paste this into the DAX query view of Power BI Desktop, and update the model.',
    'DEFINE',
    ...cubeMeasures().flatMap(({ name, home, description, dax }) => [
      `  /// ${description}`,
      `  MEASURE '${home}'[${name}] = ${dax}`,
    ]),
    ...(withAliases ? aliasesDax() : []),
    'EVALUATE ROW("Laps", [lap_count])',
  ];
  return `${lines.join('\n')}\n`;
}
