import { expect, test } from 'vitest';
import { readCompetitors } from '../../cube/competitors.ts';
import { openCubes } from '../../cube/open.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { dbWith, newFolder, onBothDatabases } from '../support/index.ts';

onBothDatabases('the list of drivers and teams', (database) => {
  test.each(['memory', 'database'])('has those with only laps, from %s', async (engine) => {
    const laps = madeUpLaps({ team: 'Red Bull' }, { drivers: ['VER', 'ZZZ'] });
    const db = await dbWith(newFolder({ 'laps.csv': lapsCsv(laps) }), database);
    const cubes = await openCubes({ db, engine });
    expect(await cubes.ask(readCompetitors).finally(() => cubes.close())).toMatchObject({
      drivers: [
        { member: 'VER', name: 'Max Verstappen', other_names: ['VER', 'max_verstappen'] },
        { member: 'ZZZ', name: 'ZZZ', last_name: null, seasons: [2023] },
      ],
      teams: [{ member: 'Red Bull', other_names: ['red_bull', 'Red Bull Racing'] }],
    });
  });
});
