// The official laps of a Grand Prix: times, positions and stops, and nothing else.
import { groupBy, indexBy } from '../../common/collections.ts';
import { HOUR_MS } from '../../common/time.ts';
import { describeLaps, NO_SURROUNDINGS } from '../laps/describe.ts';
import { emptyLap, type Lap, type SessionLap } from '../laps/lap.ts';
import type { OfficialLap, OfficialStop } from '../laps/official.ts';

function carLaps(official: readonly OfficialLap[], stops: readonly OfficialStop[]): Lap[] {
  const stopOn = indexBy(stops, ({ lapNumber }) => lapNumber);
  // Jolpica has no session clock, so one is made up that starts an hour early, like F1's. A pit
  // stop is put at the end of its lap.
  let clockMs = HOUR_MS;
  return official.map(({ number, timeMs }) => {
    const startMs = clockMs;
    clockMs += timeMs ?? 0;
    const stopBefore = stopOn.get(number - 1);
    return {
      ...emptyLap(number),
      timeMs,
      startMs,
      endMs: clockMs,
      pitInMs: stopOn.has(number) ? clockMs : null,
      pitOutMs: stopBefore ? startMs + (stopBefore.laneMs ?? 0) : null,
    };
  });
}

export function jolpicaLaps(
  laps: readonly OfficialLap[],
  stops: readonly OfficialStop[],
): SessionLap[] {
  const stopsByCar = groupBy(stops, ({ carNumber }) => carNumber);
  const inOrder = laps.toSorted(
    (a, b) => Number(a.carNumber) - Number(b.carNumber) || a.number - b.number,
  );
  return [...groupBy(inOrder, ({ carNumber }) => carNumber)].flatMap(([car, official]) =>
    describeLaps(car, carLaps(official, stopsByCar.get(car) ?? []), [], NO_SURROUNDINGS).map(
      (lap, index) => ({ ...lap, position: official[index]?.position ?? null }),
    ),
  );
}
