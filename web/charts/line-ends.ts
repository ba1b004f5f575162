// Each line's name at its end. ECharts' own end labels cannot be kept apart.
import type { LineSeriesOption, ScatterSeriesOption } from 'echarts';
import { opacityOf, type Livery } from '../colours.ts';
import { themeColour } from '../theme.ts';

const LINE_HEIGHT_PX = 12;

export interface LineEnd extends Livery {
  name: string;
  x: number;
  y: number;
  /** Whether the line stops before the others, as a retired car's does. */
  isCutShort?: boolean;
  /** Where the official result puts it, which is then where it is named. */
  finalY?: number;
}

/**
 * Pushes ascending values apart until they are at least `step` from each other, and at most `max`.
 */
function spread(values: readonly number[], step: number, max: number): number[] {
  const placed = [...values];
  placed.forEach(
    (value, at) => (placed[at] = Math.max(value, (placed[at - 1] ?? -Infinity) + step)),
  );
  for (let at = placed.length - 1; at >= 0; at--)
    placed[at] = Math.min(placed[at] ?? 0, (placed[at + 1] ?? max + step) - step);
  return placed;
}

/** A dotted step from each line's end to its official place. */
export function linesToResult(ends: readonly LineEnd[], resultX: number): LineSeriesOption[] {
  return ends
    .filter(({ finalY }) => finalY !== undefined)
    .map((end) => ({
      type: 'line',
      silent: true,
      symbol: 'none',
      data: [
        [end.x, end.y],
        [resultX, end.finalY ?? end.y],
      ],
      lineStyle: { color: end.colour, width: 1.5, type: 'dotted', opacity: opacityOf(end) },
    }));
}

/** The lines are named in one column, but for those that are cut short, which are named where they stop. */
export function lineEnds(
  ends: readonly LineEnd[],
  axis: { min: number; max: number; heightPx: number },
  lastX = Math.max(...ends.map(({ x }) => x)),
): ScatterSeriesOption {
  const column = ends
    .filter(({ isCutShort }) => !isCutShort)
    .map((end) => ({ ...end, y: end.finalY ?? end.y }))
    .sort((a, b) => a.y - b.y);
  const ys = spread(
    column.map(({ y }) => y),
    ((axis.max - axis.min) * LINE_HEIGHT_PX) / axis.heightPx,
    axis.max,
  );
  const placed = [
    ...column.map((end, at) => ({ ...end, x: lastX, y: ys[at] })),
    ...ends.filter(({ isCutShort }) => isCutShort),
  ];
  return {
    type: 'scatter',
    silent: true,
    symbolSize: 0,
    itemStyle: { opacity: 1 },
    data: placed.map(({ name, x, y, colour, isFaded }) => ({
      value: [x, y],
      label: {
        show: true,
        position: 'right',
        distance: 6,
        // As a function, so that braces in a name are not read as a template.
        formatter: () => name,
        fontSize: 10,
        color: themeColour(isFaded ? 'muted' : 'text'),
        padding: [0, 0, 1, 0],
        backgroundColor: isFaded ? undefined : `${colour}33`,
      },
    })),
  };
}
