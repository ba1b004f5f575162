import { expect, test } from 'vitest';
import { load, openCube, remove } from '../../index.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { namesOf } from '../../racing/circuits.ts';
import { weekendsCalled } from '../../racing/weekend-names.ts';
import { fastf1Csv, madeUpLaps } from '../support/fixtures.ts';
import { newDb, newFolder } from '../support/index.ts';

function called(text, season, options) {
  const { weekends, isSure } = weekendsCalled(
    text,
    knownWeekends(season),
    ({ name, circuit }) => ({ name, places: namesOf(circuit) }),
    options,
  );
  return [weekends.map(({ name }) => name.replace(' Grand Prix', '')), isSure];
}

test.each([
  ['japan', 2023, ['Japanese'], true],
  ['Brazil', 2023, ['São Paulo'], true],
  ['Brazilian Grand Prix', 2023, ['São Paulo'], false],
  ['2024_AbuDhabi_GP', 2024, ['Abu Dhabi'], false],
  // Sakhir had a Grand Prix of its own only in 2020.
  ['Sakhir', 2020, ['Sakhir'], true],
  ['Sakhir', 2021, ['Bahrain'], false],
  ['Silverstone', 2020, ['British', '70th Anniversary'], false],
  ['Styria at Spielberg', 2020, ['Styrian'], false],
  ['Marina', 2023, [], false],
])('"%s" in %i is %j', (text, season, names, isSure) => {
  expect(called(text, season)).toEqual([names, isSure]);
});

test('some words of a name will do only where a person has typed them', () => {
  expect(called('Marina', 2023, { mayBePart: true })).toEqual([['Singapore', 'Abu Dhabi'], true]);
});

test.each([
  ['COTA', 'United States Grand Prix', []],
  ['Interlagos', 'São Paulo Grand Prix', []],
  ['Monza 2023', 'Italian Grand Prix', [expect.stringMatching(/is taken as "Italian Grand Prix"/)]],
])('a load, a filter and a removal all take "%s" for the %s', async (grandPrix, name, warnings) => {
  const db = newDb();
  const laps = fastf1Csv(madeUpLaps({ date: null }, { drivers: ['NOR', 'PIA'] }));
  await load({ db, paths: [newFolder({ 'laps.csv': laps })], season: 2023, grandPrix });
  const cubes = await openCube({ db });
  const answer = await cubes
    .query('laps', { by: ['grand_prix'], where: { grand_prix: grandPrix } })
    .finally(() => cubes.close());
  expect(answer).toMatchObject({ data: [{ grand_prix: name }], warnings });
  expect(await remove({ db, season: 2023, grandPrix })).toMatchObject([{ grand_prix: name }]);
});
