// A line for each team or driver, race by race.
import type { LineSeriesOption } from 'echarts';
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import { numberOf, type Row } from '../api.ts';
import type { Livery } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import { shortDriver } from '../events.ts';
import type { Drawing } from './chart.tsx';
import { lineEnds } from './line-ends.ts';
import { columnNamed, racesAxis, rowTooltip, valueAxis } from './parts.ts';

const HEIGHT_PX = 440;
const AXES_PX = 110;

interface SeasonLines {
  /** In the order of the races. */
  rows: readonly Row[];
  columns: readonly Column[];
  by: 'team' | 'driver';
  value: string;
  axisName: string;
  liveryOf: (name: string) => Livery;
  /** Whether less is better, and so drawn higher. */
  isGap?: boolean;
}

export function seasonLines({
  rows,
  columns,
  by,
  value,
  axisName,
  liveryOf,
  isGap,
}: SeasonLines): Drawing {
  const races = unique(rows.map((row) => row.grand_prix));
  const values = rows.map((row) => Number(row[value]));
  const step = isGap
    ? 0.5
    : ([1, 5, 10, 25, 50].find((points) => Math.max(...values) <= 8 * points) ?? 100);
  const range = {
    min: Math.floor(Math.min(0, ...values) / step) * step,
    max: Math.ceil(Math.max(step, ...values) / step) * step,
  };
  const ends = [...indexBy(rows, (row) => String(row[by]))]
    // Of two that are level on points, the better placed gets the higher label.
    .sort(([, a], [, b]) => Number(b.position_min ?? 0) - Number(a.position_min ?? 0))
    .map(([name, last]) => ({
      name: shorten(
        by === 'driver' ? shortDriver(name) : name.replace(/ (Racing|F1 Team)$/, ''),
        14,
      ),
      x: races.indexOf(last.grand_prix),
      y: Number(last[value]),
      ...liveryOf(name),
    }));
  return {
    heightPx: HEIGHT_PX,
    option: {
      tooltip: rowTooltip(columns),
      grid: {
        left: 4,
        right: 10 + 6 * Math.max(...ends.map(({ name }) => name.length)),
        top: 12,
        bottom: 4,
      },
      xAxis: racesAxis(races),
      yAxis: {
        ...valueAxis(axisName, columnNamed(columns, value), true),
        ...range,
        interval: step,
        inverse: isGap,
      },
      series: [
        lineEnds(ends, { ...range, heightPx: HEIGHT_PX - AXES_PX }),
        ...[...groupBy(rows, (row) => String(row[by]))].map(([name, own]): LineSeriesOption => {
          const { colour, isSecond } = liveryOf(name);
          return {
            type: 'line',
            name,
            color: colour,
            symbol: 'circle',
            symbolSize: isGap ? 6 : 3,
            showAllSymbol: true,
            lineStyle: { width: isGap ? 1.5 : 2, type: isSecond ? [5, 3] : 'solid' },
            emphasis: { focus: 'series' },
            data: own.map((row) => ({
              row,
              value: [races.indexOf(row.grand_prix), numberOf(row[value])],
            })),
          };
        }),
      ],
    },
  };
}
