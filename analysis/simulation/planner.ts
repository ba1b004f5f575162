// The quickest laps to stop on for given tyres, for a car with the track to itself.
import { memoize } from '../../common/collections.ts';
import { stopLossMs, tyreCostMs, type Flag, type Race, type Stop, type TyreSet } from './race.ts';

/** The rest of a race on some new sets in turn, by the lap after which the first goes on. */
interface Rest {
  costMs: Float64Array;
  /** The lap after which the second then goes on. */
  nextLap: Int32Array;
}

/** Nobody plans a shorter stint between two stops. It would also turn one red flag into two free changes. */
export const SHORTEST_STINT_LAPS = 4;

/** A pit window is where a stop costs at most this much more than at its best. */
export const WINDOW_MS = 1500;

/** Every way to follow one another of up to `most` sets, as indexes of tyres. */
export function sequencesOf(tyres: readonly number[], most: number): number[][] {
  if (most <= 0) return [[]];
  return [
    [],
    ...tyres.flatMap((tyre) => sequencesOf(tyres, most - 1).map((rest) => [tyre, ...rest])),
  ];
}

export class Planner {
  private readonly race: Race;
  private readonly flags: readonly Flag[];
  private readonly mostLapsOfSet: number;
  /** By tyre and age: what all its laps up to that age cost. */
  private readonly totalsMs: number[][];

  constructor(race: Race, flags: readonly Flag[], mostLapsOfSet: number | null) {
    this.race = race;
    this.flags = flags;
    this.mostLapsOfSet = mostLapsOfSet ?? Infinity;
    this.totalsMs = race.tyres.map((tyre) => {
      let totalMs = 0;
      // No set that a car starts on is older than the race is long.
      return Array.from(
        { length: 2 * race.laps + 2 },
        (_, age) => (totalMs += tyreCostMs(tyre, age)),
      );
    });
  }

  /** What some more laps on a set cost, if it has raced `racedLaps` already. */
  private stintMs({ tyre, ageLaps }: TyreSet, laps: number, racedLaps = 0): number {
    const totalsMs = this.totalsMs[tyre]!;
    if (laps < 0 || racedLaps + laps > this.mostLapsOfSet) return Infinity;
    return (totalsMs[ageLaps + laps] ?? Infinity) - totalsMs[ageLaps]!;
  }

  /** By the lap of the first stop, what the rest of the race costs at best on `set` and then on `tyres`. */
  costsMs(set: TyreSet, racedLaps: number, tyres: readonly number[]): Float64Array {
    const { costMs } = this.restOn(tyres.join());
    return costMs.map(
      (restMs, lap) => this.stintMs(set, lap - this.race.fromLap, racedLaps) + restMs,
    );
  }

  /** The stops for `tyres`, if the first is at the end of `firstLap` and the others at their best. */
  stopsFrom(firstLap: number, tyres: readonly number[]): Stop[] {
    let lap = firstLap;
    return tyres.map((tyre, made) => {
      const stop = { lap, tyre, ageLaps: 0, lossMs: stopLossMs(this.race, this.flags, lap) };
      lap = this.restOn(tyres.slice(made).join()).nextLap[lap]!;
      return stop;
    });
  }

  /** With no tyres left to fit, the only "stop" is the flag. */
  private readonly restOn: (key: string) => Rest = memoize((key: string): Rest => {
    const { laps, fromLap } = this.race;
    const costMs = new Float64Array(laps + 1).fill(Infinity);
    const nextLap = new Int32Array(laps + 1);
    const [tyre, ...later] = key ? key.split(',').map(Number) : [];
    if (tyre === undefined) return { costMs: costMs.fill(0, laps), nextLap };
    const rest = this.restOn(later.join());
    const set = { tyre, ageLaps: 0 };
    for (let lap = fromLap; lap < laps; lap++)
      for (let next = Math.min(laps, lap + SHORTEST_STINT_LAPS); next <= laps; next++) {
        const ms =
          stopLossMs(this.race, this.flags, lap) +
          this.stintMs(set, next - lap) +
          rest.costMs[next]!;
        if (ms >= costMs[lap]!) continue;
        costMs[lap] = ms;
        nextLap[lap] = next;
      }
    return { costMs, nextLap };
  });
}
