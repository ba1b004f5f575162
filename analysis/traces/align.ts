// Aligns one lap with another by distance. Their speeds integrate to different lengths, so each
// sector is stretched to fit.
import { minBy } from '../../common/collections.ts';
import { interpolate, type Trace } from './trace.ts';

/**
 * A sector line's distance differs by up to 20 m between laps of one circuit. Beyond this limit the
 * line has moved or the sector time is wrong, and the line is not used.
 */
const MOST_STRETCH_M = 60;

/** Laps whose lengths differ by more are not of one circuit, or one of them left the track. */
const MOST_LENGTH_SHARE = 0.03;

/** Where a lap begins among its samples is only an estimate. The search for a better one narrows in these steps. */
const SHIFT_STEPS_MS = [240, 120, 60, 30, 15];
const POINTS_PER_PROBE = 4;

export function isSameLength(aM: number, bM: number): boolean {
  return Math.abs(aM / bM - 1) <= MOST_LENGTH_SHARE;
}

export interface Alignment {
  /** Maps a distance on the base lap to the same place on the other lap. */
  otherM: (baseM: number) => number;
  /** The other lap's elapsed time at a distance on the base lap. */
  otherMs: (baseM: number) => number;
  /**
   * The timing lines at which the laps are pinned together, each with the number of the sector that
   * ends there and its distance on the base lap.
   */
  lines: { sector: number; baseM: number }[];
}

function sectorEndsMs({ lap: { sector1_ms, sector2_ms, lap_time_ms } }: Trace): number[] {
  const firstMs = sector1_ms ?? NaN;
  return [firstMs, firstMs + (sector2_ms ?? NaN)].map((ms) => (ms < lap_time_ms ? ms : NaN));
}

/**
 * Pins the laps together at the ends of `sectors`, taking the other lap to begin `shiftMs` into its
 * samples.
 */
function pinned(base: Trace, other: Trace, sectors: readonly number[], shiftMs: number): Alignment {
  const [baseEndsMs, otherEndsMs] = [base, other].map((trace) => [
    ...sectorEndsMs(trace),
    trace.lap.lap_time_ms,
  ]);
  const lines = sectors.map((sector) => ({
    sector,
    baseM: base.distanceMAt(baseEndsMs![sector - 1]!),
  }));
  const fromM = [0, ...lines.map(({ baseM }) => baseM)];
  const toM = [0, ...sectors.map((sector) => otherEndsMs![sector - 1]!)].map((ms) =>
    other.distanceMAt(ms + shiftMs),
  );
  const otherM = (baseM: number): number => interpolate(fromM, toM, baseM);
  return { lines, otherM, otherMs: (baseM) => other.timeMsAt(otherM(baseM)) - shiftMs };
}

/** The mean squared difference of the two laps' speeds. */
function mismatch(base: Trace, other: Trace, { otherM }: Alignment): number {
  let total = 0;
  let count = 0;
  for (let at = 0; at < base.points.length; at += POINTS_PER_PROBE) {
    const { distance_m, speed_kph } = base.points[at]!;
    const difference = other.kphAt(otherM(distance_m)) - (speed_kph ?? NaN);
    if (Number.isNaN(difference)) continue;
    total += difference ** 2;
    count++;
  }
  return total / count;
}

/**
 * Slides the laps until their speeds fit best. A start that is 0.1 s out would put every corner 8 m
 * out, which is 0.4 s in a hairpin.
 */
export function align(base: Trace, other: Trace): Alignment {
  const baseEndsMs = sectorEndsMs(base);
  const otherEndsMs = sectorEndsMs(other);
  const isSound = (sector: number): boolean =>
    Math.abs(
      (base.distanceMAt(baseEndsMs[sector - 1]!) * other.lengthM) / base.lengthM -
        other.distanceMAt(otherEndsMs[sector - 1]!),
    ) <= MOST_STRETCH_M;
  const sectors = [...[1, 2].filter(isSound), 3];
  const tried = (shiftMs: number): { shiftMs: number; alignment: Alignment; mismatch: number } => {
    const alignment = pinned(base, other, sectors, shiftMs);
    return { shiftMs, alignment, mismatch: mismatch(base, other, alignment) };
  };
  let best = tried(0);
  for (const stepMs of SHIFT_STEPS_MS)
    best =
      minBy(
        [best, tried(best.shiftMs - stepMs), tried(best.shiftMs + stepMs)],
        (one) => one.mismatch,
      ) ?? best;
  return best.alignment;
}
