// Who is expected to drive in the rest of a season.
import { groupBy, minBy } from '../../common/collections.ts';
import type { Car, PastRace } from './strengths.ts';

/** The chance to be back for the next round after missing one. After missing n, it is an n-th of that. */
const RETURN_CHANCE = 0.5;

export interface Seat {
  car: Car;
  /** A driver whom `car`'s stands in for, with the chance of a return at each round. */
  absent?: { car: Car; chance: number };
}

/**
 * The cars of the last of a season's `races`. Whoever has raced as often as one of the last team's
 * present drivers, and now drives for none, may take that seat back.
 */
export function seatsAfter(races: readonly PastRace[]): Seat[] {
  const seats: Seat[] = (races.at(-1)?.cars ?? []).map((car) => ({ car }));
  const entries = groupBy(
    races.flatMap(({ cars }, at) => cars.map((car) => ({ car, at }))),
    ({ car }) => car.driver,
  );
  const entriesOf = ({ car }: Seat): number => entries.get(car.driver)?.length ?? 0;
  for (const own of entries.values()) {
    const { car, at } = own.at(-1)!;
    if (at === races.length - 1) continue;
    const open = seats.filter((seat) => seat.car.team === car.team && !seat.absent);
    const seat = minBy(open, entriesOf);
    const missed = races.slice(at + 1).filter(({ isGrandPrix }) => isGrandPrix).length;
    if (seat && entriesOf(seat) <= own.length)
      seat.absent = { car, chance: RETURN_CHANCE / Math.max(1, missed) };
  }
  return seats;
}
