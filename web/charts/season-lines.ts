// The points, or another figure, of each team or driver, race by race.
import type { LineSeriesOption } from 'echarts';
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import { numberOf, type Row } from '../api.ts';
import { opacityOf, type Livery } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import { shortDriver } from '../events.ts';
import type { Drawing } from './chart.tsx';
import { lineEnds } from './line-ends.ts';
import { columnNamed, racesAxis, rowTooltip, valueAxis } from './parts.ts';

const HEIGHT_PX = 440;
const AXES_PX = 110;
const MARK_PX = 9;
const POINTS = { value: 'points_to_date_max', axisName: 'Points' };

interface SeasonLines {
  /** In the order of the races. */
  rows: readonly Row[];
  columns: readonly Column[];
  by: 'team' | 'driver';
  liveryOf: (name: string) => Livery;
  /** By default the points. */
  figure?: { value: string; axisName: string; isMarked?: (row: Row) => boolean };
}

export function seasonLines({
  rows,
  columns,
  by,
  liveryOf,
  figure = POINTS,
}: SeasonLines): Drawing {
  const { value, axisName, isMarked } = figure;
  const races = unique(rows.map((row) => row.grand_prix));
  const most = Math.max(1, ...rows.map((row) => Number(row[value])));
  const step = [1, 5, 10, 25, 50].find((points) => most <= 8 * points) ?? 100;
  const range = { min: 0, max: Math.ceil(most / step) * step };
  const ends = [...indexBy(rows, (row) => String(row[by]))]
    // Of two that are level on points, the better placed gets the higher label.
    .sort(
      ([, a], [, b]) =>
        Number(b.position_min ?? 0) - Number(a.position_min ?? 0) ||
        Number(a.points ?? 0) - Number(b.points ?? 0),
    )
    .map(([name, last]) => ({
      name:
        shorten(by === 'driver' ? shortDriver(name) : name.replace(/ (Racing|F1 Team)$/, ''), 14) +
        (liveryOf(name).isDisqualified ? ' · DSQ' : ''),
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
      },
      series: [
        lineEnds(ends, { ...range, heightPx: HEIGHT_PX - AXES_PX }),
        ...[...groupBy(rows, (row) => String(row[by]))].map(([name, own]): LineSeriesOption => {
          const { colour, isSecond } = liveryOf(name);
          const opacity = opacityOf(liveryOf(name));
          return {
            type: 'line',
            name,
            color: colour,
            symbol: 'circle',
            symbolSize: races.length > 1 ? 3 : 8,
            showAllSymbol: true,
            lineStyle: { width: 2, type: isSecond ? [5, 3] : 'solid', opacity },
            itemStyle: { opacity },
            emphasis: { focus: 'series' },
            data: own.map((row) => ({
              row,
              ...(isMarked?.(row) && { symbolSize: MARK_PX }),
              value: [races.indexOf(row.grand_prix), numberOf(row[value])],
            })),
          };
        }),
      ],
    },
  };
}
