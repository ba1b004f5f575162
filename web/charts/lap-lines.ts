// A line for each driver, lap by lap.
import type { LineSeriesOption, MarkAreaComponentOption } from 'echarts';
import { groupBy, indexBy } from '../../common/collections.ts';
import { numberOf, type Row } from '../api.ts';
import { statusColour, type Liveries } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import type { Point } from './parts.ts';

const NEUTRALISED: Record<string, string> = { 'Safety car': 'SC', VSC: 'VSC', Red: 'Red flag' };

/**
 * Shades the laps under a safety car or a red flag. `statuses` must list each lap's commonest
 * status first.
 */
export function neutralisedLaps(statuses: readonly Row[]): MarkAreaComponentOption {
  const periods: { status: string; from: number; to: number }[] = [];
  for (const [lap, [row]] of groupBy(statuses, ({ lap_number }) => Number(lap_number))) {
    const status = String(row.track_status);
    const last = periods.at(-1);
    if (last?.status === status && last.to === lap - 1) last.to = lap;
    else if (NEUTRALISED[status]) periods.push({ status, from: lap, to: lap });
  }
  return {
    silent: true,
    // The labels are vertical so as not to overlap, as a red flag often closely follows a safety
    // car.
    label: {
      position: 'insideBottom',
      rotate: 90,
      align: 'left',
      verticalAlign: 'middle',
      color: themeColour('muted'),
      fontSize: 10,
    },
    data: periods.map(({ status, from, to }) => [
      {
        name: NEUTRALISED[status],
        xAxis: from - 0.5,
        itemStyle: { color: statusColour(status), opacity: 0.18 },
        label: { opacity: 1 },
      },
      { xAxis: to + 0.5 },
    ]),
  };
}

/** A lap without a value is a gap in its line. */
export function driverLines(
  rows: readonly Row[],
  value: Column['name'],
  liveries: Liveries,
): LineSeriesOption[] {
  return [...groupBy(rows, ({ driver }) => String(driver))].map(([driver, laps]) => {
    const { colour, isSecond } = liveries.driver(driver);
    const byLap = indexBy(laps, ({ lap_number }) => Number(lap_number));
    const data = Array.from(
      { length: Math.max(...byLap.keys()) },
      (_, before): Partial<Point> & { value: (number | null)[] } => {
        const row = byLap.get(before + 1);
        return { row, value: [before + 1, numberOf(row?.[value])] };
      },
    );
    return {
      type: 'line',
      name: driver,
      data,
      color: colour,
      symbol: isSecond ? 'emptyCircle' : 'circle',
      symbolSize: 5,
      showAllSymbol: true,
      lineStyle: { width: 2, type: isSecond ? [5, 3] : 'solid' },
      emphasis: { focus: 'series' },
    };
  });
}
