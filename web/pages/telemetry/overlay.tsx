// The channels and the map, which share one cursor and one zoom.
import type { EChartsType } from 'echarts/core';
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Loaded } from '../../api.ts';
import { Chart } from '../../charts/chart.tsx';
import { Card, ChartCard } from '../../components/card.tsx';
import { Select } from '../../components/controls.tsx';
import { SaveMenu } from '../../components/save-menu.tsx';
import { channelFigures, channelsDrawing } from './channels.ts';
import { lengthOf, type ShownLaps } from './laps.ts';
import { LEVEL_S, stretchesOf, stretchFigures, type Stretch } from './stretches.ts';
import { mapFigures, TrackMap } from './track-map.tsx';
import { rangeOf, setZoom, zoomText } from './zoom.ts';

export const CHANNELS_TITLE = 'Over the lap';
const MAP_TITLE = 'Who is quicker where';

/** The distance shown either side of a stretch when zooming to it. */
const MARGIN_M = 60;
/** A drag is put in the link once it rests this long, as Safari allows 100 changes in 10 s. */
const REST_MS = 200;

interface Props {
  laps: ShownLaps;
  /** As the link has it. */
  zoom: string | null;
  needs: readonly Loaded<unknown>[];
  warnings: string[];
}

export function Overlay({ laps, zoom, needs, warnings }: Props): JSX.Element {
  const [chart, setChart] = useState<EChartsType | null>(null);
  const resting = useRef(0);
  const [cursorM, setCursorM] = useState<number | null>(null);
  // The cursor renders this again at every move.
  const { plot, stretches, channels, map, table } = useMemo(
    () => ({
      plot: (
        <Chart
          label="Speed, gap, throttle, brake and gear over distance"
          figuresIn="The table below has its figures."
          drawing={channelsDrawing(laps)}
          rows={[]}
          onReady={listen}
        />
      ),
      stretches: stretchesOf(laps),
      channels: channelFigures(laps),
      map: mapFigures(laps),
      table: stretchFigures(laps),
    }),
    [laps],
  );
  const [base] = laps;
  const lengthM = lengthOf(laps);
  const shownM = rangeOf(zoom, lengthM);
  const shown = zoomText(shownM, lengthM);
  useEffect(() => {
    const [startValue, endValue] = shownM;
    chart?.dispatchAction({ type: 'dataZoom', startValue, endValue }, { silent: true });
  }, [chart, laps, shown]);
  useEffect(() => () => clearTimeout(resting.current), []);

  function listen(instance: EChartsType): void {
    setChart(instance);
    instance.on('updateAxisPointer', (event) =>
      setCursorM((event as { axesInfo: { value: number }[] }).axesInfo[0]?.value ?? null),
    );
    instance.on('datazoom', () => {
      clearTimeout(resting.current);
      resting.current = window.setTimeout(() => {
        const [range] = instance.getOption().dataZoom as { startValue: number; endValue: number }[];
        if (range) setZoom(zoomText([range.startValue, range.endValue], lengthM));
      }, REST_MS);
    });
  }
  function point(distanceM: number | null): void {
    const x = chart?.convertToPixel({ xAxisIndex: 0 }, distanceM ?? 0);
    chart?.dispatchAction(
      distanceM === null
        ? { type: 'updateAxisPointer', currTrigger: 'leave' }
        : { type: 'showTip', x, y: 100 },
    );
    setCursorM(distanceM);
  }
  const zoomOf = ({ fromM, toM }: Stretch): string =>
    zoomText([fromM - MARGIN_M, toM + MARGIN_M], lengthM);
  function choose(stretch: Stretch): void {
    setZoom(zoomOf(stretch));
    // On a narrow screen the map is under the channels.
    const box = chart?.getDom();
    if (box && box.getBoundingClientRect().top < 0) box.closest('.card')?.scrollIntoView();
  }

  const zooms = [
    { value: '', label: 'Whole lap' },
    ...stretches.map((stretch) => ({ value: zoomOf(stretch), label: stretch.name })),
  ];
  if (!zooms.some(({ value }) => value === shown))
    zooms.push({ value: shown, label: `${shown.replace('-', '–')} m` });
  const channelsNote = `The gap is to ${base.name}; higher is slower. A break in a line is a hole in the recording.`;
  const mapNote = `Each corner and straight has the colour of its quickest lap. Grey is within ${LEVEL_S} s.`;
  return (
    <>
      <Card
        title={CHANNELS_TITLE}
        note={`${channelsNote} The slider and the map zoom too.`}
        width="two-thirds"
        needs={needs}
        warnings={warnings}
        actions={
          <>
            <Select label="Zoom" choices={zooms} value={shown} onChange={setZoom} />
            <SaveMenu
              title={CHANNELS_TITLE}
              notes={[channelsNote, ...warnings]}
              figures={channels}
              hasChart
            />
          </>
        }
      >
        {plot}
      </Card>
      <Card
        title={MAP_TITLE}
        note={mapNote}
        width="third"
        actions={
          map.data.length > 0 && (
            <SaveMenu title={MAP_TITLE} notes={[mapNote]} figures={map} hasChart />
          )
        }
      >
        <TrackMap
          laps={laps}
          stretches={stretches}
          cursorM={cursorM}
          shownM={shownM}
          onPoint={point}
          onChoose={choose}
        />
      </Card>
      <ChartCard
        title="Where the time went"
        note={`Time lost to ${base.name}, and the apex speed of each corner or the top speed of each straight. ${base.comparison.caveat}`}
        answer={{ reply: table, isLoading: false }}
        shows="stretch"
      />
    </>
  );
}
