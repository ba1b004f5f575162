import { groupBy } from '../../common/collections.ts';
import { counted } from '../../common/text.ts';
import type { SessionLap, SessionLaps } from './lap.ts';

/** Writes 3, 4, 5 and 9 as "3 to 5, 9". */
function spans(numbers: readonly number[]): string {
  const runs = groupBy(numbers.entries(), ([index, number]) => number - index);
  return [...runs.values()]
    .map((run) => (run.length > 1 ? `${run[0][1]} to ${run.at(-1)?.[1]}` : run[0][1]))
    .join(', ');
}

/** Names laps by car: "laps 3 to 5 of cars 1, 44; lap 9 of car 16". */
export function lapList(laps: readonly SessionLap[]): string {
  const byCar = groupBy(laps, ({ carNumber }) => carNumber);
  const alike = groupBy(byCar, ([, own]) => {
    return `lap${own.length > 1 ? 's' : ''} ${spans(own.map(({ number }) => number))}`;
  });
  return [...alike]
    .map(([which, cars]) => {
      return `${which} of car${cars.length > 1 ? 's' : ''} ${cars.map(([car]) => car).join(', ')}`;
    })
    .join('; ');
}

/** Removes the placeholders of lost laps, and lists them in a warning. */
export function withoutLostLaps<Told extends SessionLap>(
  laps: readonly Told[],
  source: string,
): SessionLaps<Told> {
  const lost = laps.filter(({ isLost }) => isLost);
  const warning = `${source} has lost ${counted(lost.length, 'lap')}: ${lapList(lost)}. The others keep their numbers`;
  return { laps: laps.filter(({ isLost }) => !isLost), warnings: lost.length > 0 ? [warning] : [] };
}
