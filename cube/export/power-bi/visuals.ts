// Slicers, charts and text, as the visuals of Power BI's enhanced report format (PBIR).
import { laps } from '../../model/laps.ts';
import type { Described } from '../../model/model.ts';
import { lookUp } from '../../query/errors.ts';
import { CHOSEN_SESSIONS, MEASURES } from './measures.ts';
import type { Chart, Page } from './pages.ts';

interface Field extends Described {
  kind: 'Column' | 'Measure';
  table: string;
  name: string;
}

/** A visual, without its place on the page. */
export interface Visual {
  name: string;
  visual: object;
  filters: object[];
}

type Literal = string | number | boolean;

function columnField(member: string): Field {
  const dimension = lookUp(laps.dimensions, member, 'dimension');
  return { ...dimension, kind: 'Column', table: dimension.table.name, name: dimension.column };
}

function measureField(name: string): Field {
  const measure = MEASURES.find((one) => one.name === name);
  if (!measure) throw new Error(`The model has no measure ${name}`);
  return { ...measure, kind: 'Measure', table: measure.home };
}

/** Within a filter, a table goes by the alias that the filter gives it. */
function reference({ kind, table, name }: Field, alias?: string): object {
  const SourceRef = alias ? { Source: alias } : { Entity: table };
  return { [kind]: { Expression: { SourceRef }, Property: name } };
}

function literal(value: Literal): object {
  if (typeof value === 'string') return { Literal: { Value: `'${value.replaceAll("'", "''")}'` } };
  return { Literal: { Value: typeof value === 'number' ? `${value}L` : String(value) } };
}

function settings(values: Record<string, Literal>): object[] {
  const entries = Object.entries(values).map(([name, value]) => [name, { expr: literal(value) }]);
  return [{ properties: Object.fromEntries(entries) as object }];
}

function role(fields: readonly Field[]): object {
  return {
    projections: fields.map((field) => ({
      field: reference(field),
      queryRef: `${field.table}.${field.name}`,
      displayName:
        field.unit && !['%', 'laps', 'stops'].includes(field.unit)
          ? `${field.title} (${field.unit})`
          : field.title,
    })),
  };
}

const sortedBy = (fields: readonly Field[], direction = 'Ascending'): object => ({
  sort: fields.map((field) => ({ field: reference(field), direction })),
});

function condition(field: Field, test: (operand: object) => object): object {
  return {
    Version: 2,
    From: [{ Name: 't', Entity: field.table, Type: 0 }],
    Where: [{ Condition: test(reference(field, 't')) }],
  };
}

const isValue = (field: Field, value: Literal): object =>
  condition(field, (operand) => ({ In: { Expressions: [operand], Values: [[literal(value)]] } }));

function columnFilter(member: string, value: Literal): object {
  const field = columnField(member);
  return { field: reference(field), type: 'Categorical', filter: isValue(field, value) };
}

const COMPARISONS = { '=': 0, '>': 1 };

function measureFilter(name: string, sign: keyof typeof COMPARISONS, value: number): object {
  const field = measureField(name);
  const filter = condition(field, (Left) => ({
    Comparison: { ComparisonKind: COMPARISONS[sign], Left, Right: literal(value) },
  }));
  return { field: reference(field), type: 'Advanced', filter };
}

export interface Slicer {
  member: string;
  /** Whether exactly one value must be chosen. */
  isSingle?: boolean;
  isRange?: boolean;
  isDescending?: boolean;
  chosen?: string;
}

export function slicerVisual({
  member,
  isSingle = false,
  isRange,
  isDescending,
  chosen,
}: Slicer): Visual {
  const field = columnField(member);
  return {
    name: `slicer_${member}`,
    visual: {
      visualType: 'slicer',
      query: {
        queryState: { Values: role([field]) },
        sortDefinition: sortedBy([field], isDescending ? 'Descending' : 'Ascending'),
      },
      objects: {
        data: settings({ mode: isRange ? 'Between' : 'Dropdown' }),
        ...(isSingle && { selection: settings({ strictSingleSelect: true }) }),
        ...(chosen && {
          general: [{ properties: { filter: { filter: isValue(field, chosen) } } }],
        }),
      },
      // The one Grand Prix of a session's pages must not narrow the season of a KPI.
      syncGroup: {
        groupName: isSingle ? `one_${member}` : member,
        fieldChanges: true,
        filterChanges: true,
      },
      drillFilterOtherVisuals: true,
    },
    // The dimensions reach back to 1950, and most of their members have no timed laps.
    filters: isRange ? [] : [measureFilter('lap_count', '>', 0)],
  };
}

export function noteVisual(text: string): Visual {
  const paragraphs = [{ textRuns: [{ value: text }] }];
  return {
    name: 'note',
    visual: { visualType: 'textbox', objects: { general: [{ properties: { paragraphs } }] } },
    filters: [],
  };
}

function drawing({ type, by, measures }: Chart): object {
  const columns = by.map(columnField);
  const values = measures.map(measureField);
  if (type === 'table')
    return {
      visualType: 'tableEx',
      query: {
        queryState: { Values: role([...columns, ...values]) },
        sortDefinition: sortedBy(columns.slice(0, 1)),
      },
      // A total would pool what the rows keep apart, such as wet and dry laps.
      objects: { total: settings({ totals: false }) },
    };
  const axis = columns.slice(0, 1);
  const legend = columns.slice(1);
  return {
    visualType: type === 'bars' ? 'barChart' : 'lineChart',
    query: {
      queryState: {
        Category: role(axis),
        Y: role(values),
        ...(legend.length > 0 && { Series: role(legend) }),
      },
      sortDefinition: sortedBy(type === 'bars' ? values : axis),
    },
    objects: { labels: settings({ show: type === 'bars' }) },
  };
}

export function chartVisual(chart: Chart, scope: Page['scope']): Visual {
  return {
    name: chart.title.toLowerCase().replace(/\W+/g, '_'),
    visual: {
      ...drawing(chart),
      visualContainerObjects: { title: settings({ show: true, text: chart.title }) },
      drillFilterOtherVisuals: true,
    },
    filters: [
      ...Object.entries(chart.where ?? {}).map(([member, value]) => columnFilter(member, value)),
      // A slicer can be cleared or removed. The chart is then empty, and not a mean of circuits.
      ...(scope === 'session' ? [measureFilter(CHOSEN_SESSIONS.name, '=', 1)] : []),
    ],
  };
}
