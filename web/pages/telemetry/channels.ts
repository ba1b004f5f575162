// Speed, gap, throttle, brake and gear, one above the other on one axis of distance.
import type { LineSeriesOption } from 'echarts';
import { formatValue, type Style } from '../../../common/format.ts';
import { minBy } from '../../../common/collections.ts';
import type { Row } from '../../api.ts';
import type { Drawing } from '../../charts/chart.tsx';
import { escapeHtml, valueAxis } from '../../charts/parts.ts';
import type { Figures } from '../../components/card.tsx';
import { themeColour } from '../../theme.ts';
import { keyOf, lengthOf, type ShownLap, type ShownLaps } from './laps.ts';

interface Channel {
  name: string;
  title: string;
  heightPx: number;
  style: Style;
  axis?: object;
  isStepped?: boolean;
}

const CHANNELS: Channel[] = [
  { name: 'speed_kph', title: 'Speed (km/h)', heightPx: 200, style: {}, axis: { scale: true } },
  {
    name: 'gap',
    title: 'Gap (s)',
    heightPx: 100,
    style: { unit: 's', format: 'gap' },
    axis: { splitNumber: 2 },
  },
  {
    name: 'throttle_pct',
    title: 'Throttle (%)',
    heightPx: 60,
    style: {},
    axis: { min: 0, max: 100, interval: 100 },
  },
  {
    name: 'brake',
    title: 'Brake',
    heightPx: 28,
    style: {},
    axis: { min: 0, max: 1, interval: 1 },
    isStepped: true,
  },
  {
    name: 'gear',
    title: 'Gear',
    heightPx: 64,
    style: {},
    axis: { min: 1, max: 8, interval: 7 },
    isStepped: true,
  },
];

const BETWEEN_PX = 30;
const KEY_ROW_PX = 20;
const AXIS_AND_SLIDER_PX = 62;

export function stepAt({ comparison }: ShownLap, distanceM: number): Row | undefined {
  return minBy(comparison.data, (row) => Math.abs(Number(row.distance_m) - distanceM));
}

function valueOf({ prefix }: ShownLap, { name }: Channel, row?: Row): number | null {
  const value = name === 'gap' ? (prefix ? row?.gap : 0) : row?.[prefix + name];
  return value === null || value === undefined ? null : Number(value);
}

/**
 * A hole in the recording breaks a channel's line. Only the gap's line goes on across it, dotted.
 */
function lines(lap: ShownLap, channel: Channel, index: number): LineSeriesOption[] {
  const steps = lap.comparison.data;
  const line = (isShown: (at: number) => unknown, type: 'solid' | 'dotted'): LineSeriesOption => ({
    type: 'line',
    name: keyOf(lap),
    xAxisIndex: index,
    yAxisIndex: index,
    color: lap.colour,
    symbol: 'none',
    step: channel.isStepped && 'middle',
    lineStyle: { width: 1.5, type },
    emphasis: { disabled: true },
    data: steps.map((row, at) => [
      Number(row.distance_m),
      isShown(at) ? valueOf(lap, channel, row) : null,
    ]),
  });
  if (channel.name !== 'gap' || !lap.prefix) return [line(() => true, 'solid')];
  return [
    line((at) => !steps[at]?.is_estimate, 'solid'),
    line((at) => [-1, 0, 1].some((offset) => steps[at + offset]?.is_estimate), 'dotted'),
  ];
}

function cornerShades({ comparison }: ShownLap): LineSeriesOption['markArea'] {
  return {
    silent: true,
    label: {
      position: 'insideBottom',
      color: themeColour('muted'),
      fontSize: 10,
      show: innerWidth >= 560,
    },
    data: (comparison.stretches ?? [])
      .filter(({ corner }) => corner !== null)
      .map(({ stretch, from_m, to_m }, at) => [
        {
          name: String(stretch),
          xAxis: Number(from_m),
          itemStyle: { color: '#8a93a5', opacity: at % 2 ? 0.1 : 0.16 },
          label: { opacity: 1 },
        },
        { xAxis: Number(to_m) },
      ]),
  };
}

/** The tooltip's table. Text is escaped, as ECharts takes HTML and names come from users' files. */
function readout(laps: readonly ShownLap[], distanceM: number): string {
  const cells = (tag: string, texts: readonly string[]): string =>
    `<tr>${texts.map((text) => `<${tag} style="padding:1px 6px;border:0;text-align:right">${escapeHtml(text)}</${tag}>`).join('')}</tr>`;
  const steps = laps.map((lap) => stepAt(lap, distanceM));
  const rows = CHANNELS.map((channel) =>
    cells('td', [
      channel.title,
      ...laps.map((lap, at) => formatValue(valueOf(lap, channel, steps[at]), channel.style)),
    ]),
  );
  return `<table>${cells('th', [`${Math.round(distanceM)} m`, ...laps.map(({ name }) => name)])}${rows.join('')}</table>`;
}

/** A row for each lap and step of distance. */
export function channelFigures(laps: ShownLaps): Figures {
  return {
    columns: [
      { name: 'lap', title: 'Lap' },
      { name: 'distance_m', title: 'Distance' },
      ...CHANNELS,
    ],
    data: laps.flatMap((lap) =>
      lap.comparison.data.map((row) => ({
        lap: lap.name,
        distance_m: row.distance_m ?? null,
        ...Object.fromEntries(CHANNELS.map((one) => [one.name, valueOf(lap, one, row)])),
      })),
    ),
  };
}

export function channelsDrawing(laps: ShownLaps): Drawing {
  const lengthM = lengthOf(laps);
  const lapsInKeyRow = innerWidth >= 560 ? 3 : 2;
  let topPx = KEY_ROW_PX * Math.ceil(laps.length / lapsInKeyRow);
  const grid = CHANNELS.map(({ heightPx }) => {
    const top = topPx + BETWEEN_PX;
    topPx = top + heightPx;
    return { left: 46, right: 14, top, height: heightPx, outerBoundsMode: 'none' as const };
  });
  const series = CHANNELS.flatMap((channel, index) =>
    laps.flatMap((lap) => lines(lap, channel, index)),
  );
  const all = {
    xAxisIndex: CHANNELS.map((_, index) => index),
    filterMode: 'none',
    minValueSpan: 100,
  } as const;
  return {
    heightPx: topPx + AXIS_AND_SLIDER_PX,
    option: {
      grid,
      legend: {
        top: 0,
        left: 0,
        icon: 'roundRect',
        itemWidth: 10,
        itemHeight: 10,
        selectedMode: false,
        textStyle: { color: themeColour('text') },
      },
      axisPointer: { link: [{ xAxisIndex: 'all' }] },
      tooltip: {
        trigger: 'axis',
        formatter: (params) => readout(laps, Number(([params].flat()[0]?.value as number[])[0])),
      },
      dataZoom: [
        { ...all, type: 'inside', zoomOnMouseWheel: 'ctrl', preventDefaultMouseMove: false },
        {
          ...all,
          type: 'slider',
          height: 20,
          bottom: 10,
          showDetail: false,
          showDataShadow: false,
          borderColor: themeColour('line'),
        },
      ],
      xAxis: CHANNELS.map((_, gridIndex) => ({
        ...valueAxis('', { unit: 'm' }),
        gridIndex,
        min: 0,
        max: lengthM,
        splitNumber: 8,
        splitLine: { show: false },
        axisLabel: {
          show: gridIndex === CHANNELS.length - 1,
          color: themeColour('muted'),
          fontSize: 11,
          hideOverlap: true,
          showMaxLabel: false,
          formatter: (metres: number) => `${Math.round(metres)} m`,
        },
      })),
      yAxis: CHANNELS.map(({ title, style, axis }, gridIndex) => ({
        ...valueAxis(title, style),
        gridIndex,
        nameLocation: 'end',
        nameGap: 9,
        nameTextStyle: { color: themeColour('muted'), fontSize: 11, align: 'left' },
        ...axis,
      })),
      series: series.map((line, at) =>
        at === 0 ? { ...line, markArea: cornerShades(laps[0]) } : line,
      ),
    },
  };
}
