// Charts with a row for each driver, and a mark for each stint.
import { groupBy } from '../../common/collections.ts';
import type { Row } from '../api.ts';
import { compoundColour, compoundInk, opacityOf, type Liveries } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import type { Drawing } from './chart.tsx';
import {
  columnNamed,
  driverName,
  legend,
  namesAxis,
  ROW_HEIGHT_PX,
  rowTooltip,
  valueAxis,
} from './parts.ts';

const OUTLINE = '#0006';

/** The drivers, from the top. */
export interface Field {
  drivers: readonly string[];
  liveries: Liveries;
}

function frame({ drivers, liveries }: Field, columns: readonly Column[]): Drawing {
  const names = drivers.map((driver) => driverName(driver, liveries.driver(driver)));
  return {
    heightPx: drivers.length * (ROW_HEIGHT_PX + 2) + 88,
    option: {
      tooltip: rowTooltip(columns),
      legend: legend(),
      grid: { left: 4, right: 14, top: 32, bottom: 4 },
      yAxis: namesAxis(names, drivers.map(liveries.driver)),
    },
  };
}

function byCompound(stints: readonly Row[]): { name: string; itemStyle: object; rows: Row[] }[] {
  return [...groupBy(stints, ({ tyre }) => String(tyre))].map(([name, rows]) => ({
    name,
    rows,
    itemStyle: { color: compoundColour(name), borderColor: OUTLINE, borderWidth: 1, opacity: 1 },
  }));
}

export function strategyChart(
  stints: readonly Row[],
  columns: readonly Column[],
  field: Field,
): Drawing {
  const { drivers, liveries } = field;
  const { heightPx, option } = frame(field, columns);
  return {
    heightPx,
    option: {
      ...option,
      xAxis: { ...valueAxis('Lap'), min: 0, max: 'dataMax', minInterval: 1, splitNumber: 6 },
      series: byCompound(stints).map(({ rows, ...series }) => ({
        ...series,
        type: 'custom',
        encode: { x: [0, 1], y: 2 },
        data: rows.map((row) => ({
          row,
          value: [
            Number(row.lap_number_min) - 1,
            Number(row.lap_number_max),
            drivers.indexOf(String(row.driver)),
          ],
        })),
        renderItem({ dataIndex }, api) {
          const [[left = 0, y = 0] = [], [right = 0] = []] = [0, 1].map((end) =>
            api.coord([api.value(end), api.value(2)]),
          );
          const width = right - left;
          const opacity = opacityOf(liveries.driver(rows[dataIndex]?.driver));
          return {
            type: 'rect',
            shape: { x: left + 1, y: y - 8, width: Math.max(1, width - 2), height: 16, r: 4 },
            style: { fill: compoundColour(series.name), stroke: OUTLINE, lineWidth: 0.6, opacity },
            textContent: {
              type: 'text',
              style: {
                text: width > 22 ? String(rows[dataIndex]?.lap_count) : '',
                fill: '#14161c',
                fontSize: 10,
                fontWeight: 600,
                opacity,
              },
            },
            textConfig: { position: 'inside' },
          };
        },
      })),
    },
  };
}

export function wearChart(
  stints: readonly Row[],
  columns: readonly Column[],
  field: Field,
  value: string,
): Drawing {
  const { drivers, liveries } = field;
  const { heightPx, option } = frame(field, columns);
  return {
    heightPx,
    option: {
      ...option,
      xAxis: valueAxis('Lap time lost per lap of tyre age (s)', columnNamed(columns, value)),
      series: byCompound(stints).map(({ rows, ...series }) => ({
        ...series,
        type: 'scatter',
        data: rows.map((row) => ({
          row,
          value: [Number(row[value]), drivers.indexOf(String(row.driver))],
          symbolSize: 5 + 1.8 * Math.sqrt(Number(row.clean_lap_count)),
          itemStyle: { opacity: opacityOf(liveries.driver(row.driver)) },
        })),
      })),
    },
  };
}

/** A curve for each compound, over the age of the tyres. */
export function wearCurves(
  rows: readonly Row[],
  columns: readonly Column[],
  heightPx: number,
): Drawing {
  return {
    heightPx,
    option: {
      tooltip: rowTooltip(columns),
      legend: legend(),
      grid: { left: 4, right: 14, top: 32, bottom: 4 },
      xAxis: { ...valueAxis('Age of the tyres (laps)'), minInterval: 1 },
      yAxis: valueAxis('Against average tyres (s)', { format: 'gap' }, true),
      series: byCompound(rows).map(({ rows: ages, ...series }) => ({
        ...series,
        type: 'line',
        symbol: 'circle',
        symbolSize: 7,
        lineStyle: { color: compoundInk(series.name), width: 2 },
        data: ages.map((row) => ({ row, value: [Number(row.tyre_life), Number(row.tyre_effect)] })),
      })),
    },
  };
}
