import { groupBy } from '../common/collections.ts';

/** Each car's teammate. A car has none if its team is unknown or did not run exactly two cars. */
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
