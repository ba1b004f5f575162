// What a made-up race control said of a made-up race, and the weather and the stops' times.
import { groupBy } from '../common/collections.ts';
import type { Random } from '../common/random.ts';
import type { SessionEvents } from '../timing/event-files.ts';
import type { DemoLap } from './race.ts';

const ABOUT_A_LAP_MS = 90_000;
const OFFENCES = ['CAUSING A COLLISION', 'SPEEDING IN THE PIT LANE', 'TRACK LIMITS'];

/** By the track status codes of the lap on which they are sent. */
const FLAGS: Record<string, string[]> = {
  24: ['DOUBLE YELLOW IN TRACK SECTOR 7', 'SAFETY CAR DEPLOYED'],
  41: ['SAFETY CAR IN THIS LAP', 'TRACK CLEAR'],
  126: ['YELLOW IN TRACK SECTOR 4', 'VSC DEPLOYED'],
  671: ['VSC ENDING', 'TRACK CLEAR'],
};

const inTenths = (value: number): number => Math.round(value * 10) / 10;

export function raceEvents(
  race: readonly DemoLap[],
  startMs: number,
  random: Random,
): SessionEvents {
  const byLap = [...groupBy(race, ({ lapNumber }) => lapNumber).values()];
  const stops = race.filter(({ pitInMs }) => pitInMs !== null);
  // The made-up result adds no time, so the penalty goes to a car that can serve it at its stop.
  const served = stops[random.wholeBetween(0, stops.length - 1)];
  const car = `CAR ${Number(String(served?.driver).slice(1))} (${served?.driver})`;
  const offence = OFFENCES[random.wholeBetween(0, OFFENCES.length - 1)];
  const verdicts = new Map([
    [Number(served?.lapNumber) - 4, `INCIDENT INVOLVING ${car} NOTED - ${offence}`],
    [Number(served?.lapNumber) - 2, `FIA STEWARDS: 5 SECOND TIME PENALTY FOR ${car} - ${offence}`],
    [byLap.length, 'CHEQUERED FLAG'],
  ]);
  const messages = byLap.flatMap(([{ statusCodes }], before) =>
    [FLAGS[String(statusCodes)] ?? [], verdicts.get(before + 1) ?? []].flat().map((text, at) => ({
      utcMs: startMs + before * ABOUT_A_LAP_MS + at * 5000,
      lapNumber: before + 1,
      text,
    })),
  );
  const wind = {
    windSpeedMps: inTenths(random.between(0.5, 5)),
    windDirectionDeg: random.wholeBetween(0, 359),
  };
  const laps = race.map((lap) => ({
    ...wind,
    driver: lap.driver,
    lapNumber: lap.lapNumber,
    airTempC: inTenths(Number(lap.trackTempC) * 0.65),
    humidityPct: lap.isRaining ? 90 : 55,
    stationaryMs:
      lap.pitInMs === null ? null : 100 * random.wholeBetween(20, 36) + (lap === served ? 5000 : 0),
  }));
  return { kind: 'race', messages, laps };
}
