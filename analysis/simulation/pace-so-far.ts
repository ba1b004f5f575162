// The pace of cars and tyres, from the laps so far and from what was believed before the start.
import { isKnown, unique } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { hardnessOf } from '../../racing/compounds.ts';
import { STATUS } from '../../racing/track-status.ts';
import { fitPace, type PaceModel, type RaceLap } from '../pace/pace-model.ts';
import { usualTyre, type Outlook } from './beliefs.ts';
import { FLAG, tyreCostMs, type Tyre } from './race.ts';
import { flagOf, isRaced, lapOf, type SeenCar, type SeenLap } from './seen.ts';

const NAMED_TYRES = ['SOFT', 'MEDIUM', 'HARD'];
/** A lap this much slower than the car's usual one was no lap at pace. */
const SLOW_SHARE = 1.07;
const USUAL = { lapMs: 90_000, trafficMs: 550, noiseMs: 300, fuelShare: -0.00062 };
/** How far the truth is expected to lie from the beliefs. */
const WIDTHS = {
  team: { deviation: 150 },
  driver: { deviation: 80 },
  compound: { deviation: 250 },
};
/** The doubt in a car's pace: what is left however long it has run, and what its laps take away. */
const PACE_ERROR_MS = { least: 110, unseen: 350 };
/** Drivers nurse tyres that have to last, so only this share of the wear so far goes on. */
const WEAR_SHARE = 0.8;
/** A tyre that wears less than is usual is trusted for longer, up to this many times. */
const MOST_STRETCH = 1.6;

/** A lap with the number of its stint, and the age of its tyres whether the source gives it or not. */
type SetLap = SeenLap & { stint: number; age: number };

export function withSets(car: SeenCar): SetLap[] {
  let stint = 0;
  let age = 0;
  let tyre: string | null = null;
  return car.laps.map((lap, at) => {
    const before = car.laps[at - 1];
    const counted = age + lap.lapNumber - (before?.lapNumber ?? 0);
    const isOtherTyre = tyre !== null && lap.tyre !== null && lap.tyre !== tyre;
    const isChanged = isOtherTyre || (before?.isPitIn === true && lap.ageLaps !== counted);
    if (isChanged) stint++;
    age = lap.ageLaps ?? (isChanged ? 1 : counted);
    tyre = lap.tyre ?? (isChanged ? null : tyre);
    return { ...lap, tyre, stint, age };
  });
}

/** The race's tyres from the softest, as they are believed to be. Any that has gone further than that can do so again. */
function believedTyres(cars: readonly SeenCar[], { grandPrixLaps }: Outlook): Tyre[] {
  const laps = cars.flatMap(withSets);
  const seen = unique(laps.map(({ tyre }) => tyre).filter(isKnown));
  const names = seen.every((name) => NAMED_TYRES.includes(name)) ? NAMED_TYRES : seen;
  return names
    .toSorted((a, b) => hardnessOf(a) - hardnessOf(b))
    .map((name) => {
      const usual = usualTyre(name, grandPrixLaps);
      const ages = laps.filter(({ tyre }) => tyre === name).map(({ age }) => age);
      return { ...usual, oldestLaps: Math.max(usual.oldestLaps, ...ages) };
    });
}

function cleanLaps(car: SeenCar, cars: readonly SeenCar[]): RaceLap[] {
  const raced = withSets(car).filter(
    (lap) =>
      lap.tyre !== null &&
      isRaced(car, lap) &&
      lap.status !== STATUS.yellow &&
      flagOf(lapOf(car, lap.lapNumber - 1)) < FLAG.safetyCar,
  );
  const usualMs = median(raced.map(({ timeMs }) => Number(timeMs))) ?? 0;
  function intervalMs(lapNumber: number): number | null {
    const ownMs = lapOf(car, lapNumber)?.gapMs ?? null;
    if (ownMs === null) return null;
    const behindMs = cars.map((other) => ownMs - (lapOf(other, lapNumber)?.gapMs ?? Infinity));
    return Math.min(usualMs, ...behindMs.filter((ms) => ms > 0));
  }
  return raced
    .filter(({ timeMs }) => Number(timeMs) <= usualMs * SLOW_SHARE)
    .map(({ lapNumber, stint, tyre, age, timeMs }) => ({
      driver: car.driver,
      team: car.team === 'Unknown' ? null : cars.findIndex(({ team }) => team === car.team),
      lapNumber,
      stint,
      compound: String(tyre),
      tyreAgeLaps: age,
      onRoadMs: intervalMs(lapNumber - 1),
      timeMs: Number(timeMs),
    }));
}

/** The pace model, fitted to how the laps differ from the beliefs, so that it falls back on those. */
export class Pace {
  readonly tyres: Tyre[];
  private readonly model: PaceModel | undefined;
  readonly lapMs: number;
  private readonly outlook: Outlook;
  private readonly laps: RaceLap[];
  private readonly fieldMs: number;

  constructor(cars: readonly SeenCar[], outlook: Outlook) {
    const believed = believedTyres(cars, outlook);
    const medium = usualTyre('MEDIUM', 0);
    this.outlook = outlook;
    this.laps = cars.flatMap((car) => cleanLaps(car, cars));
    this.lapMs = median(this.laps.map(({ timeMs }) => timeMs)) ?? USUAL.lapMs;
    const differences = this.laps.map((lap) => {
      const { offsetMs, wearMs } = believed.find(({ name }) => name === lap.compound)!;
      const tyreMs = offsetMs + (wearMs - medium.wearMs) * lap.tyreAgeLaps;
      return { ...lap, timeMs: lap.timeMs - tyreMs - this.believedMs(lap.driver) };
    });
    const model = (this.model = differences.length > 0 ? fitPace(differences, WIDTHS) : undefined);
    const fitted = [...(model?.tyres.values() ?? [])];
    // A tyre that nobody has run differs from its belief as the others do.
    const typical = {
      offsetMs: median(fitted.map(({ offsetMs }) => offsetMs)) ?? 0,
      wearMs: median(fitted.map(({ wearMs }) => wearMs)) ?? medium.wearMs,
    };
    this.tyres = believed.map((tyre) => {
      const { offsetMs, wearMs } = model?.tyres.get(tyre.name) ?? typical;
      const seenWearMs = Math.max(0, tyre.wearMs + wearMs - medium.wearMs);
      const stretch = Math.max(1, Math.min(MOST_STRETCH, Math.sqrt(tyre.wearMs / seenWearMs)));
      return {
        name: tyre.name,
        offsetMs: tyre.offsetMs + offsetMs,
        wearMs: seenWearMs * WEAR_SHARE,
        oldestLaps: tyre.oldestLaps * stretch,
      };
    });
    this.fieldMs =
      median(cars.map(({ driver }) => model?.baseMs(driver)).filter(isKnown)) ?? this.lapMs;
  }

  get trafficMs(): number {
    return Math.max(0, this.model?.trafficMs ?? USUAL.trafficMs);
  }

  get noiseMs(): number {
    return Math.max(USUAL.noiseMs, this.model?.noiseMs ?? 0);
  }

  /** An unknown tyre is taken for the hardest. */
  tyreOf(name: string | null): number {
    const at = this.tyres.findIndex((tyre) => tyre.name === name);
    return at < 0 ? this.tyres.length - 1 : at;
  }

  /** By lap number. */
  baseMs(driver: string): number[] {
    const ownMs = (this.model?.baseMs(driver) ?? this.fieldMs) + this.believedMs(driver);
    const fuelMs = this.model?.fuelMs ?? USUAL.fuelShare * this.lapMs;
    return Array.from({ length: this.outlook.laps + 1 }, (_, lap) => ownMs + fuelMs * lap);
  }

  errorMs(driver: string): number {
    const seen = this.laps.filter((lap) => lap.driver === driver).length;
    return Math.hypot(PACE_ERROR_MS.least, PACE_ERROR_MS.unseen / Math.sqrt(1 + seen / 2));
  }

  /** What a lap at racing speed took beyond the model's. NaN for any other. */
  lostMs(driver: string, lap: SetLap | undefined): number {
    if (!lap || flagOf(lap) || lap.lapNumber === 1 || !this.model) return NaN;
    const tyreMs = tyreCostMs(this.tyres[this.tyreOf(lap.tyre)]!, lap.age);
    return (lap.timeMs ?? NaN) - this.baseMs(driver)[lap.lapNumber]! - tyreMs;
  }

  private believedMs(driver: string): number {
    return (this.outlook.paceGaps[driver] ?? 0) * this.lapMs;
  }
}
