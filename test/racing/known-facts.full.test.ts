// The calendar and the drivers that the product knows by itself, held to public sources.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { isoDate, isoDateTime } from '../../common/time.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { driverInCar, driverWithId, KNOWN_DRIVERS } from '../../racing/drivers.ts';
import { sessionKindOf } from '../../racing/sessions.ts';
import { describeReal, realData } from '../support/index.ts';

const SEASONS = Array.from({ length: 9 }, (_, since) => 2018 + since);
const dumped = (name) =>
  parse(readFileSync(realData('jolpica-dump', `formula_one_${name}.csv`)), { columns: true });
const byId = (name) => new Map(dumped(name).map((row) => [row.id, row]));

function scheduleOf(season) {
  const columns = JSON.parse(
    readFileSync(realData('mirror', 'schedule', `schedule_${season}.json`)),
  );
  return Object.keys(columns.round_number)
    .map((index) =>
      Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells[index]])),
    )
    .filter(({ round_number }) => round_number > 0);
}

describeReal('the calendar', () => {
  test("has Jolpica's rounds, circuits and dates", () => {
    const [seasons, circuits] = [byId('season'), byId('circuit')];
    const theirs = dumped('round')
      .map((round) => ({ ...round, season: Number(seasons.get(round.season_id).year) }))
      .filter(({ season, is_cancelled }) => SEASONS.includes(season) && is_cancelled === 'f')
      // The dump is from before a race was added to the autumn of 2026. The schedule has that.
      .filter(({ date }) => date < '2026-10');
    expect(
      SEASONS.flatMap(knownWeekends).filter(({ raceDayMs }) => isoDate(raceDayMs) < '2026-10'),
    ).toHaveLength(theirs.length);
    for (const { season, number, name, date, circuit_id } of theirs) {
      const { name: known, circuit, raceDayMs, sessions } = knownWeekends(season)[number - 1];
      expect([season, name, circuits.get(circuit_id).reference]).toEqual([
        season,
        known,
        circuit.ergastId,
      ]);
      // Jolpica dates a night race in America by UTC in some years.
      expect([isoDate(raceDayMs), isoDate(sessions.at(-1).startMs)]).toContain(date);
    }
  });

  test.each(SEASONS)("of %i has the schedule's sessions, at their local times", (season) => {
    const theirs = scheduleOf(season).map((event) =>
      [1, 2, 3, 4, 5]
        .filter((slot) => event[`session${slot}`])
        .map(
          (slot) =>
            `${event.round_number} ${sessionKindOf(event[`session${slot}`], season)} ${event[`session${slot}_date`].slice(0, 16).replace('T', ' ')}`,
        ),
    );
    const ours = knownWeekends(season).map(({ round, sessions, utcOffsetMs }) =>
      sessions.map(
        ({ kind, startMs }) =>
          `${round} ${kind} ${isoDateTime(startMs + utcOffsetMs).slice(0, 16)}`,
      ),
    );
    expect(ours.flat().sort()).toEqual(theirs.flat().sort());
  });
});

describeReal('the drivers', () => {
  test("are those who raced in Jolpica's dump, with its names and car numbers", () => {
    const [seasons, drivers, seats] = [byId('season'), byId('driver'), byId('teamdriver')];
    const raceIds = new Set(
      dumped('session')
        .filter(({ type }) => type === 'R')
        .map(({ id }) => id),
    );
    const raced = new Set(
      dumped('sessionentry')
        .filter(({ session_id }) => raceIds.has(session_id))
        .map(({ round_entry_id }) => round_entry_id),
    );
    const seen = new Set();
    for (const { id, car_number, team_driver_id } of dumped('roundentry')) {
      const { driver_id, season_id } = seats.get(team_driver_id);
      const season = Number(seasons.get(season_id).year);
      if (!SEASONS.includes(season) || !raced.has(id)) continue;
      const { reference, abbreviation, forename, surname, date_of_birth } = drivers.get(driver_id);
      const known = driverWithId(reference);
      expect(known).toMatchObject({
        code: abbreviation,
        firstName: forename,
        lastName: surname,
        dateOfBirth: date_of_birth,
      });
      expect([season, car_number, driverInCar(car_number, season, 'race')]).toEqual([
        season,
        car_number,
        known,
      ]);
      seen.add(known);
    }
    // The dump is from before these two first raced, in the autumn of 2026.
    expect(KNOWN_DRIVERS.filter((known) => !seen.has(known)).map(({ code }) => code)).toEqual([
      'CAM',
      'HIR',
    ]);
  });
});
