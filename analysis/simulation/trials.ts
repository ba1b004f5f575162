// Runs one car's plans in a replayed race. Every plan meets the same luck, so their differences are the plans' own.
import { Random } from '../../common/random.ts';
import { mean, sum } from '../../common/statistics.ts';
import { stopLossMs, type Drive, type Scenario, type TyreSet } from './race.ts';
import type { Replay } from './replay.ts';
import { Simulator } from './simulator.ts';

const SEED = 1950;

/** Tyres in turn, as indexes among the race's, and the lap at whose end each but the first goes on. */
export interface Plan {
  tyres: number[];
  stopLaps: number[];
}

/** By run. */
export interface Finishes {
  timesMs: number[];
  places: number[];
}

export const planOf = ({ set, stops }: Drive): Plan => ({
  tyres: [set, ...stops].map(({ tyre }) => tyre),
  stopLaps: stops.map(({ lap }) => lap),
});

/** The mean distance between where the simulator and the result put the cars that finished. */
export function fitErrorOf({ race, scenario, cars }: Replay, runs: number): number {
  const simulator = new Simulator(race);
  const random = new Random(SEED);
  const slots = cars.map(() => 0);
  for (let run = 0; run < runs; run++) {
    simulator.run(scenario, random);
    simulator.order.forEach((car, slot) => (slots[car]! += slot));
  }
  const finishers = cars.flatMap(({ place }, car) =>
    place === null ? [] : { place, slot: slots[car]! },
  );
  return placeError(finishers.sort((a, b) => a.slot - b.slot).map(({ place }) => place));
}

/** `places` are the real ones of some cars, in the order that was expected of them. */
export function placeError(places: readonly number[]): number {
  const ranks = places.toSorted((a, b) => a - b);
  return mean(places.map((place, at) => Math.abs(ranks.indexOf(place) - at))) ?? 0;
}

export class Trials {
  readonly replay: Replay;
  readonly car: number;
  readonly simulator: Simulator;
  /** By car: whether it finished and then lost its result, and so takes nobody's place. */
  private readonly isStruck: boolean[];

  constructor(replay: Replay, car: number) {
    this.replay = replay;
    this.car = car;
    this.simulator = new Simulator(replay.race);
    this.isStruck = replay.cars.map(({ hasFinished, place }) => hasFinished && place === null);
  }

  get asRun(): Drive {
    return this.replay.scenario.drives[this.car]!;
  }

  /** The sets of a plan. The car's own sets of a compound come first, as old as they were, and then new ones. */
  setsOf({ tyres }: Plan): TyreSet[] {
    const { set, stops } = this.asRun;
    const left = [{ ...set, ageLaps: set.ageLaps - 1 }, ...stops];
    return tyres.map((tyre) => {
      const at = left.findIndex((own) => own.tyre === tyre);
      return { tyre, ageLaps: at < 0 ? 0 : left.splice(at, 1)[0]!.ageLaps };
    });
  }

  /** What a stop at the end of a lap costs, before any delay. A lapped car met the flags on its own laps, so its real stops say best. */
  usualLossMs(lap: number): number {
    const { race, scenario, delaysMs } = this.replay;
    const at = this.asRun.stops.findIndex((stop) => stop.lap === lap);
    if (at < 0) return stopLossMs(race, scenario.flags, lap);
    return this.asRun.stops[at]!.lossMs - delaysMs[this.car]![at]!;
  }

  /** The car keeps the time that it lost at its real stops, so that no plan gains by dodging a penalty or a slow wheel. */
  scenarioOf(plan: Plan): Scenario {
    const { scenario, delaysMs } = this.replay;
    const delays = delaysMs[this.car]!;
    const [first, ...later] = this.setsOf(plan);
    const stops = later.map((set, at) => {
      const lap = plan.stopLaps[at]!;
      return { ...set, lap, lossMs: this.usualLossMs(lap) + (delays[at] ?? 0) };
    });
    const drive = {
      ...this.asRun,
      set: { tyre: first!.tyre, ageLaps: first!.ageLaps + 1 },
      stops,
      penaltyMs: this.asRun.penaltyMs + sum(delays.slice(stops.length)),
    };
    return { ...scenario, drives: scenario.drives.with(this.car, drive) };
  }

  run(plan: Plan, runs: number, watch?: Parameters<Simulator['run']>[2]): Finishes {
    const { simulator, car, isStruck } = this;
    const scenario = this.scenarioOf(plan);
    const random = new Random(SEED);
    const finishes: Finishes = { timesMs: [], places: [] };
    for (let run = 0; run < runs; run++) {
      simulator.run(scenario, random, watch);
      let place = 1;
      for (let slot = 0; simulator.order[slot] !== car; slot++)
        if (!isStruck[simulator.order[slot]!]) place++;
      finishes.timesMs.push(simulator.timeMs[car]!);
      finishes.places.push(place);
    }
    return finishes;
  }
}
