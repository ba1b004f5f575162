// What the report shows. Dimensions are those of the laps cube, and measures those of the model.
import { KPIS } from '../../kpis/kpis.ts';
import type { Kpi } from '../../kpis/kpi.ts';
import { WET_AND_DRY } from '../../model/shared.ts';
import { kpiMeasures, type KpiMeasure } from './kpi-dax.ts';

export interface Chart {
  type: 'bars' | 'lines' | 'table';
  title: string;
  /** In a chart, the first is the axis and a second the legend. */
  by: string[];
  measures: string[];
  /** The one value that each of these dimensions must have. */
  where?: Record<string, string | boolean>;
}

export interface Page {
  name: string;
  title: string;
  note: string;
  /** Times and speeds compare only within a session. A KPI compares within each Grand Prix of a season. */
  scope: 'session' | 'season';
  /** Each row of charts shares the page's width. */
  rows: Chart[][];
}

const chartOf =
  (type: Chart['type']) =>
  (title: string, by: string[], measures: string[], where?: Chart['where']): Chart => ({
    type,
    title,
    by,
    measures,
    where,
  });
const bars = chartOf('bars');
const lines = chartOf('lines');
const table = chartOf('table');

const CLEAN = { lap_kind: 'clean' };

const SESSION_PAGES: Omit<Page, 'scope'>[] = [
  {
    name: 'pace',
    title: 'Pace',
    note: `A negative gap is quicker than the median driver. Outside races it is from best laps. ${WET_AND_DRY}`,
    rows: [
      [
        bars('Pace gap by team', ['team'], ['pace_gap_pct']),
        table(
          'Clean laps by team and sector',
          ['tyre_type', 'team'],
          ['pace', 'sector1_avg', 'sector2_avg', 'sector3_avg', 'lap_count'],
          CLEAN,
        ),
      ],
    ],
  },
  {
    name: 'teammates',
    title: 'Teammates',
    note: 'Laps of the same number that were clean for both drivers. Negative is quicker. Outside races and sprints, the two may have been on different runs.',
    rows: [
      [
        bars('Gap to the teammate', ['driver'], ['teammate_gap']),
        table(
          'Gap by sector',
          ['team', 'driver'],
          [
            'teammate_gap',
            ...[1, 2, 3].map((sector) => `teammate_sector${sector}_delta_avg`),
            'lap_count',
          ],
          { is_clean_for_both: true },
        ),
      ],
    ],
  },
  {
    name: 'speed',
    title: 'Speed',
    note: 'Clean laps only. A tow and DRS add to a trap speed. Average speed and braking need telemetry.',
    rows: [
      [
        bars('Top speed on the longest straight', ['team'], ['speed_ls_max'], CLEAN),
        table(
          'Speed traps and telemetry',
          ['tyre_type', 'team'],
          [
            'speed_s1_avg',
            'speed_s2_avg',
            'speed_fl_avg',
            'speed_ls_avg',
            'speed_avg',
            'brake_avg',
          ],
          CLEAN,
        ),
      ],
    ],
  },
  {
    name: 'tyres',
    title: 'Tyres',
    note: 'Tyre wear and tyre effect are without fuel, and need a dry race or sprint. Pace and degradation are not corrected for fuel, so a tyre that ran late looks quicker.',
    rows: [
      [
        lines('What the tyres cost, by their age', ['tyre_life', 'tyre'], ['tyre_effect']),
        bars('Laps on each tyre', ['team', 'tyre'], ['lap_count']),
      ],
      [table('Pace and wear', ['tyre'], ['clean_lap_count', 'pace', 'degradation', 'tyre_wear'])],
    ],
  },
  {
    name: 'track_status',
    title: 'Track status',
    note: "A lap has the gravest status that it met, and each car's lap counts. Laps with a red flag's wait are left out of the times.",
    rows: [
      [
        bars('Laps by track status', ['track_status'], ['lap_count']),
        table(
          'Lap time by track status',
          ['track_status'],
          ['lap_count', 'lap_share', 'lap_time_median', 'pit_stop_count'],
        ),
      ],
      [lines('Median lap time, lap by lap', ['lap_number'], ['lap_time_median'])],
    ],
  },
];

function kpiPage(name: string, kpi: Kpi): Page {
  const measures = (...roles: KpiMeasure['role'][]): string[] =>
    kpiMeasures(name)
      .filter(({ role }) => roles.includes(role))
      .map((measure) => measure.name);
  return {
    name: `kpi_${name.replaceAll('-', '_')}`,
    title: `KPI: ${kpi.title}`,
    note: [
      kpi.description,
      "A season's figure is the median over its Grands Prix, from clean race laps.",
      kpi.hasBaseline &&
        'The baseline is the season before, at the same circuit and on dry tyres. A change of layout shows as a change of the cars.',
      kpi.caveat,
    ]
      .filter(Boolean)
      .join(' '),
    scope: 'season',
    rows: [
      [table('By team', ['team'], measures('figure', 'field', 'target', 'status', 'races'))],
      [
        table('By Grand Prix', ['round', 'grand_prix', 'team'], measures('figure')),
        table('By driver', ['team', 'driver'], measures('figure', 'races')),
      ],
    ],
  };
}

export const PAGES: Page[] = [
  ...SESSION_PAGES.map((page): Page => ({
    ...page,
    scope: 'session',
    note: `Choose one season, Grand Prix and session. ${page.note}`,
  })),
  ...Object.entries(KPIS).map(([name, kpi]) => kpiPage(name, kpi)),
];
