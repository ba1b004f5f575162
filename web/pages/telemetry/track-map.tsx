// Its styles are attributes, as a saved picture has no style sheet.
import type { JSX, TargetedPointerEvent } from 'preact';
import { useMemo } from 'preact/hooks';
import { minBy } from '../../../common/collections.ts';
import { FONT } from '../../charts/parts.ts';
import { Notice, type Figures } from '../../components/card.tsx';
import { themeColour } from '../../theme.ts';
import { stepAt } from './channels.ts';
import { keyOf, type ShownLap, type ShownLaps } from './laps.ts';
import { stretchesOf, type Stretch } from './stretches.ts';
import type { RangeM } from './zoom.ts';

const LEVEL_COLOUR = '#8a93a5';

/** In hundredths of the track's longer side, as are all the sizes in the map. */
const MARGIN = 8;
const KEY_ROW = 6.5;

interface Spot {
  atM: number;
  x: number;
  y: number;
}

interface Props {
  laps: ShownLaps;
  stretches: readonly Stretch[];
  cursorM: number | null;
  /** The range of distance that the channels are zoomed to. */
  shownM: RangeM;
  onPoint: (distanceM: number | null) => void;
  onChoose: (stretch: Stretch) => void;
}

/** The lap's unbroken runs of positions. y is negated, as north is up and SVG's y points down. */
function runsOf({ comparison }: ShownLap): Spot[][] {
  const runs: Spot[][] = [[]];
  for (const { distance_m, x_m, y_m } of comparison.data) {
    if (x_m === null) runs.push([]);
    else runs.at(-1)?.push({ atM: Number(distance_m), x: Number(x_m), y: -Number(y_m) });
  }
  return runs.filter(({ length }) => length > 1);
}

/** A row for each point of the map. */
export function mapFigures(laps: ShownLaps): Figures {
  const stretches = stretchesOf(laps);
  const names = ['distance_m', 'x_m', 'y_m', 'stretch', 'quickest'];
  return {
    columns: names.map((name) => ({ name, title: name })),
    data: runsOf(laps[0])
      .flat()
      .map(({ atM, x, y }) => {
        const stretch = stretches.findLast(({ fromM }) => fromM <= atM);
        return {
          distance_m: atM,
          x_m: x,
          y_m: -y,
          stretch: stretch?.name ?? null,
          quickest: stretch?.quickest?.name ?? null,
        };
      }),
  };
}

export function TrackMap({
  laps,
  stretches,
  cursorM,
  shownM,
  onPoint,
  onChoose,
}: Props): JSX.Element {
  const [base] = laps;
  const runs = useMemo(() => runsOf(base), [base]);
  const spots = runs.flat();
  if (spots.length === 0) return <Notice>{base.name} has no positions, so there is no map.</Notice>;
  const xs = spots.map(({ x }) => x);
  const ys = spots.map(({ y }) => y);
  const left = Math.min(...xs);
  const top = Math.min(...ys);
  const width = Math.max(...xs) - left;
  const height = Math.max(...ys) - top;
  const unit = Math.max(width, height) / 100;
  const nearest = (atM: number): Spot => minBy(spots, (spot) => Math.abs(spot.atM - atM)) as Spot;
  const pathOf = (fromM: number, toM: number): string =>
    runs
      .map((run) =>
        run
          .filter(({ atM }) => atM >= fromM - 3 && atM <= toM + 3)
          .map(({ x, y }, at) => `${at ? 'L' : 'M'}${x} ${y}`)
          .join(''),
      )
      .join('');
  function follow({ clientX, clientY, currentTarget }: TargetedPointerEvent<SVGSVGElement>): void {
    const at = new DOMPoint(clientX, clientY).matrixTransform(
      currentTarget.getScreenCTM()?.inverse(),
    );
    onPoint(minBy(spots, ({ x, y }) => Math.hypot(x - at.x, y - at.y))?.atM ?? null);
  }
  /** Where a corner's label goes: beside the track, on the outside of the bend. */
  function labelAt(atM: number): { x: number; y: number } {
    const before = nearest(atM - 60);
    const own = nearest(atM);
    const after = nearest(atM + 60);
    const dx = 2 * own.x - before.x - after.x;
    const dy = 2 * own.y - before.y - after.y;
    const scale = (4.5 * unit) / (Math.hypot(dx, dy) || 1);
    return { x: own.x + dx * scale, y: own.y + dy * scale };
  }
  const cursor = cursorM === null ? undefined : stepAt(base, cursorM);
  const start = nearest(0);
  // The box is as wide for any track, so that its text is always the same size.
  const boxLeft = left + width / 2 - (50 + MARGIN) * unit;
  const boxTop = top - (MARGIN + laps.length * KEY_ROW) * unit;
  const boxHeight = top - boxTop + height + MARGIN * unit;
  const ink = themeColour('text');
  return (
    <svg
      class="track-map"
      role="img"
      aria-label={`The track, coloured by the quickest of ${laps.map(keyOf).join('; ')}. The table has its figures.`}
      viewBox={`${boxLeft} ${boxTop} ${(100 + 2 * MARGIN) * unit} ${boxHeight}`}
      font-family={FONT}
      onPointerMove={follow}
      onPointerLeave={() => onPoint(null)}
    >
      {laps.map((lap, at) => (
        <g
          class="key"
          transform={`translate(${boxLeft} ${boxTop}) scale(${unit}) translate(0 ${at * KEY_ROW})`}
        >
          <rect y={1} width={3.4} height={3.4} rx={1} fill={lap.colour} />
          <text x={5.4} y={4.2} font-size={4.2} fill={ink}>
            {keyOf(lap)}
          </text>
        </g>
      ))}
      {stretches.map((stretch) => {
        const { fromM, toM, quickest } = stretch;
        const d = pathOf(fromM, toM);
        return (
          <g class="stretch" fill="none" onClick={() => onChoose(stretch)}>
            <path
              d={d}
              stroke={quickest?.colour ?? LEVEL_COLOUR}
              stroke-width={(quickest ? 2 : 1) * unit}
              stroke-linejoin="round"
              opacity={toM < shownM[0] || fromM > shownM[1] ? 0.2 : 1}
            />
            {/* Unseen, and wide enough for a finger. */}
            <path d={d} stroke-width={MARGIN * unit} pointer-events="stroke" />
          </g>
        );
      })}
      <g pointer-events="none">
        {stretches.map(
          ({ name, apexM }) =>
            apexM !== null && (
              <text
                {...labelAt(apexM)}
                font-size={3.4 * unit}
                fill={themeColour('muted')}
                stroke={themeColour('card')}
                stroke-width={0.7 * unit}
                paint-order="stroke"
                text-anchor="middle"
                dominant-baseline="central"
              >
                {name}
              </text>
            ),
        )}
        {cursor && cursor.x_m !== null && (
          <circle
            class="cursor"
            cx={Number(cursor.x_m)}
            cy={-Number(cursor.y_m)}
            r={1.8 * unit}
            fill={themeColour('card')}
            stroke={ink}
            stroke-width={0.6 * unit}
          />
        )}
      </g>
      <rect
        x={start.x - 1.2 * unit}
        y={start.y - 1.2 * unit}
        width={2.4 * unit}
        height={2.4 * unit}
        fill={ink}
      >
        <title>The line</title>
      </rect>
    </svg>
  );
}
