// The channels and the map, which share one cursor and one zoom.
import type { EChartsType } from 'echarts/core';
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { clockTime } from '../../../common/time.ts';
import { Chart } from '../../charts/chart.tsx';
import { Card } from '../../components/card.tsx';
import { SmallButton } from '../../components/controls.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { channelsDrawing } from './channels.ts';
import type { ShownLap } from './laps.ts';
import { TrackMap } from './track-map.tsx';

const WHOLE_LAP = [0, Infinity] as const;
/** The distance shown either side of a stretch when zooming to it. */
const MARGIN_M = 60;

function Stretches({ laps }: { laps: readonly [ShownLap, ...ShownLap[]] }): JSX.Element {
  const columns: Column[] = [
    { name: 'stretch', title: 'Stretch' },
    { name: 'corner_class', title: 'Class' },
    ...laps.slice(1).map(({ name }, at): Column => ({
      name: `lost_${at + 1}`,
      title: name,
      unit: 's',
      format: 'gap',
    })),
    ...laps.map(({ name }, at): Column => ({ name: `speed_${at}`, title: name, unit: 'km/h' })),
  ];
  const rows = (laps[0].comparison.stretches ?? []).map(
    ({ stretch = null, corner_class }, index) => ({
      stretch,
      corner_class: String(corner_class ?? '').replace('_', '-'),
      ...Object.fromEntries(
        laps.flatMap(({ comparison, prefix }, at) => {
          const row = comparison.stretches?.[index];
          return [
            [`lost_${at}`, row?.time_lost ?? null],
            [`speed_${at}`, row?.[`${prefix}speed_kph`] ?? null],
          ];
        }),
      ),
    }),
  );
  return <Table rows={rows} columns={columns} />;
}

export function Overlay({ laps }: { laps: readonly [ShownLap, ...ShownLap[]] }): JSX.Element {
  const chart = useRef<EChartsType | null>(null);
  const [cursorM, setCursorM] = useState<number | null>(null);
  const [shownM, setShownM] = useState<readonly [number, number]>(WHOLE_LAP);
  const drawing = useMemo(() => channelsDrawing(laps), [laps]);
  const lengthM = Number(laps[0].comparison.data.at(-1)?.distance_m);

  function listen(instance: EChartsType): void {
    chart.current = instance;
    instance.on('updateAxisPointer', (event) =>
      setCursorM((event as { axesInfo: { value: number }[] }).axesInfo[0]?.value ?? null),
    );
    instance.on('datazoom', () => {
      const [zoom] = instance.getOption().dataZoom as { startValue: number; endValue: number }[];
      if (zoom) setShownM([zoom.startValue, zoom.endValue]);
    });
  }
  function point(distanceM: number | null): void {
    const x = chart.current?.convertToPixel({ xAxisIndex: 0 }, distanceM ?? 0);
    chart.current?.dispatchAction(
      distanceM === null
        ? { type: 'updateAxisPointer', currTrigger: 'leave' }
        : { type: 'showTip', x, y: 60 },
    );
    setCursorM(distanceM);
  }
  const zoom = (fromM: number, toM: number): void =>
    chart.current?.dispatchAction({
      type: 'dataZoom',
      startValue: Math.max(0, fromM - MARGIN_M),
      endValue: Math.min(lengthM, toM + MARGIN_M),
    });
  const isZoomed = shownM[0] > 0 || shownM[1] < lengthM;
  return (
    <>
      <Card
        title="Over the lap"
        note={`The gap is to ${laps[0].name}; higher is slower. A break in a line is a hole in the recording. Drag the slider's ends, or click the map, to zoom.`}
        width="two-thirds"
        actions={isZoomed && <SmallButton onClick={() => zoom(0, lengthM)}>Whole lap</SmallButton>}
      >
        <Chart
          label="Speed, gap, throttle, brake and gear over distance"
          figuresIn="The table below has its figures."
          drawing={drawing}
          rows={[]}
          onReady={listen}
        />
      </Card>
      <Card
        title="Who is quicker where"
        note="Each corner and straight has the colour of its quickest lap. Grey is within 0.02 s."
        width="third"
      >
        <ul class="lap-key">
          {laps.map(({ name, colour, lapTime }) => (
            <li>
              <span class="swatch" style={{ background: colour }} />
              {name} <b>{clockTime(lapTime)}</b>
            </li>
          ))}
        </ul>
        <TrackMap laps={laps} cursorM={cursorM} shownM={shownM} onPoint={point} onChoose={zoom} />
      </Card>
      <Card
        title="Where the time went"
        note={`Time lost to ${laps[0].name}, and the apex speed of each corner or the top speed of each straight. ${laps[0].comparison.caveat}`}
      >
        <Stretches laps={laps} />
      </Card>
    </>
  );
}
