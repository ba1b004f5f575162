import type { EChartsOption } from 'echarts';
import type { EChartsType } from 'echarts/core';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Row } from '../api.ts';
import { profileCalled } from '../names.ts';
import { themeColour } from '../theme.ts';
import { navigate, type Changes } from '../url-state.ts';
import { FONT } from './parts.ts';

const loading = import('./echarts.ts');

/** A page that is drawn without a browser cannot wait. */
const loaded = import.meta.env.SSR ? await loading : undefined;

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
  const size = { width: widthPx, height: heightPx };
  const chart = loaded?.init(null, null, { renderer: 'svg', ssr: true, ...size });
  chart?.setOption(themed(option));
  // ECharts escapes the text that it draws.
  const svg = chart?.renderToSVGString() ?? '';
  chart?.dispose();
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
  const [chart, setChart] = useState<EChartsType | null>(null);
  useEffect(() => {
    void loading.then(
      ({ init }) => box.current && setChart(init(box.current, null, { renderer: 'svg' })),
    );
  }, []);
  useEffect(() => {
    if (!chart) return;
    onReady?.(chart);
    const element = chart.getDom();
    // An observer also reports the size that the chart was drawn at, and drawing is slow.
    const observer = new ResizeObserver(() => {
      if (element.clientWidth !== chart.getWidth() || element.clientHeight !== chart.getHeight())
        chart.resize();
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [chart]);
  // Every change of the link makes each drawing anew, though most are as they were.
  const option = themed(drawing.option);
  useEffect(() => chart?.setOption(option, true), [chart, JSON.stringify(option)]);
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
