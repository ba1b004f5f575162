// The official results in the real data, race by race.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { groupBy, indexBy, memoize } from '../../common/collections.ts';
import { realData } from './index.ts';

export const ergastTable = memoize((name) =>
  parse(readFileSync(realData('ergast', `${name}.csv`)), {
    columns: true,
    relax_column_count: true,
  }),
);
const byId = memoize((name) => indexBy(ergastTable(name), (row) => Object.values(row)[0]));
const byRace = memoize((name) => groupBy(ergastTable(name), ({ raceId }) => raceId));

/** It is large, and has no quoted commas. */
const lapsByRace = memoize(() => {
  const lines = readFileSync(realData('ergast', 'lap_times.csv'), 'utf8').split('\n');
  return groupBy(lines, (line) => line.slice(0, line.indexOf(',')));
});

/** Null for a race that the dump has no results of. */
export function officialRace(season, round) {
  const race = ergastTable('races').find(
    (row) => row.year === `${season}` && row.round === `${round}`,
  );
  const results = byRace('results').get(race?.raceId);
  if (!results) return null;
  const entries = results.map((result) => ({
    ...result,
    driver: byId('drivers').get(result.driverId),
    team: byId('constructors').get(result.constructorId),
    status: byId('status').get(result.statusId).status,
  }));
  const entryOf = indexBy(entries, ({ driverId }) => driverId);
  const who = (driverId) => ({
    carNumber: entryOf.get(driverId).number,
    ergastId: entryOf.get(driverId).driver.driverRef,
  });
  const laps = (lapsByRace().get(race.raceId) ?? []).map((line) => {
    const [, driverId, number, position, , timeMs] = line.split(',');
    return { ...who(driverId), number: +number, position: +position, timeMs: +timeMs };
  });
  const stops = (byRace('pit_stops').get(race.raceId) ?? []).map((stop) => ({
    ...who(stop.driverId),
    lap: +stop.lap,
    timeMs: +stop.milliseconds,
  }));
  return { race, circuit: byId('circuits').get(race.circuitId), entries, laps, stops };
}
