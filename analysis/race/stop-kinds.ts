// Tells pit stops from the other ways through the pit lane. Timed laps and the official list of
// stops both go through this, each with the evidence that it has.
import { groupBy, isKnown, memoize, unique } from '../../common/collections.ts';
import { least, median } from '../../common/statistics.ts';
import type { StopKind } from '../../schema/tables/stop-kind.ts';

export interface PitVisit {
  driverKey: number;
  /** The lap that ended in the pit lane. */
  lapNumber: number;
  pitTimeMs: number | null;
  /** Whether the car stayed longer than any stop takes. */
  isLongStay: boolean;
  /** Null where the tyres are unknown, as in the official list. */
  hasChangedTyres: boolean | null;
  /** The gravest flag of the in-lap and the out-lap. Null where the track status is unknown. */
  flag: 'red' | 'safety_car' | 'none' | null;
}

/** How many cars were still in the race on a lap. */
export type CarsRunning = (lapNumber: number) => number;

/** Braking, standing and pulling away cost at least this much more than driving through. */
const STANDING_MS = 3000;
/** Not quite all of the field follows the safety car in: a car may just have retired. */
const FIELD_SHARE = 0.85;
/** A third of the field doing the same thing at once is no coincidence. */
const MANY_SHARE = 1 / 3;

/** The cars with a visit on this lap or the ones either side, as lapped cars are on another lap number. */
function carsAround(visits: readonly PitVisit[], lapNumber: number): number {
  const near = visits.filter((visit) => Math.abs(visit.lapNumber - lapNumber) <= 1);
  return unique(near.map(({ driverKey }) => driverKey)).length;
}

const medianTimeMs = (visits: readonly PitVisit[]): number | null =>
  median(visits.map(({ pitTimeMs }) => pitTimeMs).filter(isKnown));

/** The waits under a red flag, and the passes of cars that are sent round to unlap themselves during one. */
function underRedFlag(visits: readonly PitVisit[], running: CarsRunning): Set<PitVisit> {
  const stays = visits.filter(({ isLongStay }) => isLongStay);
  const waits = stays.filter(
    ({ flag, lapNumber }) =>
      flag === 'red' ||
      carsAround(stays, lapNumber) >= Math.max(2, running(lapNumber) * MANY_SHARE),
  );
  // Once the whole field has left, as for slicks at Hungary's restart of 2021, a visit is a stop again.
  const isDuringWait = ({ driverKey, lapNumber }: PitVisit): boolean =>
    waits.some((wait) => wait.driverKey === driverKey && wait.lapNumber === lapNumber - 1) &&
    waits.some((wait) => wait.lapNumber === lapNumber);
  return new Set([...waits, ...visits.filter(isDuringWait)]);
}

/** The time that a real stop takes in this race: one for tyres or, failing that, one made under green or apart from the field. */
function usualStopMs(visits: readonly PitVisit[], running: CarsRunning): number | null {
  const apart = [...groupBy(visits, ({ lapNumber }) => lapNumber)]
    .filter(([lapNumber, { length }]) => length < running(lapNumber) / 2)
    .flatMap(([, ofLap]) => ofLap);
  return (
    medianTimeMs(visits.filter(({ hasChangedTyres }) => hasChangedTyres)) ??
    medianTimeMs(visits.filter(({ flag }) => flag === 'none')) ??
    medianTimeMs(apart)
  );
}

/** The visits in which a car only followed the safety car through the pit lane. */
function behindSafetyCar(visits: readonly PitVisit[], running: CarsRunning): Set<PitVisit> {
  const usualMs = usualStopMs(visits, running);
  const possible = visits.filter(
    ({ hasChangedTyres, flag }) => !hasChangedTyres && flag !== 'none',
  );
  const plain = possible.filter(({ pitTimeMs, hasChangedTyres, flag }) =>
    pitTimeMs === null || usualMs === null
      ? hasChangedTyres === false && flag !== null
      : pitTimeMs < usualMs - STANDING_MS,
  );
  const isLedThrough = memoize(
    (lapNumber: number) =>
      running(lapNumber) > 0 &&
      carsAround(visits, lapNumber) >= running(lapNumber) * FIELD_SHARE &&
      carsAround(plain, lapNumber) >= Math.max(1, running(lapNumber) * MANY_SHARE),
  );

  const near = possible.filter(({ lapNumber }) =>
    [-1, 0, 1].some((offset) => isLedThrough(lapNumber + offset)),
  );
  const shortestStopMs = (least(near.map(({ pitTimeMs }) => pitTimeMs)) ?? 0) + STANDING_MS;

  /** Without tyres to go by. A queue can be slower than a stop, so a car is measured against its lap too. */
  function isPassByTime({ lapNumber, pitTimeMs }: PitVisit): boolean {
    if ((pitTimeMs ?? Infinity) < shortestStopMs) return true;
    const ofLap = visits.filter((other) => other.lapNumber === lapNumber);
    if (!isLedThrough(lapNumber) || ofLap.length < running(lapNumber) * FIELD_SHARE) return false;
    const queueMs = medianTimeMs(ofLap) ?? Infinity;
    const isCrawling = queueMs >= shortestStopMs;
    return isCrawling || (pitTimeMs ?? 0) < queueMs + STANDING_MS;
  }
  return new Set(near.filter((visit) => visit.hasChangedTyres === false || isPassByTime(visit)));
}

/** The kind of each visit of one race. A drive-through penalty is a stop, as in the official list. */
export function stopKinds(visits: readonly PitVisit[], running: CarsRunning): StopKind[] {
  const red = underRedFlag(visits, running);
  const short = visits.filter((visit) => !visit.isLongStay && !red.has(visit));
  const passes = behindSafetyCar(short, running);
  return visits.map((visit) => {
    if (red.has(visit)) return 'red_flag';
    if (visit.isLongStay) return 'garage';
    return passes.has(visit) ? 'safety_car' : 'stop';
  });
}
