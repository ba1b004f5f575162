// Runs a race lap by lap. This is the inner loop of every simulation, so it allocates nothing, and
// keeps the cars' state in typed arrays by car. docs/simulation.md has the method.
import { Random } from '../../common/random.ts';
import { FLAG, tyreCostMs, type Race, type Scenario, type Tyre } from './race.ts';

/** A car that cannot pass follows at this gap. */
const FOLLOWING_MS = 500;
/** What a pass costs each of the two cars. */
const DUEL_MS = 200;
/** Beyond this gap a car is in free air. */
const WAKE_MS = 3000;
/** The gap between cars in the queue behind a safety car. */
const QUEUE_MS = 600;
/** What a car can make up on that queue in a lap. */
const CATCH_UP_MS = 45_000;
/** A lap under a flag against one at racing speed. It changes no order, only the clock. */
const SLOW_SHARE = 1.4;

/** Drawing a lap's noise would take longer than the rest of the lap, so it is read from a random place in this table. */
const NOISE = (() => {
  const random = new Random(1950);
  const half = Array.from({ length: 4096 }, () => random.noise(1));
  return Float64Array.from([...half, ...half.map((value) => -value)]);
})();

export class Simulator {
  /** The cars from first to last. After a run, it is the result, with retired cars at the back. */
  readonly order: Int32Array;
  /** By car: the time since the leader ended the lap that the race starts from. */
  readonly timeMs: Float64Array;
  /** How many cars are still in the race. They come first in `order`. */
  running = 0;

  /** When the safety car ended its last lap. */
  private safetyCarMs = 0;
  private readonly race: Race;
  private readonly cars: number;
  /** By lap, and then by car. */
  private readonly baseMs: Float64Array;
  /** The tyres as they are in this run, within their errors. */
  private readonly tyres: Tyre[];
  private readonly paceMs: Float64Array;
  private readonly freeLapMs: Float64Array;
  private readonly tyre: Int32Array;
  private readonly ageLaps: Int32Array;
  private readonly stopsMade: Int32Array;
  /** The lap at whose end a car next stops or retires. */
  private readonly nextEventLap: Int32Array;

  constructor(race: Race) {
    const cars = race.cars.length;
    this.race = race;
    this.cars = cars;
    this.baseMs = Float64Array.from(
      { length: (race.laps + 1) * cars },
      (_, at) => race.cars[at % cars]!.baseMs[Math.floor(at / cars)] ?? 0,
    );
    this.tyres = race.tyres.map((tyre) => ({ ...tyre }));
    this.order = new Int32Array(cars);
    this.timeMs = new Float64Array(cars);
    this.paceMs = new Float64Array(cars);
    this.freeLapMs = new Float64Array(cars);
    this.tyre = new Int32Array(cars);
    this.ageLaps = new Int32Array(cars);
    this.stopsMade = new Int32Array(cars);
    this.nextEventLap = new Int32Array(cars);
  }

  /**
   * Takes as many numbers from `random` whatever the scenario, so that two plans can meet the same
   * luck. `watch` is called at the end of each lap, and again once that lap's stops are made.
   */
  run(
    scenario: Scenario,
    random: Random,
    watch?: (lap: number, isAfterStops: boolean) => void,
  ): void {
    const { flags, drives } = scenario;
    this.lineUp(scenario, random);
    for (let lap = this.race.fromLap + 1; lap <= this.race.laps; lap++) {
      this.makeStops(scenario, lap - 1);
      watch?.(lap - 1, true);
      const noiseAt = Math.floor(random.next() * (NOISE.length - this.cars));
      if (flags[lap]) this.crawl(scenario, lap);
      else this.drive(lap, noiseAt);
      watch?.(lap, false);
    }
    for (let car = 0; car < this.cars; car++) this.timeMs[car]! += drives[car]!.penaltyMs;
    this.sortByTime();
  }

  private lineUp(scenario: Scenario, random: Random): void {
    const { cars, tyres, tyreErrors } = this.race;
    for (let car = 0; car < this.cars; car++) {
      const { set } = scenario.drives[car]!;
      this.order[car] = car;
      this.timeMs[car] = cars[car]!.gapMs;
      this.paceMs[car] = random.noise(cars[car]!.paceErrorMs);
      this.tyre[car] = set.tyre;
      this.ageLaps[car] = set.ageLaps;
      this.stopsMade[car] = 0;
      this.planNextEvent(scenario, car);
    }
    this.running = this.cars;
    this.safetyCarMs = 0;
    for (let at = 0; at < tyres.length; at++) {
      const tyre = this.tyres[at]!;
      const moreWearMs = random.noise(tyreErrors.wearMs);
      tyre.wearMs = tyres[at]!.wearMs + moreWearMs;
      // A tyre is best known halfway through its life, so the line of its wear turns about there.
      tyre.offsetMs =
        tyres[at]!.offsetMs +
        random.noise(tyreErrors.offsetMs) -
        (moreWearMs * tyre.oldestLaps) / 2;
    }
  }

  private planNextEvent({ drives }: Scenario, car: number): void {
    const { stops, lastLap } = drives[car]!;
    this.nextEventLap[car] = Math.min(lastLap, stops[this.stopsMade[car]!]?.lap ?? lastLap);
  }

  /** Makes the stops at the end of a lap, and takes out the cars that go no further. */
  private makeStops(scenario: Scenario, lap: number): void {
    const { order } = this;
    let hasStopped = false;
    for (let slot = this.running - 1; slot >= 0; slot--) {
      const car = order[slot]!;
      if (this.nextEventLap[car]! > lap) continue;
      const { stops, lastLap } = scenario.drives[car]!;
      if (lastLap <= lap) {
        order.copyWithin(slot, slot + 1, this.running);
        order[--this.running] = car;
        continue;
      }
      const stop = stops[this.stopsMade[car]!++]!;
      this.timeMs[car]! += stop.lossMs;
      this.tyre[car] = stop.tyre;
      this.ageLaps[car] = stop.ageLaps;
      this.planNextEvent(scenario, car);
      hasStopped = true;
    }
    if (hasStopped) this.sortByTime();
  }

  /** An insertion sort, as the order is nearly right already. */
  private sortByTime(): void {
    const { order, timeMs } = this;
    for (let slot = 1; slot < this.running; slot++) {
      const car = order[slot]!;
      let at = slot;
      for (; at > 0 && timeMs[order[at - 1]!]! > timeMs[car]!; at--) order[at] = order[at - 1]!;
      order[at] = car;
    }
  }

  /** A lap at racing speed, from the leader back. */
  private drive(lap: number, noiseAt: number): void {
    const { order, timeMs, freeLapMs, baseMs, paceMs, tyres, tyre, ageLaps, running } = this;
    const { trafficMs, noiseMs } = this.race;
    const firstOfLap = lap * this.cars;
    let aheadStartMs = -Infinity;
    let aheadEndMs = -Infinity;
    for (let slot = 0; slot < running; slot++) {
      const car = order[slot]!;
      const startMs = timeMs[car]!;
      const freeMs =
        baseMs[firstOfLap + car]! +
        paceMs[car]! +
        tyreCostMs(tyres[tyre[car]!]!, ++ageLaps[car]!) +
        noiseMs * NOISE[noiseAt + car]!;
      const closeness = 1 - (startMs - aheadStartMs) / WAKE_MS;
      const endMs = startMs + freeMs + (closeness > 0 ? trafficMs * closeness * closeness : 0);
      freeLapMs[car] = freeMs;
      timeMs[car] = endMs;
      if (endMs < aheadEndMs + FOLLOWING_MS) this.attack(slot);
      aheadStartMs = startMs;
      aheadEndMs = timeMs[order[slot]!]!;
    }
  }

  /** The car in `slot` has caught the one ahead. It passes all that it is enough quicker than, and follows the next. */
  private attack(slot: number): void {
    const { order, timeMs, freeLapMs } = this;
    const car = order[slot]!;
    let at = slot;
    for (; at > 0; at--) {
      const ahead = order[at - 1]!;
      const isCaught = timeMs[car]! < timeMs[ahead]! + FOLLOWING_MS;
      if (!isCaught || freeLapMs[ahead]! - freeLapMs[car]! < this.race.passMs) break;
      timeMs[car]! += DUEL_MS;
      timeMs[ahead]! += DUEL_MS;
      order[at] = ahead;
    }
    order[at] = car;
    for (at = Math.max(at, 1); at <= slot; at++) {
      const earliestMs = timeMs[order[at - 1]!]! + FOLLOWING_MS;
      if (timeMs[order[at]!]! < earliestMs) timeMs[order[at]!] = earliestMs;
    }
  }

  /** A lap under a flag, on which nobody passes. */
  private crawl({ flags }: Scenario, lap: number): void {
    const { order, timeMs, ageLaps } = this;
    const isBunching = (at: number): boolean => (flags[at] ?? FLAG.green) >= FLAG.safetyCar;
    // A VSC keeps the gaps, and so does a safety car until it has picked up the leader.
    const isPickedUp = isBunching(lap) && isBunching(lap - 1);
    let gainMs = isPickedUp ? CATCH_UP_MS : 0;
    if (flags[lap] === FLAG.red || (isBunching(lap) && !isBunching(lap + 1))) gainMs = Infinity;
    const lapMs = SLOW_SHARE * this.baseMs[lap * this.cars]!;
    // It keeps its own pace, so a leader who stops makes up the time as the others do.
    this.safetyCarMs = (isPickedUp ? this.safetyCarMs : timeMs[order[0]!]!) + lapMs;
    for (let slot = 0; slot < this.running; slot++) {
      const car = order[slot]!;
      const endMs = timeMs[car]! + lapMs;
      const queuedMs = slot === 0 ? this.safetyCarMs : timeMs[order[slot - 1]!]! + QUEUE_MS;
      timeMs[car] = gainMs === 0 ? endMs : Math.max(endMs - gainMs, queuedMs);
      ageLaps[car]!++;
    }
  }
}
