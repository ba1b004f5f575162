// A line for each driver, lap by lap.
import type { LineSeriesOption, MarkAreaComponentOption, ScatterSeriesOption } from 'echarts';
import { groupBy, indexBy } from '../../common/collections.ts';
import { numberOf, type Row } from '../api.ts';
import { opacityOf, statusColour, type Liveries } from '../colours.ts';
import type { Column } from '../components/table.tsx';
import { themeColour } from '../theme.ts';
import { markStyle, rowTooltip, type Point } from './parts.ts';

export const NEUTRALISED: Record<string, string> = {
  'Safety car': 'SC',
  VSC: 'VSC',
  Red: 'Red flag',
};

/** The laps under one track status. */
interface Period {
  status: string;
  from: number;
  to: number;
}

/**
 * Shades the laps under a safety car or a red flag. `statuses` must list each lap's commonest
 * status first.
 */
export function neutralisedLaps(statuses: readonly Row[]): MarkAreaComponentOption {
  const periods: Period[] = [];
  for (const [lap, [row]] of groupBy(statuses, ({ lap_number }) => Number(lap_number))) {
    const status = String(row.track_status);
    const last = periods.at(-1);
    if (last?.status === status && last.to === lap - 1) last.to = lap;
    else if (NEUTRALISED[status]) periods.push({ status, from: lap, to: lap });
  }
  return shadedLaps(periods);
}

export function shadedLaps(periods: readonly Period[]): MarkAreaComponentOption {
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

const MARKS: Record<string, string> = { penalty: 'triangle', retirement: 'rect', lead: 'diamond' };

export const MARKS_NOTE =
  'A diamond is a new leader, a triangle a penalty and a square a retirement.';

/** Puts the events of a timeline on their drivers' lines, at the last lap that each had finished. */
export function eventMarks(
  events: readonly Row[],
  laps: readonly Row[],
  value: Column['name'],
  liveries: Liveries,
): ScatterSeriesOption {
  const byDriver = groupBy(laps, ({ driver }) => driver);
  const data = events.flatMap((row) => {
    const lap = byDriver
      .get(row.driver)
      ?.findLast(({ lap_number }) => Number(lap_number) <= Number(row.lap_number));
    if (!lap) return [];
    const livery = liveries.driver(row.driver);
    return {
      row,
      value: [Number(lap.lap_number), Number(lap[value])],
      symbol: MARKS[String(row.event)],
      itemStyle: {
        color: livery.colour,
        borderColor: themeColour('text'),
        borderWidth: 1,
        opacity: opacityOf(livery),
      },
    };
  });
  const { formatter } = rowTooltip([
    { name: 'lap_number', title: 'Lap' },
    { name: 'text', title: 'Event' },
  ]);
  return {
    type: 'scatter',
    symbolSize: 9,
    z: 4,
    data,
    tooltip: { formatter },
  };
}

/** A lap without a value is a gap in its line. */
export function driverLines(
  rows: readonly Row[],
  value: Column['name'],
  liveries: Liveries,
): LineSeriesOption[] {
  return [...groupBy(rows, ({ driver }) => String(driver))].map(([driver, laps]) => {
    const livery = liveries.driver(driver);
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
      z: livery.isFaded ? 2 : 3,
      symbol: 'circle',
      symbolSize: 4,
      itemStyle: markStyle(livery, 1.5),
      showAllSymbol: true,
      lineStyle: {
        color: livery.colour,
        width: 2,
        type: livery.isSecond ? [5, 3] : 'solid',
        opacity: opacityOf(livery),
      },
      emphasis: { focus: 'series' },
    };
  });
}
