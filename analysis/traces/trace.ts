// A lap's trace, and how to read it between its points.
import { firstFrom } from '../../common/collections.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factTrace, factTracePoint } from '../../schema/tables/trace-facts.ts';

export type TracedLap = RowOf<typeof factTrace>;

export type Point = Omit<RowOf<typeof factTracePoint>, 'session_key' | 'driver_key' | 'trace_id'>;

/** Interpolates `ys` linearly at `x`, over ascending `xs`. Beyond their ends, it extrapolates. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const after = Math.min(Math.max(1, firstFrom(xs, x)), xs.length - 1);
  const share = (x - xs[after - 1]!) / (xs[after]! - xs[after - 1]!);
  return ys[after - 1]! + share * (ys[after]! - ys[after - 1]!);
}

export class Trace {
  readonly lap: TracedLap;
  readonly points: readonly Point[];
  readonly lengthM: number;
  private readonly distancesM: number[];
  private readonly timesMs: number[];
  private readonly speedsKph: number[];

  /** `points` are in order, and at least two. */
  constructor(lap: TracedLap, points: readonly Point[]) {
    this.lap = lap;
    this.points = points;
    this.distancesM = points.map(({ distance_m }) => distance_m);
    this.timesMs = points.map(({ time_ms }) => time_ms);
    this.speedsKph = points.map(({ speed_kph }) => speed_kph ?? NaN);
    this.lengthM = this.distancesM.at(-1)!;
  }

  timeMsAt(distanceM: number): number {
    return interpolate(this.distancesM, this.timesMs, distanceM);
  }

  distanceMAt(timeMs: number): number {
    return interpolate(this.timesMs, this.distancesM, timeMs);
  }

  /** The speed at a distance; NaN in a hole of the recording. */
  kphAt(distanceM: number): number {
    return interpolate(this.distancesM, this.speedsKph, distanceM);
  }

  nearest(distanceM: number): Point {
    const after = Math.min(firstFrom(this.distancesM, distanceM), this.points.length - 1);
    const next = this.points[after]!;
    const before = this.points[after - 1] ?? next;
    return distanceM - before.distance_m < next.distance_m - distanceM ? before : next;
  }

  between(fromM: number, toM: number): Point[] {
    return this.points.slice(
      firstFrom(this.distancesM, fromM),
      firstFrom(this.distancesM, toM + 1e-6),
    );
  }

  /**
   * The lowest or the highest speed of a stretch. Null if that lies beside a hole, as the true
   * extreme may be inside the hole.
   */
  extremeKph(which: 'lowest' | 'highest', fromM: number, toM: number): number | null {
    const points = this.between(fromM, toM);
    const known = points.flatMap(({ speed_kph }) => speed_kph ?? []);
    const kph = (which === 'lowest' ? Math.min : Math.max)(...known);
    const isSure = points.some(
      ({ speed_kph }, at) =>
        speed_kph === kph && !points[at - 1]?.is_hole && !points[at + 1]?.is_hole,
    );
    return isSure ? kph : null;
  }
}
