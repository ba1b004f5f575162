// Draws a pivot table's plot.
import type { SeriesOption } from 'echarts';
import { groupBy, indexBy } from '../../../common/collections.ts';
import { numberOf, type Row } from '../../api.ts';
import type { Drawing } from '../../charts/chart.tsx';
import { legend, namesAxis, ROW_HEIGHT_PX, rowTooltip, valueAxis } from '../../charts/parts.ts';
import { barRanking, dotRanking } from '../../charts/ranking.ts';
import { titleWithUnit, type Column } from '../../components/table.tsx';
import { themeColour } from '../../theme.ts';
import { labelIn, type Plot } from './plot.ts';

const LINES_HEIGHT_PX = 350;
const BAR_PX = 9;

const STYLES = {
  lines: {
    type: 'line',
    symbol: 'circle',
    symbolSize: 5,
    showAllSymbol: true,
    emphasis: { focus: 'series' },
  },
  bars: { type: 'bar', barGap: '10%' },
  dots: { type: 'scatter', symbolSize: 10, itemStyle: { opacity: 0.9 } },
} as const;

/** The colour of a row's series, which is the `index`th. */
export type ColourOf = (row: Row, index: number) => string;

function seriesOf(plot: Plot, colourOf: ColourOf): SeriesOption[] {
  const { kind, measure, along, across, rows, places } = plot;
  return [...groupBy(rows, (row) => labelIn(row, across))].map(([name, own], index) => {
    const byPlace = indexBy(own, (row) => labelIn(row, along));
    // A place without a figure is null, which breaks a line rather than bridging the gap.
    const data = places.map((place, at) => {
      const row = byPlace.get(place);
      const figure = numberOf(row?.[measure.name]);
      return { row, value: kind === 'lines' ? [at, figure] : [figure, at] };
    });
    return { ...STYLES[kind], name, color: colourOf(own[0], index), data };
  });
}

/** ECharts wraps a legend, but makes no room for it. This errs on the side of a line too many. */
function legendPx(series: readonly SeriesOption[]): number {
  const widths = series.map(({ name }) => 45 + 7 * String(name).length);
  const linePx = Math.min(innerWidth, 1352) - 70;
  return 24 * Math.ceil(series.length / Math.max(1, Math.floor(linePx / Math.max(...widths))));
}

export function drawPlot(plot: Plot, columns: readonly Column[], colourOf: ColourOf): Drawing {
  const { kind, measure, along, across, rows, places } = plot;
  if (kind !== 'lines' && across.length === 0)
    return (kind === 'bars' ? barRanking : dotRanking)({
      rows,
      columns,
      value: measure.name,
      nameOf: (row) => labelIn(row, along),
      liveryOf: (row) => ({ colour: colourOf(row, 0) }),
    });

  const series = seriesOf(plot, colourOf);
  const figures = {
    ...valueAxis(titleWithUnit(measure), measure, kind === 'lines'),
    scale: kind === 'dots' || (kind === 'lines' && plot.kinds[1] === 'dots'),
  };
  const common = {
    series,
    tooltip: rowTooltip(columns),
    // A legend that scrolls would lose its names in a saved picture.
    legend: { ...legend(), type: 'plain', show: across.length > 0 },
    grid: { left: 4, right: 14, top: 10 + (across.length > 0 ? legendPx(series) : 0), bottom: 4 },
  };
  if (kind === 'lines') {
    const axisLabel = { color: themeColour('muted'), fontSize: 11, hideOverlap: true };
    const xAxis = { ...namesAxis(places), inverse: false, axisLabel };
    return {
      heightPx: LINES_HEIGHT_PX + common.grid.top,
      option: { ...common, xAxis, yAxis: figures },
    };
  }
  const rowPx = Math.max(ROW_HEIGHT_PX, kind === 'bars' ? BAR_PX * (series.length + 1) : 0);
  return {
    heightPx: places.length * rowPx + common.grid.top + 50,
    option: { ...common, xAxis: figures, yAxis: namesAxis(places) },
  };
}
