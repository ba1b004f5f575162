// Short ways to declare members from the schema.
import type { Condition } from '../../schema/condition.ts';
import type { Table } from '../../schema/table.ts';
import {
  STATISTICS,
  type Coverage,
  type Dimension,
  type Measure,
  type Statistic,
} from './model.ts';

const TYPES = {
  text: 'text',
  smallint: 'number',
  integer: 'number',
  double: 'number',
  boolean: 'boolean',
  date: 'date',
  datetime: 'date',
} as const;

/** A dimension that shows a column, and takes its type, unit and description from there. */
export function attribute<Declared extends Table>(
  title: string,
  table: Declared,
  column: keyof Declared['columns'] & string,
  more: Partial<Dimension> = {},
): Dimension {
  const declared = table.columns[column];
  if (!declared) throw new Error(`${table.name} has no column ${column}`);
  return {
    title,
    description: declared.description,
    unit: declared.unit,
    type: TYPES[declared.type],
    table,
    column,
    ...more,
  };
}

/** The unit and scale of a stored column, as a measure shows it. Times are in seconds. */
export function shownAs(
  table: Table,
  column: string,
): Pick<Measure, 'unit' | 'divisor' | 'format' | 'isOfCircuit'> {
  const unit = table.columns[column]?.unit;
  const isGap = /delta|gain|(?<!lap_)gap/.test(column);
  if (unit === 'places') return { unit, isOfCircuit: false };
  if (unit === 'days') return { unit: 'years', divisor: 365.25 };
  if (unit !== 'ms') return { unit, ...(isGap && { format: 'gap' }), isOfCircuit: unit === 'km/h' };
  return {
    unit: 's',
    divisor: 1000,
    format: isGap ? 'gap' : 'time',
    isOfCircuit: !isGap && !/traffic|error/.test(column),
  };
}

const STATISTIC_NAMES: Record<Statistic, string> = {
  avg: 'mean',
  min: 'lowest',
  max: 'highest',
  sum: 'sum',
  median: 'median',
  stddev: 'standard deviation',
};

export function count(title: string, description: string, ...where: Condition[]): Measure {
  return {
    title,
    description,
    unit: 'count',
    aggregate: 'count',
    where: where.length > 0 ? where : undefined,
  };
}

/** A count that is unknown, and not 0, where no row has a value in `knownIn`. */
export function countKnownIn(knownIn: string, ...counted: Parameters<typeof count>): Measure {
  return { ...count(...counted), aggregate: 'count', knownIn };
}

/** A distinct count, so that a shared car, or a driver in two cars, does not count twice. */
export function different(
  title: string,
  description: string,
  column: string,
  ...where: Condition[]
): Measure {
  return {
    title,
    description,
    unit: 'count',
    aggregate: 'distinct',
    column,
    where: where.length > 0 ? where : undefined,
  };
}

/** A sum. It is unknown, and not 0, where no row has a value. */
export function total(
  title: string,
  description: string,
  fact: Table,
  column: string,
  ...where: Condition[]
): Measure {
  return {
    title,
    description,
    ...shownAs(fact, column),
    isOfCircuit: false,
    aggregate: 'sum',
    column,
    where: where.length > 0 ? where : undefined,
  };
}

export function average<Declared extends Table>(
  title: string,
  description: string,
  fact: Declared,
  column: keyof Declared['columns'] & string,
  more: Pick<Measure, 'unit' | 'format' | 'isOfCircuit' | 'where' | 'caveat'> = {},
): Measure {
  return { title, description, ...shownAs(fact, column), aggregate: 'avg', column, ...more };
}

export function rate(title: string, description: string, part: Measure, whole: Measure): Measure {
  return { title, description, unit: '%', aggregate: 'rate', part, whole };
}

/** The same measures, each with the properties in `more` added. */
export function each(
  measures: Record<string, Measure>,
  more: { coverage: Coverage } | Pick<Measure, 'isOfCircuit'>,
): Record<string, Measure> {
  return Object.fromEntries(
    Object.entries(measures).map(([name, one]) => [name, { ...one, ...more }]),
  );
}

/** Overrides for a slope in seconds per lap, which must not be shown as a time. */
export const PER_LAP = { unit: 's/lap', format: undefined, isOfCircuit: false };

/** Every statistic but the sum, for values that do not add up, such as speeds. */
export const NO_SUM = STATISTICS.filter((statistic) => statistic !== 'sum');

type Family<Declared extends Table> = (
  name: string,
  title: string,
  column: keyof Declared['columns'] & string,
  statistics: readonly Statistic[],
  only?: { where: Condition[]; saying: string; statistics?: readonly Statistic[] },
) => Record<string, Measure>;

/** Makes families of measures over the columns of a fact: `lap_time_avg`, `lap_time_min`, …. */
export function statisticsOf<Declared extends Table>(fact: Declared): Family<Declared> {
  return (name, title, column, statistics, only) => {
    const shown = shownAs(fact, column);
    const onlyFor = (aggregate: Statistic): typeof only =>
      only?.statistics?.includes(aggregate) === false ? undefined : only;
    const measures = statistics.map((aggregate): [string, Measure] => [
      `${name}_${aggregate}`,
      {
        ...shown,
        ...(aggregate === 'stddev' && shown.format && { format: 'time' }),
        ...(aggregate === 'sum' && { isOfCircuit: false }),
        title: `${title}, ${STATISTIC_NAMES[aggregate]}`,
        description: [
          `The ${STATISTIC_NAMES[aggregate]} of ${column}, where it is known.`,
          onlyFor(aggregate)?.saying,
        ]
          .filter(Boolean)
          .join(' '),
        aggregate,
        column,
        where: onlyFor(aggregate)?.where,
      },
    ]);
    return Object.fromEntries(measures);
  };
}
