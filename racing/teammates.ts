import { groupBy } from '../common/collections.ts';

/** Each car's teammate. With one car or three, or in an unknown team, there is no such thing. */
export function teammatesOf<Car>(
  cars: readonly Car[],
  teamOf: (car: Car) => unknown,
): Map<Car, Car> {
  const teammates = new Map<Car, Car>();
  for (const [team, [first, second, third]] of groupBy(cars, teamOf)) {
    if (team !== null && second !== undefined && third === undefined)
      teammates.set(first, second).set(second, first);
  }
  return teammates;
}
