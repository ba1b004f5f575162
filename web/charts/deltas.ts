// Gaps between teammates, against the band of the KPI's target.
import type { MarkAreaComponentOption } from 'echarts';
import type { Row } from '../api.ts';
import type { Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import type { Drawing } from './chart.tsx';
import { columnNamed, lapAxis, racesAxis, rowTooltip, valueAxis } from './parts.ts';

export function band(
  axis: 'xAxis' | 'yAxis',
  from: number,
  to: number,
): { markArea: MarkAreaComponentOption } {
  return {
    markArea: {
      silent: true,
      itemStyle: { color: themeColour('good'), opacity: 0.13 },
      data: [[{ [axis]: from }, { [axis]: to }]],
    },
  };
}

interface Deltas {
  rows: readonly Row[];
  columns: readonly Column[];
  value: string;
  driver: string;
  colour: string;
  targetS: number;
  heightPx: number;
}

/** A bar is solid below the line, where the driver was quicker, and pale above it. */
export function deltaBars({
  rows,
  columns,
  value,
  driver,
  colour,
  targetS,
  heightPx,
}: Deltas): Drawing {
  const isByLap = 'lap_number' in (rows[0] ?? {});
  const data = rows.map((row, index) => {
    const seconds = Number(row[value]);
    return {
      row,
      value: [isByLap ? Number(row.lap_number) : index, seconds],
      itemStyle: { color: seconds < 0 ? colour : `${colour}88` },
    };
  });
  // The band is always in view, however small the gaps.
  const reach =
    Math.ceil(Math.max(targetS * 1.2, ...data.map((point) => Math.abs(point.value[1] ?? 0))) * 2) /
    2;
  return {
    heightPx,
    option: {
      tooltip: rowTooltip(columns),
      xAxis: isByLap
        ? lapAxis(rows.map((row) => Number(row.lap_number)))
        : racesAxis(rows.map((row) => row.grand_prix)),
      yAxis: {
        ...valueAxis(`${driver} minus teammate (s)`, columnNamed(columns, value), true),
        min: -reach,
        max: reach,
        interval: reach / 2,
      },
      series: [{ type: 'bar', data, barMaxWidth: 26, ...band('yAxis', -targetS, targetS) }],
    },
  };
}
