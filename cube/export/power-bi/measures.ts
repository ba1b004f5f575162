// The measures of the Power BI model, with their formats and folders.
import { factLap } from '../../../schema/tables/fact-lap.ts';
import { KPIS } from '../../kpis/kpis.ts';
import type { Described, Measure } from '../../model/model.ts';
import { cubeMeasures, type DaxMeasure } from '../dax.ts';
import { kpiMeasures } from './kpi-dax.ts';

export interface ModelMeasure extends Described {
  name: string;
  home: string;
  dax: string;
  folder: string;
  /** A measure that gives text has none. */
  formatString?: string;
}

const WHOLE = '#,##0';

function formatOf({ unit, format }: Described): string {
  const digits = unit === 's' || unit === 's/lap' ? '#,##0.000' : '#,##0.00';
  // Percentages are already times 100. A bare % would multiply them again.
  const shown = unit === '%' ? `${digits}\\%` : digits;
  return format === 'gap' ? `+${shown};-${shown};${shown}` : shown;
}

function isWhole(measure: Measure, { fact }: DaxMeasure['cube']): boolean {
  if (['count', 'tally', 'distinct'].includes(measure.aggregate)) return true;
  return (
    ['min', 'max', 'sum'].includes(measure.aggregate) &&
    'column' in measure &&
    !measure.divisor &&
    fact.columns[measure.column]?.type !== 'double'
  );
}

/** No relationship can join a lap to a span of laps, such as a stint. A span counts whole if it has a chosen lap. */
function withinChosenLaps({ dax, cube: { fact } }: DaxMeasure): string {
  if (!('first_lap' in fact.columns && 'last_lap' in fact.columns)) return dax;
  const first = `'${fact.name}'[first_lap]`;
  const last = `'${fact.name}'[last_lap]`;
  const lap = `'dim_lap_number'[lap_number]`;
  return [
    `VAR _hasAllLaps = NOT ISCROSSFILTERED('dim_lap_number')`,
    `VAR _laps = VALUES(${lap})`,
    `VAR _spans = FILTER(ALL(${first}, ${last}), _hasAllLaps || NOT ISEMPTY(FILTER(_laps, ${lap} >= ${first} && ${lap} <= ${last})))`,
    `RETURN CALCULATE(${dax}, KEEPFILTERS(_spans))`,
  ].join('\n');
}

/** "Lap time, mean" and "Lap time, median" share the folder "Lap time". */
function folderOf({ cube, measure }: DaxMeasure): string {
  const familyOf = ({ title }: Measure): string => title.replace(/,.*/, '');
  const family = familyOf(measure);
  const members = Object.values(cube.measures).filter((other) => familyOf(other) === family);
  return members.length > 1 ? `${cube.title}\\${family}` : cube.title;
}

export const CHOSEN_SESSIONS: ModelMeasure = {
  name: 'chosen_session_count',
  title: 'Chosen sessions',
  description:
    'Number of timed sessions that the filters on session and Grand Prix leave. The report shows lap times and speeds only where it is 1.',
  home: factLap.name,
  dax: `CALCULATE([session_count], ALLEXCEPT('fact_lap', 'dim_session', 'dim_grand_prix'))`,
  folder: 'Report',
  formatString: WHOLE,
};

export const MEASURES: ModelMeasure[] = [
  ...cubeMeasures().map((one) => ({
    name: one.name,
    title: one.measure.title,
    unit: one.measure.unit,
    description: `${one.measure.title}. ${one.description}`,
    home: one.home,
    dax: withinChosenLaps(one),
    folder: folderOf(one),
    formatString: isWhole(one.measure, one.cube) ? WHOLE : formatOf(one.measure),
  })),
  ...Object.entries(KPIS).flatMap(([name, { title }]) =>
    kpiMeasures(name).map((measure) => ({
      ...measure,
      home: factLap.name,
      folder: `KPIs\\${title}`,
      ...(measure.role !== 'status' && {
        formatString: measure.role === 'races' ? WHOLE : formatOf(measure),
      }),
    })),
  ),
  CHOSEN_SESSIONS,
];
