// Settles, from the whole field's laps, which visits to the pit lane were stops and where stints begin.
import { memoize } from '../../common/collections.ts';
import { STATUS } from '../../racing/track-status.ts';
import { LONGEST_PIT_STOP_MS } from '../../schema/tables/fact-lap.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import { stopKinds, type PitVisit } from '../race/stop-kinds.ts';
import type { Drive, LapRow, Lookups } from './session.ts';

/** Nobody gives up a set as young as this for another of the same compound. */
const FRESH_LAPS = 3;

/** Null where the laps do not tell. On the same set, the tyres' age simply counts on. */
export function hasChangedTyres(lap: LapRow, later: LapRow): boolean | null {
  if (lap.tyre_key === UNKNOWN_KEY || later.tyre_key === UNKNOWN_KEY) return null;
  if (lap.tyre_key !== later.tyre_key) return true;
  if (lap.tyre_life_laps === null || later.tyre_life_laps === null) return null;
  const offLaps =
    later.tyre_life_laps - lap.tyre_life_laps - (later.lap_number_key - lap.lap_number_key);
  if (offLaps === 0) return false;
  // The feed can restart the count on a mere pass, so a change that would gain nothing proves nothing.
  return offLaps > 0 || lap.tyre_life_laps <= FRESH_LAPS ? null : true;
}

function flagOver(...laps: LapRow[]): PitVisit['flag'] {
  const statuses = laps.map(({ track_status_key }) => track_status_key);
  if (statuses.includes(STATUS.red)) return 'red';
  if (statuses.includes(STATUS.safetyCar)) return 'safety_car';
  return statuses.includes(STATUS.unknown) ? null : 'none';
}

function visitOf(inLap: LapRow, outLap: LapRow): PitVisit {
  const { pit_time_ms: pitTimeMs, is_stop, stop_kind } = inLap;
  // Without a time, the load's rules have judged the stay, but only if they had its out-lap.
  const isJudged = outLap.lap_number_key === inLap.lap_number_key + 1;
  const flag = flagOver(inLap, outLap);
  const wasShort = isJudged ? is_stop || stop_kind === 'safety_car' : flagOver(inLap) !== 'red';
  return {
    driverKey: inLap.driver_key,
    lapNumber: inLap.lap_number_key,
    pitTimeMs,
    isLongStay: pitTimeMs === null ? !wasShort : pitTimeMs > LONGEST_PIT_STOP_MS,
    hasChangedTyres: hasChangedTyres(inLap, outLap),
    flag,
  };
}

/** Some sources begin a stint at every pit exit, even if the car is on the same tyres. */
function joinStintsOnOneSet({ laps }: Drive): void {
  let joined = 0;
  const stints = laps.map(({ stint }) => stint);
  laps.forEach((lap, at) => {
    const before = laps[at - 1];
    const isSplit = before?.stop_kind && lap.stint !== null && lap.stint - 1 === stints[at - 1];
    const isChanged = isSplit && hasChangedTyres(before, lap);
    if (isSplit && !(isChanged ?? before.stop_kind !== 'safety_car')) joined++;
    if (joined === 0 || lap.stint === null) return;
    lap.stint -= joined;
    lap.is_stint_filled = true;
  });
}

/** Whether a stop may have been made on laps that are missing. Only stints that carry on rule that out. */
export function mayHideStops({ laps }: Drive): boolean {
  return laps.some((lap, at) => {
    const before = laps[at - 1];
    if (lap.lap_number_key === (before?.lap_number_key ?? 0) + 1) return false;
    const stintBefore = before ? before.stint : 1;
    return stintBefore === null || lap.stint !== stintBefore + Number(before?.is_stop ?? 0);
  });
}

export function writeStops(drives: readonly Drive[], lookups: Lookups): void {
  const visited = drives.flatMap((drive) =>
    drive.laps.flatMap((inLap, at) => {
      // A car that never came out again has retired, or has finished.
      const outLap = lookups.isPitIn(inLap) && drive.laps[at + 1];
      return outLap ? { inLap, visit: visitOf(inLap, outLap) } : [];
    }),
  );
  // A car whose lap is missing says nothing of what the field did on it.
  const running = memoize(
    (lapNumber: number) =>
      drives.filter(({ laps }) => laps.slice(0, -1).some((lap) => lap.lap_number_key === lapNumber))
        .length,
  );
  const kinds = stopKinds(
    visited.map(({ visit }) => visit),
    running,
  );
  visited.forEach(({ inLap }, at) => {
    inLap.stop_kind = kinds[at] ?? null;
    inLap.is_stop = inLap.stop_kind === 'stop';
  });
  for (const drive of drives) {
    joinStintsOnOneSet(drive);
    // So that a count of this driver's stops is unknown, and not 0.
    if (mayHideStops(drive)) for (const lap of drive.laps) lap.is_stop ||= null;
  }
}
