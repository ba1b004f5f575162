// The made-up championship's results, as an Ergast dump.
import { groupBy } from '../common/collections.ts';
import { csvText } from '../common/csv-text.ts';
import { least, sum } from '../common/statistics.ts';
import { clockTime, isoDate } from '../common/time.ts';
import type { DemoLap } from './race.ts';
import { NATIONALITY, namesOf, type Car, type Circuit } from './world.ts';

export interface DemoWeekend {
  season: number;
  round: number;
  dayMs: number;
  circuit: Circuit;
  grid: { car: Car; timesMs: number[] }[];
  race: DemoLap[];
}

type Line = Record<string, string | number | null>;

const POINTS = [25, 18, 15, 12, 10, 8, 6, 4, 2, 1];
const STATUSES = ['Finished', 'Engine', 'Collision'];

const driverId = ({ code }: Car): number => Number(code.slice(1));
const constructorId = (car: Car): number => Math.ceil(driverId(car) / 2);
const idsOf = (car: Car): Line => ({ driverId: driverId(car), constructorId: constructorId(car) });
const asTime = (ms: number | null | undefined): string | null => (ms ? clockTime(ms / 1000) : null);

/** A lap's official time, which is known even where the timing data lacks it. */
const officialMs = ({ sector1Ms, sector2Ms, sector3Ms, lapTimeMs }: DemoLap): number =>
  Number(lapTimeMs ?? Number(sector1Ms) + Number(sector2Ms) + Number(sector3Ms));

function classification({ grid, race, circuit }: DemoWeekend): {
  car: Car;
  grid: number;
  laps: DemoLap[];
  hasFinished: boolean;
  points: number;
}[] {
  const byDriver = groupBy(
    race.filter(({ position }) => position !== null),
    ({ driver }) => driver,
  );
  return grid
    .map(({ car }, ahead) => ({ car, grid: ahead + 1, laps: byDriver.get(car.code) ?? [] }))
    .sort(
      (a, b) =>
        b.laps.length - a.laps.length ||
        Number(a.laps.at(-1)?.position) - Number(b.laps.at(-1)?.position),
    )
    .map((entry, ahead) => ({
      ...entry,
      hasFinished: entry.laps.length === circuit.laps,
      points: POINTS[ahead] ?? 0,
    }));
}

export function* resultFiles(
  weekends: readonly DemoWeekend[],
): Generator<[path: string, text: string]> {
  const tables = new Map<string, Line[]>();
  function add(table: string, idColumn: string | null, line: Line): void {
    const lines = tables.get(table) ?? [];
    tables.set(table, lines);
    lines.push(idColumn ? { [idColumn]: lines.length + 1, ...line } : line);
  }
  const cars =
    weekends[0]?.grid.map(({ car }) => car).sort((a, b) => driverId(a) - driverId(b)) ?? [];
  for (const status of STATUSES) add('status', 'statusId', { status });
  for (const car of cars) {
    const { firstName, lastName } = namesOf(car);
    add('drivers', 'driverId', {
      driverRef: `demo_${car.code}`,
      code: car.code,
      forename: firstName,
      surname: lastName,
      nationality: NATIONALITY,
    });
    if (driverId(car) % 2 === 0)
      add('constructors', 'constructorId', {
        constructorRef: car.team,
        name: car.team,
        nationality: NATIONALITY,
      });
  }

  for (const ofSeason of groupBy(weekends, ({ season }) => season).values()) {
    const scored: { car: Car; points: number }[] = [];
    for (const weekend of ofSeason) {
      const { season, round, dayMs, circuit, grid } = weekend;
      const raceId = weekends.indexOf(weekend) + 1;
      const { name, location, country } = circuit;
      if (raceId === round)
        add('circuits', 'circuitId', { circuitRef: `demo_${round}`, name, location, country });
      add('races', 'raceId', {
        year: season,
        round,
        circuitId: round,
        name: circuit.grandPrix,
        date: isoDate(dayMs),
      });
      grid.forEach(({ car, timesMs: [q1, q2, q3] }, ahead) =>
        add('qualifying', 'qualifyId', {
          raceId,
          ...idsOf(car),
          position: ahead + 1,
          q1: asTime(q1),
          q2: asTime(q2),
          q3: asTime(q3),
        }),
      );

      const entries = classification(weekend);
      const bestsMs = entries.map(({ laps }) => least(laps.slice(1).map(officialMs)));
      entries.forEach(({ car, grid, laps, hasFinished, points }, ahead) => {
        const bestMs = bestsMs[ahead] ?? null;
        add('results', 'resultId', {
          raceId,
          ...idsOf(car),
          grid,
          positionText: hasFinished ? ahead + 1 : 'R',
          positionOrder: ahead + 1,
          points,
          laps: laps.length,
          milliseconds: hasFinished ? sum(laps.map(officialMs)) : null,
          rank: bestMs && 1 + bestsMs.filter((ms) => ms !== null && ms < bestMs).length,
          fastestLapTime: asTime(bestMs),
          fastestLapSpeed: null,
          statusId: hasFinished ? 1 : 2 + (laps.length % 2),
        });
        for (const lap of laps)
          add('lap_times', null, {
            raceId,
            driverId: driverId(car),
            lap: Number(lap.lapNumber),
            position: Number(lap.position),
            milliseconds: officialMs(lap),
          });
      });

      scored.push(...entries);
      for (const [who, idOf] of [
        ['driver', driverId],
        ['constructor', constructorId],
      ] as const) {
        [...groupBy(scored, ({ car }) => idOf(car))]
          .map(([id, own]) => ({
            id,
            points: sum(own.map(({ points }) => points)),
            wins: own.filter(({ points }) => points === POINTS[0]).length,
          }))
          .sort((a, b) => b.points - a.points || b.wins - a.wins || a.id - b.id)
          .forEach(({ id, points, wins }, ahead) =>
            add(`${who}_standings`, `${who}StandingsId`, {
              raceId,
              [`${who}Id`]: id,
              points,
              positionText: ahead + 1,
              wins,
            }),
          );
      }
    }
  }
  for (const [name, lines] of tables)
    yield [
      `results/${name}.csv`,
      csvText([Object.keys(lines[0] ?? {}), ...lines.map(Object.values)]),
    ];
}
