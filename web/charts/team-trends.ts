// A small panel for each team, all on one scale, with a dot for each race and a trend through them.
import type { SeriesOption } from 'echarts';
import { formatValue } from '../../common/format.ts';
import { median } from '../../common/statistics.ts';
import { shorten } from '../../common/text.ts';
import type { Row, Value } from '../api.ts';
import type { Livery } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import type { Drawing } from './chart.tsx';
import { columnNamed, rowTooltip, valueAxis } from './parts.ts';

const TITLE_PX = 30;
const PLOT_PX = 130;
const AXIS_PX = 24;
const PANEL_PX = TITLE_PX + PLOT_PX + AXIS_PX;
const FADED_OPACITY = 0.25;

/** The trend is the median of this many races, so that one bad day does not bend it. */
export const TREND_RACES = 5;
/** The share of the dots at either end that may fall off the scale, lest they flatten all others. */
const OUTLYING_SHARE = 0.01;

export interface TeamTrends {
  /** In the order of the panels. `season` has the team and its figure of the whole season. */
  teams: readonly { season: Row; races: readonly Row[] }[];
  /** The Grands Prix, with or without a figure, so that a hole shows as one. */
  calendar: readonly Value[];
  columns: readonly Column[];
  /** A gap, of which less is better, and so drawn higher. */
  value: string;
  liveryOf: (team?: Value) => Livery;
}

/** Each value as the median of those around it. */
function trendOf(values: readonly number[]): (number | null)[] {
  const reach = Math.floor(TREND_RACES / 2);
  if (values.length < TREND_RACES) return [];
  return values.map((_, at) => median(values.slice(Math.max(0, at - reach), at + reach + 1)));
}

function scaleOf(values: readonly number[]): { min: number; max: number; interval: number } {
  const sorted = values.toSorted((a, b) => a - b);
  const outlying = Math.floor(sorted.length * OUTLYING_SHARE);
  const low = Math.min(0, sorted[outlying] ?? 0);
  const high = Math.max(0, sorted.at(-1 - outlying) ?? 0);
  const interval = [0.5, 1, 2, 5, 10].find((step) => high - low <= 5 * step) ?? 20;
  return {
    min: Math.floor(low / interval) * interval,
    max: Math.max(1, Math.ceil(high / interval)) * interval,
    interval,
  };
}

export function teamTrends({ teams, calendar, columns, value, liveryOf }: TeamTrends): Drawing {
  const across = innerWidth < 640 ? 2 : innerWidth < 1000 ? 3 : teams.length === 11 ? 4 : 5;
  const gutterPct = across === 2 ? 10 : across === 3 ? 6 : 3.5;
  const column = columnNamed(columns, value);
  const scale = scaleOf(teams.flatMap(({ races }) => races.map((row) => Number(row[value]))));
  const onScale = (gap: number): number => Math.min(scale.max, Math.max(scale.min, gap));
  const roundOf = (row: Row): number => calendar.indexOf(row.grand_prix ?? null) + 1;
  const muted = themeColour('muted');

  function seriesOf({ season, races }: TeamTrends['teams'][number], panel: number): SeriesOption[] {
    const { colour, isFaded } = liveryOf(season.team);
    const opacity = isFaded ? FADED_OPACITY : 1;
    const inPanel = { xAxisIndex: panel, yAxisIndex: panel, color: colour, clip: false };
    const gaps = races.map((row) => Number(row[value]));
    return [
      {
        ...inPanel,
        type: 'line',
        silent: true,
        symbol: 'none',
        lineStyle: { width: 2.5, opacity },
        data: trendOf(gaps).map((gap, at) => [roundOf(races[at] ?? {}), onScale(Number(gap))]),
        markLine: {
          silent: true,
          symbol: 'none',
          label: { show: false },
          lineStyle: { color: muted, type: 'solid', width: 1, opacity: 0.6 },
          data: [{ yAxis: 0 }],
        },
      },
      {
        ...inPanel,
        type: 'scatter',
        symbolSize: 6,
        itemStyle: { opacity: 0.65 * opacity },
        data: races.map((row) => {
          const gap = Number(row[value]);
          return {
            row,
            value: [roundOf(row), onScale(gap)],
            ...(gap !== onScale(gap) && {
              symbol: 'triangle',
              symbolSize: 9,
              symbolRotate: gap > 0 ? 180 : 0,
            }),
          };
        }),
      },
    ];
  }

  function titleOf({ season }: TeamTrends['teams'][number], panel: number): string {
    const name = shorten(String(season.team).replace(/ (Racing|F1 Team)$/, ''), 13);
    return `${panel + 1}  ${name} · ${formatValue(season[value], column)}%`;
  }

  return {
    heightPx: Math.ceil(teams.length / across) * PANEL_PX,
    option: {
      tooltip: rowTooltip(columns),
      grid: teams.map((_, panel) => ({
        left: `${((panel % across) * 100) / across + gutterPct}%`,
        width: `${100 / across - gutterPct * 1.2}%`,
        top: Math.floor(panel / across) * PANEL_PX + TITLE_PX,
        height: PLOT_PX,
        // Panels of one size, whatever their labels need.
        outerBoundsMode: 'none',
      })),
      xAxis: teams.map((_, gridIndex) => ({
        ...valueAxis(''),
        gridIndex,
        min: 0.5,
        max: calendar.length + 0.5,
        splitLine: { show: false },
        axisLabel: {
          color: muted,
          fontSize: 10,
          customValues: [...new Set([1, Math.ceil(calendar.length / 2), calendar.length])],
          formatter: (round: number) => `R${round}`,
        },
      })),
      yAxis: teams.map((team, gridIndex) => ({
        ...valueAxis(titleOf(team, gridIndex), column),
        ...scale,
        gridIndex,
        inverse: true,
        nameLocation: 'start',
        nameGap: 12,
        nameMoveOverlap: false,
        nameTextStyle: {
          align: 'left',
          padding: [0, 0, 0, -26],
          color: liveryOf(team.season.team).isFaded ? muted : themeColour('text'),
          fontSize: across === 2 ? 11 : 12,
          fontWeight: 600,
        },
      })),
      series: teams.flatMap(seriesOf),
    },
  };
}
