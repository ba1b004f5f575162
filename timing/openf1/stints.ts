import { NO_TYRE, type LapTyre, type SessionLap } from '../laps/lap.ts';
import type { DraftLap } from './drafts.ts';
import type { Openf1Row } from './tables.ts';

/** This many changes of compound are needed to judge how quick a tyre stop can be. */
const ENOUGH_CHANGES = 5;
/** Stopping for tyres takes at least this much longer than driving through the pit lane. */
const STANDING_MS = 1500;

type Stint = Openf1Row<'stints'>;

/** Corrects a lap number in a stint as the laps' own numbers were corrected. */
function trueNumber(told: number, laps: readonly DraftLap[]): number {
  const lap = laps.find(({ row }) => (row?.lapNumber ?? 0) >= Math.max(told, 2));
  return told === 1 || !lap ? told : told + lap.number - (lap.row?.lapNumber ?? 0);
}

/**
 * The first lap on a stint's tyres, which is the out-lap. OpenF1 begins some stints on the in-lap.
 */
function firstLapOf(
  stint: Stint,
  previous: Stint | undefined,
  laps: readonly DraftLap[],
  isRace: boolean,
): number | null {
  if (!previous) return trueNumber(stint.firstLap ?? 1, laps);
  const afterPrevious = (previous.lastLap ?? NaN) + 1;
  const told = stint.firstLap ?? afterPrevious;
  if (Number.isNaN(told)) return null;
  const number = trueNumber(told, laps);
  const isOutLap = (which: number): boolean =>
    laps.some((lap) => lap.number === which && lap.isPitOut);
  const isSound = isOutLap(number) && !(isRace && isOutLap(number + 1));
  return told < afterPrevious && !isSound ? trueNumber(afterPrevious, laps) : number;
}

/**
 * The tyres of each of one car's laps. A stint lasts until the next begins, whatever end it states.
 */
export function tyresOf(
  laps: readonly DraftLap[],
  rows: readonly Stint[],
  isRace: boolean,
): LapTyre[] {
  const inOrder = rows.toSorted(
    (a, b) => (a.stint ?? a.firstLap ?? 0) - (b.stint ?? b.firstLap ?? 0),
  );
  const stints = inOrder.map((stint, index) => ({
    ...stint,
    from: firstLapOf(stint, inOrder[index - 1], laps, isRace) ?? Infinity,
  }));
  return laps.map(({ number }) => {
    const stint = stints.findLast(({ from }) => from <= number);
    if (!stint) return NO_TYRE;
    return {
      stint: stint.stint,
      compound: stint.compound,
      tyreLifeLaps:
        stint.startAgeLaps === null ? null : stint.startAgeLaps + number - stint.from + 1,
    };
  });
}

/**
 * OpenF1 gives new tyres to a car that only drove through the pit lane, for a penalty or behind the
 * safety car. If the pass was clearly quicker than any change of compound, the old set's age runs
 * on.
 */
export function keepAgeThroughPitLane(laps: readonly SessionLap[]): void {
  const pairs = laps.flatMap((lap, index) => {
    const before = laps[index - 1];
    const laneMs = (lap.pitOutMs ?? NaN) - (before?.pitInMs ?? NaN);
    return before?.carNumber === lap.carNumber ? { before, lap, laneMs } : [];
  });
  const changes = pairs.filter(
    ({ before, lap, laneMs }) => laneMs > 0 && lap.tyre.compound !== before.tyre.compound,
  );
  if (changes.length < ENOUGH_CHANGES) return;
  const longestPassMs = Math.min(...changes.map(({ laneMs }) => laneMs)) - STANDING_MS;
  const carried = new Set<SessionLap>();
  for (const { before, lap, laneMs } of pairs) {
    const isPass = laneMs > 0 && laneMs < longestPassMs;
    const staysOn = carried.has(before) && lap.tyre.stint === before.tyre.stint;
    if (!(isPass || staysOn) || before.tyre.tyreLifeLaps === null) continue;
    lap.tyre = { ...lap.tyre, tyreLifeLaps: before.tyre.tyreLifeLaps + 1 };
    carried.add(lap);
  }
}
