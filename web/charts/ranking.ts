// Rows in rank order, one line each.
import type { CustomSeriesOption } from 'echarts';
import { formatValue } from '../../common/format.ts';
import { numberOf, type Row } from '../api.ts';
import { opacityOf, type Livery } from '../colours.ts';
import { titleWithUnit, type Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import type { Drawing } from './chart.tsx';
import {
  columnNamed,
  legend,
  markStyle,
  namesAxis,
  ROW_HEIGHT_PX,
  rowTooltip,
  valueAxis,
} from './parts.ts';

export interface Ranking {
  rows: readonly Row[];
  columns: readonly Column[];
  /** The column that is drawn. */
  value: string;
  /** A second column, whose figure is printed after the first. */
  beside?: string;
  /** Rows whose figures read the same share a `rank`. */
  nameOf: (row: Row, rank: number) => string;
  liveryOf: (row: Row) => Livery;
  axisName?: string;
}

/**
 * Whether to fix the axis at 0 to 100%. Small percentages keep an axis of their own size, but a
 * large one must not push the axis past 100.
 */
function isShare(rows: readonly Row[], value: string): boolean {
  const most = Math.max(...rows.map((row) => Number(row[value])));
  return most <= 100 && (value.endsWith('share') || most > 60);
}

function frame(ranking: Ranking, rowHeightPx: number): Drawing {
  const { rows, columns, value, beside, nameOf, liveryOf, axisName } = ranking;
  const column = columnNamed(columns, value);
  const figures = rows.map(
    (row) => formatValue(row[value], column) + (column.unit === '%' ? '%' : ''),
  );
  const names = rows.map((row, at) => nameOf(row, figures.indexOf(figures[at] ?? '') + 1));
  const printed = beside
    ? rows.map(
        (row, at) => `${figures[at]} · ${formatValue(row[beside], columnNamed(columns, beside))}`,
      )
    : figures;
  return {
    heightPx: rows.length * rowHeightPx + 58,
    option: {
      tooltip: rowTooltip(columns),
      xAxis: {
        ...valueAxis(axisName ?? titleWithUnit(column), column),
        ...(column.unit === '%' &&
          column.format !== 'gap' &&
          isShare(rows, value) && { max: 100, interval: 25 }),
      },
      yAxis: [
        namesAxis(names, rows.map(liveryOf)),
        { ...namesAxis(printed, [], themeColour('muted')), position: 'right' },
      ],
    },
  };
}

/** A bar either side of each dot, as long as the row's value in the column `spread`. */
function spreadSeries({ rows, value, liveryOf }: Ranking, spread: string): CustomSeriesOption {
  const data = rows.map((row, index) => {
    const centre = Number(row[value]);
    const deviation = numberOf(row[spread]) ?? 0;
    return { row, value: [centre - deviation, centre + deviation, index] };
  });
  return {
    type: 'custom',
    data,
    encode: { x: [0, 1], y: 2 },
    renderItem({ dataIndex }, api) {
      const [[left = 0, y = 0] = [], [right = 0] = []] = [0, 1].map((end) =>
        api.coord([api.value(end), dataIndex]),
      );
      const livery = liveryOf(rows[dataIndex] ?? {});
      return {
        type: 'rect',
        shape: { x: left, y: y - 3, width: right - left, height: 6, r: 3 },
        style: { fill: livery.colour, opacity: 0.35 * opacityOf(livery) },
      };
    },
  };
}

/**
 * A dot plot, for values that differ by little, such as lap times, whose bars would all look alike.
 */
export function dotRanking(ranking: Ranking, spread?: string): Drawing {
  const { heightPx, option } = frame(ranking, ROW_HEIGHT_PX);
  const data = ranking.rows.map((row, index) => ({
    row,
    value: [Number(row[ranking.value]), index],
    itemStyle: markStyle(ranking.liveryOf(row), 2.5),
  }));
  return {
    heightPx,
    option: {
      ...option,
      xAxis: { ...option.xAxis, scale: true },
      series: [
        ...(spread ? [spreadSeries(ranking, spread)] : []),
        { type: 'scatter', symbolSize: 10, z: 3, data },
      ],
    },
  };
}

/** Adds a mark for another column of each row, and a legend that tells it from the dots. */
export function withSecondMark(
  { heightPx, option }: Drawing,
  { rows, columns, value, liveryOf }: Ranking,
  second: string,
): Drawing {
  const [dots, mark] = [value, second].map((name) => columnNamed(columns, name).title);
  const series = [option.series ?? []]
    .flat()
    .map((one) =>
      one.type === 'scatter' ? { ...one, name: dots, color: themeColour('text') } : one,
    );
  const data = rows.map((row, index) => ({
    row,
    value: [numberOf(row[second]), index],
    itemStyle: { opacity: opacityOf(liveryOf(row)) },
  }));
  return {
    heightPx: heightPx + 24,
    option: {
      ...option,
      legend: { ...legend([dots ?? '', mark ?? '']), itemWidth: 10, selectedMode: false },
      grid: { left: 4, right: 14, top: 32, bottom: 4 },
      series: [
        ...series,
        {
          type: 'scatter',
          name: mark,
          data,
          symbol: 'diamond',
          symbolSize: 8,
          color: themeColour('muted'),
        },
      ],
    },
  };
}

/** Bars from zero. `marks` adds to the series, such as a band. */
export function barRanking(ranking: Ranking, marks: object = {}): Drawing {
  const { heightPx, option } = frame(ranking, ranking.rows.length > 12 ? ROW_HEIGHT_PX : 28);
  const data = ranking.rows.map((row) => {
    const livery = ranking.liveryOf(row);
    const { colour, isSecond } = livery;
    // The outline keeps the white of the hard tyre visible on a white card.
    const itemStyle = {
      color: isSecond ? `${colour}55` : colour,
      borderColor: isSecond ? colour : '#0003',
      borderWidth: 1,
      borderRadius: 3,
      opacity: opacityOf(livery),
    };
    return { row, value: Number(row[ranking.value]), itemStyle };
  });
  return {
    heightPx,
    option: { ...option, series: [{ type: 'bar', barWidth: '62%', data, ...marks }] },
  };
}
