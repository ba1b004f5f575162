// A race as it stood at the end of a lap: who is where, and on what. Nothing later may enter.
import { median, sum } from '../../common/statistics.ts';
import type { Outlook } from './beliefs.ts';
import { Pace, withSets } from './pace-so-far.ts';
import { passMsOf } from './passing.ts';
import { FLAG, type Flag, type Race, type TyreSet } from './race.ts';
import {
  flagOf,
  flagsOf,
  isQueueing,
  lastLapOf,
  onRoad,
  type SeenCar,
  type SeenPenalty,
} from './seen.ts';

export interface Runner {
  driver: string;
  set: TyreSet;
  /** The laps that this set has done in the race. */
  racedLaps: number;
  /** The tyre of each set that it has raced on, this one included. */
  tyresUsed: number[];
  /** Whether it has just come into the pits. */
  isStopping: boolean;
  /** Time penalties that it has yet to serve. */
  penaltyMs: number;
}

/** `runners` are in the order of `race.cars`, and `flags` end with this lap. */
export interface SoFar {
  race: Race;
  runners: Runner[];
  flags: Flag[];
}

const TYRE_ERRORS = { offsetMs: 150, wearMs: 15 };
/** The belief about a stop's cost counts as this many stops. */
const PRIOR_STOPS = 2;

function pitLossMsOf(cars: readonly SeenCar[], pace: Pace, believedMs: number): number {
  const lossesMs = cars.flatMap((car) =>
    withSets(car).flatMap((lap, at, laps) => {
      const next = laps[at + 1];
      const isStop = lap.isPitIn && next?.lapNumber === lap.lapNumber + 1 && next.stint > lap.stint;
      const lossMs = isStop ? pace.lostMs(car.driver, lap) + pace.lostMs(car.driver, next) : NaN;
      return lossMs > 0 ? lossMs : [];
    }),
  );
  const seenMs = (median(lossesMs) ?? 0) * lossesMs.length;
  return (seenMs + believedMs * PRIOR_STOPS) / (lossesMs.length + PRIOR_STOPS);
}

/**
 * A car without this lap is out, unless it was seen after the leader had finished it. While laps are
 * still coming in, it may merely be on its way.
 */
function isRunning(car: SeenCar, lapNumber: number, lapMs: number, isLive: boolean): boolean {
  const last = lastLapOf(car);
  if (!last || last !== car.laps.at(-1)) return false;
  const overdueMs = (lapNumber - last.lapNumber) * lapMs - (last.gapMs ?? 0);
  return last.lapNumber === lapNumber || overdueMs < (isLive ? 1.5 : 0.2) * lapMs;
}

export interface Seen {
  cars: SeenCar[];
  penalties: SeenPenalty[];
  /** Whether more laps may yet come. */
  isLive: boolean;
}

export function soFar(seen: Seen, outlook: Outlook, lapNumber: number): SoFar {
  const cars = seen.cars.map((car) => ({
    ...car,
    laps: car.laps.filter((lap) => lap.lapNumber <= lapNumber),
  }));
  const pace = new Pace(cars, outlook);
  const running = cars
    .filter((car) => isRunning(car, lapNumber, pace.lapMs, seen.isLive))
    .map((car) => ({ car, laps: withSets(car) }))
    .map(({ car, laps }) => ({ car, laps, lap: laps.at(-1)! }));
  const pitLossMs = pitLossMsOf(cars, pace, outlook.pitLossMs);
  const flags = flagsOf(cars, lapNumber);
  const placed = onRoad(running, isQueueing(flags, lapNumber));

  const runners = placed.map(({ car: { driver }, laps, lap }): Runner => {
    const stopLaps = laps.filter((one) => one.isPitIn && flagOf(one) !== FLAG.red && one !== lap);
    const open = seen.penalties.filter(
      ({ driver: whose, lapNumber: told }) =>
        whose === driver &&
        told !== null &&
        told <= lapNumber &&
        stopLaps.every((stop) => stop.lapNumber <= told),
    );
    return {
      driver,
      set: { tyre: pace.tyreOf(lap.tyre), ageLaps: lap.age + lapNumber - lap.lapNumber },
      racedLaps: lapNumber - (laps.findLast(({ stint }) => stint < lap.stint)?.lapNumber ?? 0),
      tyresUsed: laps
        .filter((one, at) => one.stint !== laps[at + 1]?.stint)
        .map(({ tyre }) => pace.tyreOf(tyre)),
      isStopping: lap.isPitIn && lapNumber < outlook.laps,
      penaltyMs: sum(open.map(({ ms }) => ms)),
    };
  });
  const race: Race = {
    fromLap: lapNumber,
    laps: outlook.laps,
    pitLossMs,
    passMs: passMsOf(cars, outlook.ease),
    trafficMs: pace.trafficMs,
    noiseMs: pace.noiseMs,
    tyres: pace.tyres,
    tyreErrors: TYRE_ERRORS,
    cars: placed.map(({ car: { driver }, lap, gapMs }, at) => {
      // A car in the pit lane has paid a part of its stop, which the simulator charges whole.
      const paidMs = runners[at]!.isStopping
        ? Math.min(pitLossMs, Math.max(0, pace.lostMs(driver, lap) || 0))
        : 0;
      return {
        driver,
        gapMs: gapMs - paidMs,
        baseMs: pace.baseMs(driver),
        paceErrorMs: pace.errorMs(driver),
      };
    }),
  };
  return { race, runners, flags };
}
