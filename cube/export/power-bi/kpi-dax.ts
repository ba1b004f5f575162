// The KPIs of cube/kpis as DAX, on clean laps and against the season before. Each is a table with a
// figure for each Grand Prix, whose median is the season's.
import { unique } from '../../../common/collections.ts';
import { KNOWN_SPELLINGS, officialGrandPrixName } from '../../../racing/grand-prix-names.ts';
import { LAST_DRS_SEASON } from '../../../racing/sessions.ts';
import { UNKNOWN } from '../../../schema/tables/shared-dimensions.ts';
import { drs, DRS_MEANS } from '../../kpis/drs.ts';
import type { Kpi, Target } from '../../kpis/kpi.ts';
import { KPIS } from '../../kpis/kpis.ts';
import { DELTAS, teammateGap } from '../../kpis/teammate-gap.ts';
import { laps } from '../../model/laps.ts';
import type { Described } from '../../model/model.ts';
import { lookUp } from '../../query/errors.ts';
import { conditionDax } from '../dax.ts';

export interface KpiMeasure extends Described {
  name: string;
  role: 'figure' | 'field' | 'target' | 'status' | 'races';
  dax: string;
}

const RACE = `'dim_session'[kind] == "race"`;
const CLEAN_AND_DRY = [`'fact_lap'[lap_kind] == "clean"`, `'dim_tyre'[type] <> "wet"`];
const TEAM_LINEAGE = `COALESCE('dim_team'[lineage], 'dim_team'[name])`;

/** A renamed Grand Prix goes by its latest name. */
function grandPrixLineageDax(): string {
  const renamed = unique(KNOWN_SPELLINGS.values())
    .map((name) => [-Infinity, Infinity].map((season) => officialGrandPrixName(name, season)))
    .filter(([first, latest]) => first !== latest)
    .flat()
    .map((name) => `"${name}"`);
  return `SWITCH('dim_grand_prix'[name], ${renamed.join(', ')}, 'dim_grand_prix'[name])`;
}

const changePct = (now: string, before: string): string =>
  `IF(NOT ISBLANK(${now}) && ${before} <> 0, (${now} / ${before} - 1) * 100)`;

interface Samples {
  /** Which race laps take part. */
  filters: string[];
  /** The lines of the figure at one Grand Prix. */
  figure: string[];
  /** What must hold for the KPI to have a figure at all. */
  needs?: string;
}

function seasonChange(mean: string): Samples {
  const lineage = grandPrixLineageDax();
  return {
    filters: CLEAN_AND_DRY,
    figure: [
      `VAR _race = ${lineage}`,
      `VAR _circuit = 'dim_grand_prix'[circuit]`,
      `VAR _isOfField = NOT (ISCROSSFILTERED('dim_team') || ISCROSSFILTERED('dim_driver'))`,
      `VAR _lineages = CALCULATETABLE(SELECTCOLUMNS(SUMMARIZE('fact_lap', 'dim_team'[lineage], 'dim_team'[name]), "@lineage", ${TEAM_LINEAGE}))`,
      `VAR _now = [${mean}]`,
      // A driver is compared with the whole team's baseline, so the filter on drivers goes too.
      'VAR _before = CALCULATE(',
      `    [${mean}],`,
      ...['session', 'schedule', 'grand_prix', 'team', 'driver', 'format'].map(
        (name) => `    REMOVEFILTERS('dim_${name}'),`,
      ),
      `    'dim_session'[season] == _season - 1,`,
      `    ${RACE},`,
      `    FILTER(ALL('dim_grand_prix'), ${lineage} == _race && ('dim_grand_prix'[circuit] == _circuit || ISBLANK('dim_grand_prix'[circuit]) || ISBLANK(_circuit))),`,
      `    FILTER(ALL('dim_team'), _isOfField || ${TEAM_LINEAGE} IN _lineages)`,
      ')',
      `RETURN ${changePct('_now', '_before')}`,
    ],
  };
}

/** The two drivers' deltas cancel out, so one driver stands for the team. */
function gapOfPair(delta: string): Samples {
  const { where = [] } = lookUp(laps.measures, 'teammate_gap', 'measure');
  return {
    filters: [
      ...where.map((condition) => conditionDax(`'fact_lap'`, condition)),
      `NOT ISBLANK('fact_lap'[teammate_lap_delta_ms])`,
    ],
    figure: [
      `VAR _driver = CALCULATE(MIN('fact_lap'[driver_key]))`,
      `VAR _delta = CALCULATE([${delta}], 'fact_lap'[driver_key] == _driver)`,
      'RETURN IF(NOT ISBLANK(_delta), ABS(_delta))',
    ],
    needs: `HASONEVALUE('dim_team'[name])`,
  };
}

function drsChange(mean: string): Samples {
  return {
    filters: [
      ...CLEAN_AND_DRY,
      `'dim_tyre'[compound] <> "${UNKNOWN}"`,
      `NOT ISBLANK('fact_lap'[drs_pct])`,
    ],
    figure: [
      'VAR _pairs = CALCULATETABLE(ADDCOLUMNS(',
      `    SUMMARIZE('fact_lap', 'dim_team'[name], 'dim_driver'[label], 'dim_tyre'[compound]),`,
      '    "@change",',
      `    VAR _open = CALCULATE([${mean}], KEEPFILTERS('fact_lap'[drs_pct] > 0))`,
      `    VAR _closed = CALCULATE([${mean}], KEEPFILTERS('fact_lap'[drs_pct] == 0))`,
      `    RETURN ${changePct('_open', '_closed')}`,
      '))',
      'RETURN MEDIANX(FILTER(_pairs, NOT ISBLANK([@change])), [@change])',
    ],
    needs: `_season <= ${LAST_DRS_SEASON}`,
  };
}

function samplesOf(kpi: Kpi, figure: string): Samples {
  if (kpi === teammateGap) return gapOfPair(lookUp<string>(DELTAS, figure, 'figure'));
  if (kpi === drs) return drsChange(lookUp<string>(DRS_MEANS, figure, 'figure'));
  if (!kpi.hasBaseline || !kpi.restsOn) throw new Error(`The KPI ${kpi.title} has no DAX`);
  return seasonChange(figure === 'change_pct' ? kpi.restsOn : figure.replace(/change_pct$/, 'avg'));
}

/** `summary` reads `_known`, the Grands Prix that have a figure. Several seasons together have none. */
function overGrandsPrix({ filters, figure, needs }: Samples, summary: string): string {
  const conditions = [
    'NOT ISBLANK(_season)',
    `SELECTEDVALUE('dim_team'[name]) <> "${UNKNOWN}"`,
    ...(needs ? [needs] : []),
  ];
  return [
    `VAR _season = SELECTEDVALUE('dim_session'[season])`,
    'VAR _samples = CALCULATETABLE(',
    '    ADDCOLUMNS(',
    `        SUMMARIZE('fact_lap', 'dim_grand_prix'[name], 'dim_grand_prix'[circuit]),`,
    '        "@figure",',
    ...figure.map((line) => `        ${line}`),
    '    ),',
    [RACE, ...filters].map((filter) => `    KEEPFILTERS(${filter})`).join(',\n'),
    ')',
    'VAR _known = FILTER(_samples, NOT ISBLANK([@figure]))',
    `RETURN IF(${conditions.join(' && ')}, ${summary})`,
  ].join('\n');
}

/** A visual shows every row in which a measure has a value, so a constant would list all teams since 1950. */
const ifRaced = (dax: string): string =>
  `IF(NOT ISBLANK(CALCULATE([lap_count], KEEPFILTERS(${RACE}))), ${dax})`;

/** The measures of one KPI. The headline is the first, and has the KPI's name: `kpi_pace`. */
export function kpiMeasures(kpiName: string): KpiMeasure[] {
  const kpi = lookUp(KPIS, kpiName, 'KPI');
  const [headline = ''] = Object.keys(kpi.figures);
  const prefix = `kpi_${kpiName.replaceAll('-', '_')}`;
  const nameOf = (figure: string): string => (figure === headline ? prefix : `${prefix}_${figure}`);

  const figures = Object.entries(kpi.figures).map(([figure, described]): KpiMeasure => ({
    ...described,
    name: nameOf(figure),
    role: 'figure',
    description: `${described.description} The median over the Grands Prix of one season.`,
    dax: overGrandsPrix(samplesOf(kpi, figure), 'MEDIANX(_known, [@figure])'),
  }));
  const judging = ({ name, figure, bound, value, verdict = 'status' }: Target): KpiMeasure[] => {
    const described = lookUp(kpi.figures, figure, 'figure');
    const measured = `[${nameOf(figure)}]`;
    const isMet = `_figure ${bound === 'at_most' ? '<=' : '>='} [${prefix}_${name}]`;
    const field: KpiMeasure = {
      ...described,
      name: `${nameOf(figure)}_field`,
      role: 'field',
      title: `${described.title}, whole field`,
      description: `${described.description} Of all teams together.`,
      dax: ifRaced(
        `CALCULATE(${measured}, REMOVEFILTERS('dim_team'), REMOVEFILTERS('dim_driver'))`,
      ),
    };
    return [
      ...(kpi.hasField ? [field] : []),
      {
        ...described,
        name: `${prefix}_${name}`,
        role: 'target',
        title: `${described.title}, target ${bound.replace('_', ' ')}`,
        description: `The target for ${nameOf(figure)}. Change the number here to set your own.`,
        dax: ifRaced(String(value)),
      },
      {
        name: `${prefix}_${verdict}`,
        role: 'status',
        title: `${described.title}, status`,
        description: `Whether ${nameOf(figure)} meets its target: met, missed or no data.`,
        dax: `VAR _figure = ${measured}\nRETURN ${ifRaced(`IF(ISBLANK(_figure), "no data", IF(${isMet}, "met", "missed"))`)}`,
      },
    ];
  };
  return [
    ...figures,
    ...kpi.targets.flatMap(judging),
    {
      name: `${prefix}_races`,
      role: 'races',
      title: 'Races',
      description: `The number of Grands Prix behind ${prefix}.`,
      dax: overGrandsPrix(samplesOf(kpi, headline), 'COUNTROWS(_known)'),
    },
  ];
}
