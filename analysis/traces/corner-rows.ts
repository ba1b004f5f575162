// How each lap took each corner.
import type { RowOf } from '../../schema/table.ts';
import { TRACE_STEP_M, type factCorner } from '../../schema/tables/trace-facts.ts';
import { align, isSameLength } from './align.ts';
import { apexKphOf, type Corner } from './find-corners.ts';
import type { Trace, TracedLap } from './trace.ts';

/** A lap that takes longer than this multiple of the quickest says nothing about the car. */
const AT_PACE = 1.1;
/** Braking may begin this far before a corner's stretch, which starts once speed has fallen. */
const BRAKING_LEAD_M = 50;

/**
 * The laps that corners are measured on, the quickest first. Deleted laps are left out, as they may
 * have cut a corner.
 */
export function lapsAtPace(laps: readonly TracedLap[]): TracedLap[] {
  const sound = laps
    .filter(
      (lap) =>
        lap.missing_reason === null && !lap.is_deleted && (lap.is_best || lap.is_clean !== false),
    )
    .sort(
      (a, b) =>
        a.lap_time_ms - b.lap_time_ms || a.driver_key - b.driver_key || a.trace_id - b.trace_id,
    );
  return sound.filter(({ lap_time_ms }) => lap_time_ms <= sound[0]!.lap_time_ms * AT_PACE);
}

/** The layout's corners, scaled to a lap's own distances. None if the lap is of another length. */
export function cornersOn({ lengthM }: Trace, corners: readonly Corner[]): Corner[] {
  return corners
    .filter(({ lap_length_m }) => isSameLength(lap_length_m, lengthM))
    .map((corner) => {
      const scaled = (atM: number): number => Math.round((atM * lengthM) / corner.lap_length_m);
      const { from_m, apex_m, to_m } = corner;
      return { ...corner, from_m: scaled(from_m), apex_m: scaled(apex_m), to_m: scaled(to_m) };
    });
}

/** How far before the apex the brake went on, if that was measured. */
function brakingM(trace: Trace, fromM: number, apexM: number): number | null {
  const points = trace.between(fromM - BRAKING_LEAD_M, apexM);
  const at = points.findIndex(
    ({ is_braking }, index) => is_braking && index > 0 && !points[index - 1]!.is_braking,
  );
  return points[at - 1]?.is_braking === false
    ? Math.round(apexM - points[at]!.distance_m + TRACE_STEP_M / 2)
    : null;
}

export function cornerRows(
  trace: Trace,
  quickest: Trace,
  corners: readonly Corner[],
): RowOf<typeof factCorner>[] {
  if (!isSameLength(trace.lengthM, quickest.lengthM)) return [];
  const { otherM, otherMs } = align(quickest, trace);
  const { lap } = trace;
  return cornersOn(quickest, corners).map((corner, at) => {
    const fromM = otherM(corner.from_m);
    const toM = otherM(corner.to_m);
    const timeMs = otherMs(corner.to_m) - otherMs(corner.from_m);
    const quickestMs = quickest.timeMsAt(corner.to_m) - quickest.timeMsAt(corner.from_m);
    return {
      session_key: lap.session_key,
      driver_key: lap.driver_key,
      team_key: lap.team_key,
      grand_prix_key: lap.grand_prix_key,
      schedule_key: lap.schedule_key,
      trace_id: lap.trace_id,
      corner: corner.corner,
      corner_class: corner.corner_class,
      apex_m: corners[at]!.apex_m,
      lap_number: lap.lap_number,
      is_best: lap.is_best,
      is_dry: lap.is_dry,
      entry_speed_kph: trace.nearest(fromM).speed_kph,
      apex_speed_kph: apexKphOf(trace, otherM, corner),
      exit_speed_kph: trace.nearest(toM).speed_kph,
      braking_m: brakingM(trace, fromM, otherM(corner.apex_m)),
      time_ms: Math.round(timeMs),
      time_lost_ms: Math.round(timeMs - quickestMs) || 0,
    };
  });
}
