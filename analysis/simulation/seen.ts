// A race as the timing saw it.
import { isKnown } from '../../common/collections.ts';
import { STATUS } from '../../racing/track-status.ts';
import { FLAG, type Flag } from './race.ts';

export interface SeenLap {
  lapNumber: number;
  timeMs: number | null;
  /** To the leader, at the end of the lap. */
  gapMs: number | null;
  position: number | null;
  tyre: string | null;
  /** At the end of the lap. */
  ageLaps: number | null;
  /** F1's code of the gravest track status that the lap met. */
  status: number;
  isPitIn: boolean;
  pitTimeMs: number | null;
}

export interface SeenCar {
  driver: string;
  team: string;
  /** In order. Some may be missing. */
  laps: SeenLap[];
}

export interface SeenPenalty {
  driver: string;
  /** The leader's lap when it was announced. Null if it came after the flag. */
  lapNumber: number | null;
  ms: number;
}

const FLAG_OF_STATUS: Record<number, Flag> = {
  [STATUS.vsc]: FLAG.vsc,
  [STATUS.vscEnding]: FLAG.vsc,
  [STATUS.safetyCar]: FLAG.safetyCar,
  [STATUS.red]: FLAG.red,
};

export const flagOf = (lap?: SeenLap): Flag => FLAG_OF_STATUS[lap?.status ?? 0] ?? FLAG.green;

export const lapOf = ({ laps }: SeenCar, lapNumber: number): SeenLap | undefined =>
  laps[lapNumber - 1]?.lapNumber === lapNumber
    ? laps[lapNumber - 1]
    : laps.find((lap) => lap.lapNumber === lapNumber);

/** The lap on which a car retires is often listed, with neither a time nor a position. */
export const isCompleted = ({ timeMs, gapMs, position }: SeenLap): boolean =>
  [timeMs, gapMs, position].some(isKnown);

export const lastLapOf = ({ laps }: SeenCar): SeenLap | undefined => laps.findLast(isCompleted);

/** A car whose gap is unknown is taken to be this far behind the one ahead of it. */
const USUAL_INTERVAL_MS = 800;

/** On a red flag's lap and the next, the cars wait on either side of the line, so that their gaps tell nothing. */
export const isQueueing = (flags: readonly Flag[], lapNumber: number): boolean =>
  [flags[lapNumber], flags[lapNumber - 1]].includes(FLAG.red);

/** Cars in their order on the road after one lap of each, with a gap for every one. */
export function onRoad<Placed extends { lap: SeenLap | undefined }>(
  cars: readonly Placed[],
  isQueue = false,
): (Placed & { gapMs: number })[] {
  const hasGaps = cars.every(({ lap }) => isKnown(lap?.gapMs));
  const rankOf = ({ lap }: Placed): number => (hasGaps ? lap?.gapMs : lap?.position) ?? 1e9;
  let gapMs = -USUAL_INTERVAL_MS;
  return cars
    .toSorted((a, b) => rankOf(a) - rankOf(b) || (a.lap?.gapMs ?? 1e9) - (b.lap?.gapMs ?? 1e9))
    .map((car) => {
      const toldMs = isQueue ? null : car.lap?.gapMs;
      return { ...car, gapMs: (gapMs = Math.max(gapMs, toldMs ?? gapMs + USUAL_INTERVAL_MS)) };
    });
}

/** By lap number, the flag as the leader met it. A lapped car meets it on a lap of another number. */
export function flagsOf(cars: readonly SeenCar[], laps: number): Flag[] {
  return Array.from({ length: laps + 1 }, (_, lapNumber) => {
    const told = cars
      .map((car) => ({ lap: lapOf(car, lapNumber) }))
      .filter(({ lap }) => lap && isCompleted(lap) && lap.status !== STATUS.unknown);
    return flagOf(onRoad(told)[0]?.lap);
  });
}

/** A red flag's wait runs on into the next lap, and the one after starts from the grid. */
export const isRestart = (car: SeenCar, lapNumber: number): boolean =>
  [1, 2].some((ago) => flagOf(lapOf(car, lapNumber - ago)) === FLAG.red);

/** Whether a car raced all of a lap: under green, from the line to the line on the track. */
export function isRaced(
  car: SeenCar,
  lap: SeenLap | undefined,
): lap is SeenLap & { timeMs: number } {
  if (!lap || lap.timeMs === null || lap.lapNumber === 1 || isRestart(car, lap.lapNumber))
    return false;
  return !lap.isPitIn && !flagOf(lap) && !lapOf(car, lap.lapNumber - 1)?.isPitIn;
}
