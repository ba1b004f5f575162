// A race that has been run, set up so that every car does what it did.
import { groupBy, isKnown } from '../../common/collections.ts';
import { mean, median, sum } from '../../common/statistics.ts';
import {
  FLAG,
  stopShare,
  tyreCostMs,
  type Drive,
  type Flag,
  type Race,
  type Scenario,
  type Stop,
  type Track,
  type Tyre,
} from './race.ts';
import {
  flagOf,
  flagsOf,
  isQueueing,
  isRaced,
  isRestart,
  lapOf,
  lastLapOf,
  onRoad,
  type SeenCar,
  type SeenLap,
  type SeenPenalty,
} from './seen.ts';

export interface RunStint {
  tyre: string | null;
  firstLap: number;
  startAgeLaps: number;
  /** The car's lap time in it, without fuel, tyres and traffic. Null if it had no clean lap. */
  baseMs: number | null;
}

export interface RunCar extends SeenCar {
  stints: RunStint[];
  /** Its place among those who took the flag and kept their result. Null for any other. */
  place: number | null;
  hasFinished: boolean;
}

export interface RunRace {
  track: Track;
  /** What a lap gains on the one before, from fuel and rubber. It is negative. */
  fuelMs: number;
  tyres: (Tyre & { cleanLaps: number })[];
  cars: RunCar[];
  penalties: SeenPenalty[];
}

/** The race from the end of lap 1, as the start is not simulated. `cars` are in the order of `race.cars`. */
export interface Replay {
  race: Race;
  scenario: Scenario;
  cars: RunCar[];
  /** By car and stop: what it cost beyond a usual stop, as for a slow wheel or a penalty. */
  delaysMs: number[][];
}

/** A lap that lost this much had a spin or the like in it, which no model could give. */
const MISHAP_MS = 2000;
/** What a fit to the whole race leaves in doubt. */
const ERRORS = { paceMs: 50, tyre: { offsetMs: 60, wearMs: 8 } };
/** Without its red flag, nobody would stop for as few laps as these. */
const FEWEST_LAPS_OF_STINT = 6;

const stintOn = ({ stints }: RunCar, lap: number): RunStint | undefined =>
  stints.findLast(({ firstLap }) => firstLap <= lap) ?? stints[0];

/** The model's lap times of a race, and what the real ones leave unexplained. */
class Fit {
  private readonly run: RunRace;
  private readonly fieldMs: number;
  /** By lap number: what the whole field lost, as to a yellow flag or a few drops of rain. */
  private readonly commonMs = new Map<number, number>();
  private readonly usualPitTimeMs: number | null;

  constructor(run: RunRace) {
    this.run = run;
    const { cars } = run;
    this.fieldMs =
      median(cars.flatMap(({ stints }) => stints.map(({ baseMs }) => baseMs)).filter(isKnown)) ?? 0;
    const raced = cars.flatMap((car) =>
      car.laps.flatMap((lap) => (isRaced(car, lap) ? { lap, ms: this.lostMs(car, lap) } : [])),
    );
    for (const [lapNumber, own] of groupBy(raced, ({ lap }) => lap.lapNumber))
      if (own.length > 2) this.commonMs.set(lapNumber, median(own.map(({ ms }) => ms)) ?? 0);
    this.usualPitTimeMs = median(
      cars.flatMap(({ laps }) => laps.map(({ pitTimeMs }) => pitTimeMs)).filter(isKnown),
    );
  }

  /** An unknown tyre is taken for the hardest, which lasts any stint. */
  tyreOf(stint?: RunStint): number {
    const at = this.run.tyres.findIndex(({ name }) => name === stint?.tyre);
    return at < 0 ? this.run.tyres.length - 1 : at;
  }

  baseMs(car: RunCar, lap: number): number {
    const ownMs =
      stintOn(car, lap)?.baseMs ?? mean(car.stints.map(({ baseMs }) => baseMs).filter(isKnown));
    return (ownMs ?? this.fieldMs) + this.run.fuelMs * lap + (this.commonMs.get(lap) ?? 0);
  }

  /** NaN for a lap without a time. */
  lostMs(car: RunCar, lap: SeenLap | undefined): number {
    if (!lap) return NaN;
    const stint = stintOn(car, lap.lapNumber);
    const ageLaps = (stint?.startAgeLaps ?? 0) + lap.lapNumber - (stint?.firstLap ?? 1) + 1;
    const tyreMs = tyreCostMs(this.run.tyres[this.tyreOf(stint)]!, ageLaps);
    return (lap.timeMs ?? NaN) - this.baseMs(car, lap.lapNumber) - tyreMs;
  }

  mishapMs(car: RunCar, lapNumber: number): number {
    const lap = lapOf(car, lapNumber);
    const isOfStop = car.stints.some(
      ({ firstLap }) => firstLap > 1 && [0, 1].includes(firstLap - lapNumber),
    );
    const isFlagged = flagOf(lap) || isRestart(car, lapNumber);
    const lostMs = isOfStop || isFlagged ? NaN : this.lostMs(car, lap);
    return lostMs > MISHAP_MS ? lostMs : 0;
  }

  /** The share of a usual stop's cost that the flags left, and what this one took beyond that. */
  stopAt(car: RunCar, lapNumber: number): { share: number; delayMs: number } {
    const inLap = lapOf(car, lapNumber);
    const outLap = lapOf(car, lapNumber + 1);
    const share = stopShare(flagOf(inLap), flagOf(outLap));
    const isGreen = !flagOf(inLap) && !flagOf(outLap) && lapNumber > 1;
    const delaysMs = [
      isGreen ? this.lostMs(car, inLap) + this.lostMs(car, outLap) - this.run.track.pitLossMs : NaN,
      share > 0 ? (inLap?.pitTimeMs ?? NaN) - (this.usualPitTimeMs ?? NaN) : NaN,
    ];
    return { share, delayMs: delaysMs.find(Number.isFinite) ?? 0 };
  }
}

/** A time penalty is served at the next stop, and is in that stop's time. Without one, it is added at the flag. */
function unservedMs({ penalties }: RunRace, driver: string, stopLaps: readonly number[]): number {
  const own = penalties.filter((penalty) => penalty.driver === driver);
  const open = own.filter(({ lapNumber }) =>
    stopLaps.every((lap) => lap <= (lapNumber ?? Infinity)),
  );
  return sum(open.map(({ ms }) => ms));
}

export function replayOf(run: RunRace, hasFlags = true): Replay {
  const laps = Math.max(...run.cars.map((car) => lastLapOf(car)?.lapNumber ?? 0));
  const fit = new Fit(run);
  const starters = run.cars.filter((car) => lastLapOf(car));
  const fallen = flagsOf(run.cars, laps);
  const placed = onRoad(
    starters.map((car) => ({ car, lap: lapOf(car, 1) })),
    isQueueing(fallen, 1),
  );
  const cars = placed.map(({ car }) => car);
  const delaysMs: number[][] = [];

  function driveOf(car: RunCar): Drive {
    const [first, ...later] = car.stints;
    const changes = later.map((stint, at) => ({
      stint,
      lap: stint.firstLap - 1,
      lengthLaps: (later[at + 1]?.firstLap ?? laps + 1) - stint.firstLap,
      ...fit.stopAt(car, stint.firstLap - 1),
    }));
    const made = changes.filter(
      ({ share, lengthLaps }) => hasFlags || share > 0 || lengthLaps >= FEWEST_LAPS_OF_STINT,
    );
    delaysMs.push(made.map(({ delayMs }) => delayMs));
    const stopLaps = changes.filter(({ share }) => share > 0).map(({ lap }) => lap);
    return {
      set: { tyre: fit.tyreOf(first), ageLaps: (first?.startAgeLaps ?? 0) + 1 },
      stops: made.map(({ stint, lap, share, delayMs }): Stop => ({
        lap,
        tyre: fit.tyreOf(stint),
        ageLaps: stint.startAgeLaps,
        lossMs: run.track.pitLossMs * (hasFlags ? share : 1) + delayMs,
      })),
      lastLap: car.hasFinished ? laps : (lastLapOf(car)?.lapNumber ?? 0),
      penaltyMs: unservedMs(run, car.driver, stopLaps),
    };
  }

  const race: Race = {
    ...run.track,
    fromLap: 1,
    laps,
    tyres: run.tyres,
    tyreErrors: ERRORS.tyre,
    cars: placed.map(({ car, gapMs }) => ({
      driver: car.driver,
      gapMs,
      baseMs: Array.from(
        { length: laps + 1 },
        (_, lap) => fit.baseMs(car, lap) + fit.mishapMs(car, lap),
      ),
      paceErrorMs: ERRORS.paceMs,
    })),
  };
  const flags = hasFlags ? fallen : new Array<Flag>(laps + 1).fill(FLAG.green);
  return { race, scenario: { flags, drives: cars.map(driveOf) }, cars, delaysMs };
}
