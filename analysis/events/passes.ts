// Finds passes on the track, from the order in which cars cross a series of lines.
import { isKnown } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';

/** One car's way from one line to the next: a lap, or a sector. */
export interface Leg {
  /** Less is further ahead at its end: a position, or a time on the race's clock. */
  order: number | null;
  timeMs: number | null;
  isInPitLane: boolean;
  /** False at a start and under a flag. */
  isRacing: boolean;
}

export interface Pass {
  /** Indexes of the leg, and of the two cars. */
  leg: number;
  car: number;
  passed: number;
}

/** A car that loses this much has spun or is failing, and passing it is no overtake. */
const MISHAP_MS = 4000;
const RECENT_LAPS = 3;

/** `cars` has each car's legs by their index in the race, with holes for those that it lacks. */
export function passesIn(cars: readonly (readonly (Leg | undefined)[])[], perLap: number): Pass[] {
  function hadMishap(car: number, leg: number): boolean {
    const timesMs = (legs: (Leg | undefined)[]): number[] =>
      legs.map((one) => one?.timeMs).filter(isKnown);
    const own = cars[car]!;
    const recent = Array.from({ length: RECENT_LAPS }, (_, back) => own[leg - perLap * (back + 1)]);
    const usualMs = [cars.map((legs) => legs[leg]), recent].map((legs) => median(timesMs(legs)));
    // In a shower everyone is slower than before, and a backmarker is always slower than the field.
    return usualMs.filter(isKnown).every((ms) => (own[leg]?.timeMs ?? 0) - ms >= MISHAP_MS);
  }

  const passes: Pass[] = [];
  const legCount = Math.max(0, ...cars.map(({ length }) => length));
  // The first lap belongs to the start.
  for (let leg = perLap; leg < legCount; leg++) {
    const running: { car: number; from: number; to: number }[] = [];
    cars.forEach((legs, car) => {
      const from = legs[leg - 1]?.order;
      const to = legs[leg]?.order;
      if (isKnown(from) && isKnown(to) && legs[leg]?.isRacing) running.push({ car, from, to });
    });
    running.sort((a, b) => a.to - b.to);
    for (let ahead = 0; ahead < running.length; ahead++) {
      for (let behind = ahead + 1; behind < running.length; behind++) {
        const { car, from } = running[ahead]!;
        const passed = running[behind]!;
        if (from <= passed.from || cars[passed.car]![leg]?.isInPitLane) continue;
        if (!hadMishap(passed.car, leg)) passes.push({ leg, car, passed: passed.car });
      }
    }
  }
  return passes;
}
