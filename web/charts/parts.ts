// What the charts have in common: axes, legends and tooltips.
import type { LegendComponentOption, TooltipComponentOption } from 'echarts';
import { formatValue, type Style } from '../../common/format.ts';
import type { Row, Value } from '../api.ts';
import { opacityOf, type Livery } from '../colours.ts';
import { titleWithUnit, type Column } from '../components/table.tsx';
import { shortDriver, shortName } from '../events.ts';
import { themeColour } from '../theme.ts';

export const FONT = 'Inter, system-ui, sans-serif';
export const ROW_HEIGHT_PX = 21;

/** "1:37.500" on an axis is "1:37.5". */
function tickText(value: number, style: Style): string {
  return formatValue(value, style).replace(/\.?0+$/, (zeros, at: number, text: string) =>
    text.includes('.') ? '' : zeros,
  );
}

export function valueAxis(name: string, style: Style = {}, isUpright = false): object {
  const color = themeColour('muted');
  return {
    type: 'value',
    name,
    nameLocation: 'middle',
    nameGap: isUpright ? 14 : 26,
    nameTextStyle: { color, fontSize: 11 },
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      color,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) => tickText(value, style),
    },
    splitLine: { lineStyle: { color: themeColour('line') } },
  };
}

/** The axis may run on past `lastLap`, but has no numbers there. */
export function lapAxis(laps: readonly number[], lastLap = Infinity): object {
  return {
    ...valueAxis('Lap'),
    min: Math.min(...laps) - 1,
    max: Math.max(...laps) + 1,
    minInterval: 1,
    splitNumber: 8,
    splitLine: { show: false },
    axisLabel: {
      color: themeColour('muted'),
      fontSize: 11,
      formatter: (lap: number) => (lap > lastLap ? '' : String(lap)),
      showMinLabel: false,
      showMaxLabel: false,
      hideOverlap: true,
    },
  };
}

/** A season's Grands Prix along the bottom. On a phone, those that would collide are left out. */
export function racesAxis(grandsPrix: readonly unknown[]): object {
  return {
    type: 'category',
    data: grandsPrix.map(shortName),
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      color: themeColour('muted'),
      fontSize: 11,
      rotate: 60,
      interval: innerWidth < 560 && grandsPrix.length > 14 ? 1 : 0,
    },
  };
}

/** A driver's short name, which says so if the stewards took the result away. */
export const driverName = (driver: Value | undefined, { isDisqualified }: Livery): string =>
  `${shortDriver(driver)}${isDisqualified ? ' · DSQ' : ''}`;

/** A mark in a car's colour. The second of two teammates is hollow. */
export function markStyle(livery: Livery, borderWidth: number): object {
  return {
    color: livery.isSecond ? themeColour('card') : livery.colour,
    borderColor: livery.colour,
    borderWidth,
    opacity: opacityOf(livery),
  };
}

/** Names down the side, the first at the top. Those of faded `liveries` are muted. */
export function namesAxis(
  names: readonly string[],
  liveries: readonly Livery[] = [],
  colour = themeColour('text'),
): object {
  return {
    type: 'category',
    data: names.map((value, at) => ({
      value,
      textStyle: { color: liveries[at]?.isFaded ? themeColour('muted') : colour },
    })),
    inverse: true,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      fontSize: 12,
      interval: 0,
      formatter: (name: string) => (name.length > 22 ? `${name.slice(0, 21)}…` : name),
    },
  };
}

export function legend(names?: readonly string[]): LegendComponentOption {
  return {
    type: 'scroll',
    top: 0,
    data: names && [...names],
    itemHeight: 10,
    textStyle: { color: themeColour('text') },
    pageTextStyle: { color: themeColour('muted') },
  };
}

/** Not ECharts' own, which would load all of ECharts before the page's first request. */
export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** A point that remembers its row. */
export interface Point {
  row: Row;
}

/**
 * A tooltip that shows the row behind a point. Text is escaped, as ECharts takes HTML and names
 * come from users' files.
 */
export function rowTooltip(columns: readonly Column[]): TooltipComponentOption {
  const line = (row: Row, column: Column): string =>
    `<div style="display:flex;gap:16px;justify-content:space-between"><span>${escapeHtml(titleWithUnit(column))}</span><b>${escapeHtml(formatValue(row[column.name], column))}</b></div>`;
  return {
    formatter(params) {
      const { row } = ([params].flat()[0]?.data ?? {}) as Partial<Point>;
      return row ? columns.map((column) => line(row, column)).join('') : '';
    },
  };
}

export function columnNamed(columns: readonly Column[], name: string): Column {
  return columns.find((column) => column.name === name) ?? { name, title: name };
}
