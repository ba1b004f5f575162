// Rows in rank order, one line each.
import type { CustomSeriesOption } from 'echarts';
import { formatValue } from '../../common/format.ts';
import { numberOf, type Row } from '../api.ts';
import type { Livery } from '../colours.ts';
import { titleWithUnit, type Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import type { Drawing } from './chart.tsx';
import { columnNamed, namesAxis, ROW_HEIGHT_PX, rowTooltip, valueAxis } from './parts.ts';

export interface Ranking {
  rows: readonly Row[];
  columns: readonly Column[];
  /** The column that is drawn. */
  value: string;
  nameOf: (row: Row) => string;
  liveryOf: (row: Row) => Livery;
  axisName?: string;
}

function frame({ rows, columns, value, nameOf, axisName }: Ranking, rowHeightPx: number): Drawing {
  const column = columnNamed(columns, value);
  const figures = rows.map(
    (row) => formatValue(row[value], column) + (column.unit === '%' ? '%' : ''),
  );
  return {
    heightPx: rows.length * rowHeightPx + 58,
    option: {
      tooltip: rowTooltip(columns),
      xAxis: valueAxis(axisName ?? titleWithUnit(column), column),
      yAxis: [
        namesAxis(rows.map(nameOf)),
        { ...namesAxis(figures, themeColour('muted')), position: 'right' },
      ],
    },
  };
}

/** One standard deviation either side of each dot. */
function spreadSeries({ rows, value, liveryOf }: Ranking, spread: string): CustomSeriesOption {
  const data = rows.map((row, index) => {
    const [centre, deviation] = [Number(row[value]), numberOf(row[spread]) ?? 0];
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
      return {
        type: 'rect',
        shape: { x: left, y: y - 3, width: right - left, height: 6, r: 3 },
        style: { fill: liveryOf(rows[dataIndex] ?? {}).colour, opacity: 0.35 },
      };
    },
  };
}

/** For values that differ by little, such as lap times, whose bars would all look alike. */
export function dotRanking(ranking: Ranking, spread?: string): Drawing {
  const { heightPx, option } = frame(ranking, ROW_HEIGHT_PX);
  const data = ranking.rows.map((row, index) => {
    const { colour, isSecond } = ranking.liveryOf(row);
    return {
      row,
      value: [Number(row[ranking.value]), index],
      itemStyle: {
        color: isSecond ? themeColour('card') : colour,
        borderColor: colour,
        borderWidth: 2.5,
        opacity: 1,
      },
    };
  });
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

/** Bars from zero. `marks` adds to the series, such as a band. */
export function barRanking(ranking: Ranking, marks: object = {}): Drawing {
  const { heightPx, option } = frame(ranking, ranking.rows.length > 12 ? ROW_HEIGHT_PX : 28);
  const data = ranking.rows.map((row) => {
    const { colour, isSecond } = ranking.liveryOf(row);
    // The outline keeps the white of the hard tyre visible on a white card.
    const itemStyle = {
      color: isSecond ? `${colour}55` : colour,
      borderColor: isSecond ? colour : '#0003',
      borderWidth: 1,
      borderRadius: 3,
    };
    return { row, value: Number(row[ranking.value]), itemStyle };
  });
  return {
    heightPx,
    option: { ...option, series: [{ type: 'bar', barWidth: '62%', data, ...marks }] },
  };
}
