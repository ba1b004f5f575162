// How hard it is to pass, from how often a car that was close behind another got by.
import { isRaced, lapOf, type SeenCar } from './seen.ts';

/** Within about this gap a car can attack on the next lap. */
const CLOSE_MS = 1200;

/** In a usual race, this share of attacks succeeds, and a pass takes this advantage over a lap. */
const USUAL = { share: 0.16, passMs: 800 };

/** What is expected of a circuit counts as this many attacks. */
const PRIOR_ATTACKS = 40;

const PASS_LIMITS_MS = { least: 400, most: 8000 };

function attacksOn(cars: readonly SeenCar[], lapNumber: number): boolean[] {
  const racing = cars
    .flatMap((car) => {
      const lap = lapOf(car, lapNumber);
      const startMs = lapOf(car, lapNumber - 1)?.gapMs ?? null;
      return isRaced(car, lap) && startMs !== null ? { startMs, endMs: startMs + lap.timeMs } : [];
    })
    .sort((a, b) => a.startMs - b.startMs);
  return racing.slice(1).flatMap((car, at) => {
    const ahead = racing[at]!;
    return car.startMs - ahead.startMs < CLOSE_MS ? car.endMs < ahead.endMs : [];
  });
}

/** The advantage that a pass takes. `ease` is how many overtakes the circuit is expected to have, as a share of the usual. */
export function passMsOf(cars: readonly SeenCar[], ease = 1): number {
  const laps = Math.max(0, ...cars.map((car) => car.laps.at(-1)?.lapNumber ?? 0));
  const attacks = Array.from({ length: laps }, (_, before) => attacksOn(cars, before + 1)).flat();
  const passes = attacks.filter(Boolean).length + PRIOR_ATTACKS * USUAL.share * ease;
  const share = passes / (attacks.length + PRIOR_ATTACKS);
  const rarity = USUAL.share / share;
  // Where next to nobody passes, as at Monaco, not even seconds a lap will do.
  const passMs = USUAL.passMs * Math.max(Math.sqrt(rarity), rarity / 2);
  return Math.round(Math.min(PASS_LIMITS_MS.most, Math.max(PASS_LIMITS_MS.least, passMs)));
}
