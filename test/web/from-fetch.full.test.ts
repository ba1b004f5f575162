// From the services' recorded replies to the page, with nothing else in the warehouse.
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { fetchFrom } from '../fetch/fetch-from.ts';
import { CHROMIUM } from '../support/browser.js';
import { describeReal, describeWith, f1dw, newDb, newFolder, realData } from '../support/index.ts';
import { officialRace } from '../support/official.ts';
import { recorded } from '../support/openf1.ts';
import { startStandIn } from '../support/stand-in.ts';
import { expectSound } from './soundness.ts';
import { card, drawn, go, rowsOf, useDashboard } from './pages.ts';

/** A warehouse of one session, from a mirror that has only these services. */
async function fetched(services, ...args) {
  const [mirror, cwd, db] = [newFolder(), newFolder(), newDb()];
  for (const name of ['schedule', ...services])
    symlinkSync(realData('mirror', name), join(mirror, name));
  await f1dw(['fetch', ...args, '--source', 'archive', '--no-telemetry', '--mirror', mirror], {
    cwd,
  });
  await load({ db, paths: [join(cwd, 'data')] });
  return db;
}

const podiumOf = async (page) =>
  (await rowsOf(card(page, 'Classification'))).slice(0, 3).map((row) => row.slice(0, 3));

describeWith('Chromium', CHROMIUM)('the dashboard', () => {
  const open = useDashboard();

  describeReal('after a fetch', () => {
    test('of a race with Jolpica has its official result, in a season of one race', async () => {
      const db = await fetched(['livetiming', 'jolpica'], '2018', '--round', '4');
      const page = await open(db);
      expect(page.url()).toMatch(/page=race&season=2018&grand_prix=Azerbaijan.*&session=race/);
      expect(await podiumOf(page)).toEqual([
        ['1', 'Lewis Hamilton', 'Winner'],
        ['2', 'Kimi Räikkönen', '+2.460'],
        ['3', 'Sergio Pérez', '+4.024'],
      ]);
      expect(await drawn(page, 'Race trace')).toEqual(expect.arrayContaining(['HAM', 'SC']));
      await expectSound(page, db);
      await go(page, 'Season');
      expect(await card(page, 'Pace in races').innerText()).toMatch(/only 1 of 21 races of 2018/);
      await expectSound(page, db);
    });

    test('of a race without Jolpica has the order of its laps, and says so', async () => {
      const db = await fetched(['livetiming'], '2026', '--round', '1');
      const page = await open(db);
      expect((await podiumOf(page)).map(([, name]) => name)).toEqual([
        expect.stringMatching(/Russell|RUS/),
        expect.stringMatching(/Antonelli|ANT/),
        expect.stringMatching(/Leclerc|LEC/),
      ]);
      expect(await card(page, 'Classification').innerText()).toContain('By the laps alone');
      expect(await drawn(page, 'Race trace')).toContain('RUS');
      for (const name of ['Race', 'Qualifying', 'Pace', 'Tyres', 'Speed', 'Season']) {
        await go(page, name);
        expect(page.url()).toContain('season=2026&grand_prix=Australian');
        await expectSound(page, db);
      }
    });

    test('of a sprint opens on it, with its trace', async () => {
      const args = ['2025', '--round', '6', '--session', 'sprint'];
      const db = await fetched(['livetiming', 'jolpica'], ...args);
      const page = await open(db);
      expect(page.url()).toContain('session=sprint');
      expect((await podiumOf(page)).map(([, name]) => name)).toEqual([
        'Lando Norris',
        'Oscar Piastri',
        'Lewis Hamilton',
      ]);
      expect(await drawn(page, 'Race trace')).toContain('NOR');
      await expectSound(page, db);
    });

    test('of a race with a red flag shows the flag, and not its wait as a gap', async () => {
      const schedule = 'schedule/schedule_2024.json';
      const services = await startStandIn({
        files: { [schedule]: readFileSync(realData('mirror', schedule)) },
        openf1: (endpoint, key) => recorded(key ?? '.', endpoint),
        official: officialRace,
      });
      const { out } = await fetchFrom(services, {
        seasons: [2024],
        round: 4,
        withTelemetry: false,
      });
      const db = newDb();
      await load({ db, paths: [out] });
      const page = await open(db, '?page=race&table=race-trace&sort=race-trace:-gap_to_leader');
      expect(await card(page, 'Timeline').innerText()).toMatch(/Red flag/);
      expect(await drawn(page, 'Positions')).toEqual(expect.arrayContaining(['VER', 'Red flag']));
      // Sargeant went off, and ended two and a half minutes behind. The cars stood for half an hour.
      expect((await rowsOf(card(page, 'Race trace')))[0].at(-1)).toMatch(/^\+[12]:\d\d\.\d{3}$/);
      await expectSound(page, db);
    });
  });
});
