import type { JSX, TargetedPointerEvent } from 'preact';
import { useMemo } from 'preact/hooks';
import { minBy } from '../../../common/collections.ts';
import { Notice } from '../../components/card.tsx';
import { stepAt } from './channels.ts';
import type { ShownLap } from './laps.ts';

/** Laps whose times in a stretch differ by less are level, as that is within the traces' noise. */
const LEVEL_S = 0.02;
const LEVEL_COLOUR = '#8a93a5';

interface Spot {
  atM: number;
  x: number;
  y: number;
}

interface Props {
  laps: readonly [ShownLap, ...ShownLap[]];
  cursorM: number | null;
  /** The range of distance that the channels are zoomed to. */
  shownM: readonly [number, number];
  onPoint: (distanceM: number | null) => void;
  onChoose: (fromM: number, toM: number) => void;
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

function quickestIn(stretch: number, laps: readonly ShownLap[]): ShownLap | undefined {
  const [first, second] = laps
    .map((lap) => ({
      lap,
      lost: lap.prefix ? Number(lap.comparison.stretches?.[stretch]?.time_lost) : 0,
    }))
    .sort((a, b) => a.lost - b.lost);
  return first && (!second || second.lost - first.lost >= LEVEL_S) ? first.lap : undefined;
}

export function TrackMap({ laps, cursorM, shownM, onPoint, onChoose }: Props): JSX.Element {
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
  const stretches = base.comparison.stretches ?? [];
  const cursor = cursorM === null ? undefined : stepAt(base, cursorM);
  const start = nearest(0);
  return (
    <svg
      class="track-map"
      role="img"
      aria-label="The track, coloured by who is quicker. The table has its figures."
      viewBox={`${left - 8 * unit} ${top - 8 * unit} ${width + 16 * unit} ${height + 16 * unit}`}
      onPointerMove={follow}
      onPointerLeave={() => onPoint(null)}
    >
      {stretches.map(({ from_m, to_m }, at) => {
        const fromM = Number(from_m);
        const toM = Number(to_m);
        return (
          <path
            d={pathOf(fromM, toM)}
            stroke={quickestIn(at, laps)?.colour ?? LEVEL_COLOUR}
            stroke-width={(quickestIn(at, laps) ? 2 : 1) * unit}
            opacity={toM < shownM[0] || fromM > shownM[1] ? 0.2 : 1}
            onClick={() => onChoose(fromM, toM)}
          />
        );
      })}
      <g font-size={3.4 * unit}>
        {stretches
          .filter(({ corner }) => corner !== null)
          .map(({ stretch, apex_m }) => (
            <text {...labelAt(Number(apex_m))}>{stretch}</text>
          ))}
      </g>
      <rect
        x={start.x - 1.2 * unit}
        y={start.y - 1.2 * unit}
        width={2.4 * unit}
        height={2.4 * unit}
      >
        <title>The line</title>
      </rect>
      {cursor && cursor.x_m !== null && (
        <circle
          class="cursor"
          cx={Number(cursor.x_m)}
          cy={-Number(cursor.y_m)}
          r={1.8 * unit}
          stroke-width={0.6 * unit}
        />
      )}
    </svg>
  );
}
