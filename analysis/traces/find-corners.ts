// A layout's corners, as the dips in the speed of its quickest dry laps. docs/telemetry.md has the method.
import { isKnown } from '../../common/collections.ts';
import { mean, median, sum } from '../../common/statistics.ts';
import { circuitClassOf, CORNER_CLASS_NAMES, cornerClassOf } from '../../racing/corners.ts';
import type { RowOf } from '../../schema/table.ts';
import type { CircuitProfile } from '../../schema/tables/shared-dimensions.ts';
import { TRACE_STEP_M, type layoutCorner } from '../../schema/tables/trace-facts.ts';
import { align, type Alignment } from './align.ts';
import type { Trace } from './trace.ts';

export type Corner = Omit<RowOf<typeof layoutCorner>, 'layout'>;

/** A smaller dip is a bump, a gust or a change of gear. */
const LEAST_DIP_KPH = 6;
/** Above this a car loses speed only because its battery is empty. */
const HIGHEST_APEX_KPH = 295;
/** A corner's stretch of track begins where the speed has fallen this far from its peak. */
const ENTRY_KPH = 4;
/**
 * The stretch ends where the car has regained `kph` or, if that is less, `share` of all the speed
 * that it gains before the next corner.
 */
const EXIT = { kph: 90, share: 0.85 };
const MOST_REACH_M = 250;
/** How far from the layout's apex a lap's own may lie. */
const APEX_REACH_M = 40;

/** A lap's lowest speed near a corner's apex. `otherM` maps the corner's distances to the lap's. */
export function apexKphOf(
  trace: Trace,
  otherM: Alignment['otherM'],
  corner: Pick<Corner, 'from_m' | 'apex_m' | 'to_m'>,
): number | null {
  return trace.extremeKph(
    'lowest',
    otherM(Math.max(corner.from_m, corner.apex_m - APEX_REACH_M)),
    otherM(Math.min(corner.to_m, corner.apex_m + APEX_REACH_M)),
  );
}

type Aligned = Alignment & { trace: Trace };

/**
 * The laps' mean speed at each point of the base lap. Speed is taken as distance over time, which
 * is known even across a hole.
 */
function meanSpeedsKph(base: Trace, aligned: readonly Aligned[]): number[] {
  return base.points.map(({ distance_m }) => {
    const speedsKph = aligned.map(({ trace, otherM }) => {
      const atM = otherM(distance_m);
      return (
        (7200 * TRACE_STEP_M) /
        (trace.timeMsAt(atM + TRACE_STEP_M) - trace.timeMsAt(atM - TRACE_STEP_M))
      );
    });
    return mean(speedsKph) ?? 0;
  });
}

interface Dip {
  peakBefore: number;
  apex: number;
  peakAfter: number;
}

/** The dips in speed, as indexes into `speedsKph`. */
function dipsIn(speedsKph: readonly number[]): Dip[] {
  const dips: Dip[] = [];
  let peak = 0;
  let low = 0;
  let isFalling = false;
  speedsKph.forEach((kph, at) => {
    if (isFalling) {
      if (kph < speedsKph[low]!) low = at;
      if (kph < speedsKph[low]! + LEAST_DIP_KPH) return;
      dips.push({ peakBefore: peak, apex: low, peakAfter: at });
      peak = at;
      isFalling = false;
    } else if (kph > speedsKph[peak]!) {
      peak = at;
      if (dips.length > 0) dips.at(-1)!.peakAfter = at;
    } else if (kph <= speedsKph[peak]! - LEAST_DIP_KPH) {
      low = at;
      isFalling = true;
    }
  });
  return dips.filter(({ apex }) => speedsKph[apex]! < HIGHEST_APEX_KPH);
}

/** `traces` are dry laps of one session, the quickest first. */
export function findCorners(traces: readonly [Trace, ...Trace[]]): Corner[] {
  const [base] = traces;
  const aligned = traces.map((trace) => ({ trace, ...align(base, trace) }));
  const speedsKph = meanSpeedsKph(base, aligned);
  const atM = (index: number): number => base.points[index]!.distance_m;
  function reach(apex: number, step: 1 | -1, kph: number): number {
    let at = apex;
    while (speedsKph[at]! < kph && Math.abs(atM(at) - atM(apex)) < MOST_REACH_M) at += step;
    return atM(at);
  }
  return dipsIn(speedsKph).map(({ peakBefore, apex, peakAfter }, before) => {
    const apexM = atM(apex);
    const lowKph = speedsKph[apex]!;
    const gainKph = Math.min(EXIT.kph, EXIT.share * (speedsKph[peakAfter]! - lowKph));
    const fromM = reach(apex, -1, speedsKph[peakBefore]! - ENTRY_KPH);
    const toM = reach(apex, 1, lowKph + gainKph);
    const stretch = { from_m: fromM, apex_m: apexM, to_m: toM };
    const apexesKph = aligned.map(({ trace, otherM }) => apexKphOf(trace, otherM, stretch));
    const apexKph = Math.round(median(apexesKph.filter(isKnown)) ?? lowKph);
    const timeMs = base.timeMsAt(toM) - base.timeMsAt(fromM);
    return {
      corner: before + 1,
      corner_class: cornerClassOf(apexKph),
      apex_m: apexM,
      from_m: fromM,
      to_m: toM,
      apex_speed_kph: apexKph,
      time_pct: Math.round((1000 * timeMs) / base.lap.lap_time_ms) / 10,
      lap_length_m: base.lengthM,
    };
  });
}

/**
 * A circuit's class, and the shares of its lap time by class of corner. All are null without
 * corners.
 */
export function profileOf(corners: readonly Corner[]): CircuitProfile {
  const tenths = (pct: number): number | null =>
    corners.length > 0 ? Math.round(pct * 10) / 10 : null;
  const [low = 0, mediumLow = 0, mediumHigh = 0, high = 0] = CORNER_CLASS_NAMES.map((name) =>
    sum(
      corners.filter(({ corner_class }) => corner_class === name).map(({ time_pct }) => time_pct),
    ),
  );
  return {
    circuit_class: corners.length > 0 ? circuitClassOf(low + mediumLow) : null,
    straight_pct: tenths(100 - low - mediumLow - mediumHigh - high),
    low_corner_pct: tenths(low),
    medium_low_corner_pct: tenths(mediumLow),
    medium_high_corner_pct: tenths(mediumHigh),
    high_corner_pct: tenths(high),
  };
}
