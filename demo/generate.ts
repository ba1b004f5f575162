import { indexBy } from '../common/collections.ts';
import { Random } from '../common/random.ts';
import { DAY_MS, HOUR_MS, isoDate, isoDateTime, pad } from '../common/time.ts';
import { LAST_DRS_SEASON } from '../racing/sessions.ts';
import {
  DRIVER_HEADERS,
  FORMAT_HEADERS,
  GRAND_PRIX_HEADERS,
  LAP_HEADERS,
  layoutCsv,
  TEAM_HEADERS,
} from '../timing/csv-layout.ts';
import { eventFiles } from '../timing/event-files.ts';
import { tracesCsv } from '../timing/traces/trace-layout.ts';
import { raceEvents } from './events.ts';
import { runRace, type DemoLap } from './race.ts';
import { resultFiles, type DemoWeekend } from './results.ts';
import { bestLapSamples } from './samples.ts';
import { runPractice, runQualifying } from './timed.ts';
import { makeCars, makeCircuits, namesOf, NATIONALITY } from './world.ts';

export interface DemoSize {
  seasons?: number;
  /** At most 40. A race has about 1,100 laps. */
  racesPerSeason?: number;
  seed?: number;
  /** Whether to add a practice, qualifying, race control, some traces and the results to the races. */
  isWhole?: boolean;
}

/** Only the last few qualifying sessions have traces, which keeps the demo quick to load. */
const TRACED_WEEKENDS = 2;

/** Race days from the first Sunday of March, spread over forty weeks. */
function raceDayMs(season: number, round: number, races: number): number {
  const march = new Date(Date.UTC(season, 2, 1));
  const firstSundayMs = march.getTime() + ((7 - march.getUTCDay()) % 7) * DAY_MS;
  return firstSundayMs + Math.floor(((round - 1) * 40) / races) * 7 * DAY_MS;
}

/** Made-up seasons in the six-file layout, a file at a time. The same size and seed give the same text. */
export function* generateSeasons({
  seasons = 2,
  racesPerSeason = 8,
  seed = 1,
  isWhole = false,
}: DemoSize = {}): Generator<[path: string, text: string]> {
  const random = new Random(seed);
  const circuits = makeCircuits(racesPerSeason, random);
  const field = makeCars(0, random);
  const nationality = NATIONALITY;
  // A second generator, so that the races are the same with or without the other sessions.
  const otherRandom = new Random(seed + 1);
  const run: DemoWeekend[] = [];
  yield [
    'drivers.csv',
    layoutCsv(
      DRIVER_HEADERS,
      field.map((car) => ({ code: car.code, ...namesOf(car), nationality })),
    ),
  ];
  yield [
    'team.csv',
    layoutCsv(
      TEAM_HEADERS,
      [...indexBy(field, ({ team }) => team)].map(([name, { colour }]) => ({
        name,
        colour,
        nationality,
      })),
    ),
  ];
  yield [
    'grand_prix.csv',
    layoutCsv(
      GRAND_PRIX_HEADERS,
      circuits.map(({ grandPrix, name, country, location, lengthM, laps }) => ({
        name: grandPrix,
        circuit: name,
        country,
        location,
        lapLengthM: lengthM,
        totalLaps: laps,
      })),
    ),
  ];

  for (let index = 0; index < seasons; index++) {
    // The last season is the last with DRS, so that every KPI has something to show.
    const season = LAST_DRS_SEASON - seasons + 1 + index;
    const cars = makeCars(index, random);
    const weekends = circuits.map((circuit, before) => ({
      circuit,
      round: before + 1,
      dayMs: raceDayMs(season, before + 1, circuits.length),
    }));
    yield [
      `${season}/format.csv`,
      layoutCsv(
        FORMAT_HEADERS,
        weekends.map(({ circuit, round, dayMs }) => ({
          round,
          grandPrix: circuit.grandPrix,
          date: isoDate(dayMs),
          format: round % 4 === 0 ? 'sprint' : 'conventional',
        })),
      ),
    ];
    for (const { circuit, round, dayMs } of weekends) {
      const file = (
        name: string,
        session: string,
        daysBefore: number,
        laps: DemoLap[],
      ): [string, string] => {
        const date = isoDateTime(dayMs - daysBefore * DAY_MS + 14 * HOUR_MS);
        const event = { season, round, session, grandPrix: circuit.grandPrix, date };
        return [
          `${season}/${pad(round)}/${name}.csv`,
          layoutCsv(
            LAP_HEADERS,
            laps.map((lap) => ({ ...lap, ...event })),
          ),
        ];
      };
      const race = runRace(cars, circuit, round, random);
      yield file('laps', 'race', 0, race);
      if (!isWhole) continue;
      const events = eventFiles([
        raceEvents(race, dayMs + 14 * HOUR_MS, new Random(seed + season + round)),
      ]);
      for (const [name, text] of Object.entries(events))
        yield [`${season}/${pad(round)}/${name}`, text];
      const { laps, grid } = runQualifying(cars, circuit, otherRandom);
      yield file('qualifying', 'qualifying', 1, laps);
      if (season === LAST_DRS_SEASON && round > circuits.length - TRACED_WEEKENDS) {
        const event = { season, grandPrix: circuit.grandPrix, session: 'qualifying' } as const;
        const traces = tracesCsv(
          event,
          bestLapSamples(cars, circuit, laps, new Random(seed + 1 + round)),
        );
        yield [`${season}/${pad(round)}/traces.csv`, [...traces].join('')];
      }
      yield file('practice', 'practice_1', 2, runPractice(cars, circuit, otherRandom));
      run.push({ season, round, dayMs, circuit, grid, race });
    }
  }
  if (isWhole) yield* resultFiles(run);
}
