import { SHORTEST_LAP_MS } from '../laps/lap.ts';
import { isEmpty, lapAt, type DraftLap } from './drafts.ts';
import type { Openf1Row } from './tables.ts';

/**
 * The out-lap of a stop. The stop's lap number is the in-lap's in a race and the out-lap's
 * elsewhere, so its date decides unless that number leads to an out-lap.
 */
function outLapOf(
  stop: Openf1Row<'pit'>,
  laps: readonly DraftLap[],
  isRace: boolean,
): DraftLap | undefined {
  const numbered = laps.find(({ number }) => number === (stop.lapNumber ?? NaN) + Number(isRace));
  if (stop.atMs === null || numbered?.isPitOut) return numbered;
  return lapAt(laps, stop.atMs) ?? numbered;
}

/**
 * Marks one car's in-laps and out-laps. Where OpenF1 has no duration for a stop, entry and exit get
 * the same moment, so that no pit time is derived from them.
 */
export function setPitLaps(
  laps: readonly DraftLap[],
  stops: readonly Openf1Row<'pit'>[],
  isRace: boolean,
): void {
  const stopBefore = new Map(stops.map((stop) => [outLapOf(stop, laps, isRace), stop]));
  laps.forEach((lap, index) => {
    const stop = stopBefore.get(lap);
    // The way to the grid begins in the pits too, but is no part of lap 1.
    if ((!stop && !lap.isPitOut) || (isRace && lap.number === 1)) return;
    lap.isPitOut = true;
    // If there is no date at all, 0 still marks the lap as an out-lap.
    lap.pitOutMs = stop?.atMs ?? lap.startMs ?? 0;
    const before = laps[index - 1];
    if (!before) return;
    before.pitInMs = lap.pitOutMs - (stop?.laneMs ?? stop?.formerLaneMs ?? 0);
    before.stationaryMs = stop?.stationaryMs;
  });
  // A car that stays in the pits has no stop and no out-lap. Only the mini-sectors of its last lap
  // show that it went in.
  const last = laps.findLast((lap) => !isEmpty(lap));
  if (!last?.row?.endsInPitLane) return;
  // A row that stays open until long after the line takes on the next lap's mini-sectors.
  const overrunMs =
    (last.nextRow?.startMs ?? NaN) - (last.row.startMs ?? NaN) - (last.timeMs ?? NaN);
  if (!(overrunMs > SHORTEST_LAP_MS)) last.pitInMs ??= last.endMs ?? 0;
}
