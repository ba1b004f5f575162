import type { EChartsOption } from 'echarts';
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  DataZoomComponent,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components';
import { init, use, type EChartsType } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Row } from '../api.ts';
import { profileCalled } from '../names.ts';
import { themeColour } from '../theme.ts';
import { navigate, type Changes } from '../url-state.ts';
import { FONT } from './parts.ts';

use([
  BarChart,
  CustomChart,
  LineChart,
  ScatterChart,
  DataZoomComponent,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  SVGRenderer,
]);

export interface Drawing {
  heightPx: number;
  option: EChartsOption;
}

function themed({ tooltip, ...option }: EChartsOption): EChartsOption {
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { left: 4, right: 14, top: 10, bottom: 4 },
    tooltip: {
      confine: true,
      backgroundColor: themeColour('card'),
      borderColor: themeColour('line'),
      textStyle: { color: themeColour('text'), fontSize: 12 },
      ...tooltip,
    },
    ...option,
  };
}

/** A chart as SVG, for a page that is drawn without a browser. */
export function StillChart({
  label,
  drawing: { option, heightPx },
  widthPx,
}: {
  label: string;
  drawing: Drawing;
  widthPx: number;
}): JSX.Element {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: widthPx, height: heightPx });
  chart.setOption(themed(option));
  // ECharts escapes the text that it draws.
  const svg = chart.renderToSVGString();
  chart.dispose();
  return (
    <div
      role="img"
      aria-label={`${label}, as a chart.`}
      dangerouslySetInnerHTML={{ __html: svg }}
    />
  );
}

/** Draws a chart. A label that names a driver or a team in `rows` links to their page. */
export function Chart({
  label,
  drawing,
  rows,
  figuresIn = 'The Table button shows its figures.',
  onReady,
}: {
  label: string;
  drawing: Drawing;
  rows: readonly Row[];
  figuresIn?: string;
  onReady?: (chart: EChartsType) => void;
}): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType | null>(null);
  useEffect(() => {
    const instance = (chart.current = init(box.current, null, { renderer: 'svg' }));
    onReady?.(instance);
    const observer = new ResizeObserver(() => instance.resize());
    observer.observe(box.current as HTMLDivElement);
    return () => {
      observer.disconnect();
      instance.dispose();
    };
  }, []);
  useEffect(() => chart.current?.setOption(themed(drawing.option), true), [drawing]);
  const linkOf = ({ target }: Event): Changes | null =>
    target instanceof SVGTextElement ? profileCalled(target.textContent, rows) : null;
  return (
    <div
      onPointerOver={(event) => linkOf(event) && (event.target as Element).classList.add('name')}
      onPointerOut={(event) => (event.target as Element).classList.remove('name')}
      onClick={(event) => {
        const link = linkOf(event);
        if (link) navigate(link);
      }}
      ref={box}
      role="img"
      aria-label={`${label}, as a chart. ${figuresIn}`}
      style={{ height: `${drawing.heightPx}px` }}
    />
  );
}
