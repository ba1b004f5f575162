// The pages of a weekend, held to what happened at races that went oddly.
import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeReal, describeWith } from '../support/index.ts';
import { card, drawn, go, rowsOf, useDashboard } from './pages.ts';

const link = (page, season, grandPrix, more = '') =>
  `?page=${page}&season=${season}&grand_prix=${grandPrix}${more}`;
const titles = (page) => page.locator('main h2').allInnerTexts();

/** The texts of a chart that match, from the top. */
async function downwards(page, name, pattern) {
  const found = await card(page, name)
    .locator('svg text')
    .evaluateAll((all) => all.map((one) => [one.textContent, one.getBoundingClientRect().top]));
  return found
    .filter(([text]) => pattern.test(text))
    .sort((a, b) => a[1] - b[1])
    .map(([text]) => text);
}

describeWith('Chromium', CHROMIUM)("a weekend's pages", () => {
  const open = useDashboard();

  describeReal('from F1DB', () => {
    const db = inject('f1db').duckdb;
    const classification = async (season, grandPrix) =>
      rowsOf(card(await open(db, link('race', season, grandPrix)), 'Classification'));

    test('tell a shared car from the pit lane, and each kind of unclassified car', async () => {
      expect(
        (await classification(1951, 'French')).slice(0, 4).map((row) => row.slice(0, 4)),
      ).toEqual([
        ['1', 'Luigi Fagioli', 'Winner, shared car 8', '7'],
        ['1', 'Juan Manuel Fangio', 'Winner, shared car 8', '–'],
        ['2', 'José Froilán González', '+58.200, shared car 14', '6'],
        ['2', 'Alberto Ascari', 'Shared car 14', '–'],
      ]);
      const canada = await classification(1976, 'Canadian');
      expect(canada.filter((row) => row[3] === 'Pit lane').map((row) => row[1])).toEqual([
        'Gunnar Nilsson',
      ]);
      expect(canada.slice(-3).map(([place]) => place)).toEqual(['DNS', 'DNS', 'DNQ']);
      expect((await classification(1972, 'Belgian')).map(([place]) => place)).toContain('NC');
    });

    test('give pole in Spain 2012 to Maldonado', async () => {
      const page = await open(db, link('qualifying', 2012, 'Spanish'));
      const names = await downwards(page, 'Gap to pole', /[A-Z]{3}/);
      expect([names[0], names.at(-1)]).toEqual(['1  MAL', 'HAM · EX']);
      expect(await drawn(page, 'Gap to pole')).toEqual(
        expect.arrayContaining(['+0.017', '-0.578']),
      );
      expect(
        (await rowsOf(card(page, 'Classification'))).slice(-2).map((row) => row.slice(0, 2)),
      ).toEqual([
        ['DNQ', 'KAR'],
        ['EX', 'HAM'],
      ]);
    });

    test('say once what a race before 1996 lacks', async () => {
      const page = await open(db, link('race', 1988, 'Monaco'));
      expect(await card(page, 'Not shown').innerText()).toMatch(
        /overtakes and the start\..*1996[^]*pit loss.*2018/,
      );
      expect(await page.locator('.notice').count()).toBe(0);
    });
  });

  describeReal('with laps', () => {
    const db = inject('everything').duckdb;

    test('end the lap chart in the official order', async () => {
      const page = await open(db, link('race', 2023, 'Australian'));
      const names = await downwards(page, 'Positions', /^(?!ALB|RUS|VSC)[A-Z]{3}\b/);
      expect(names.slice(10, 14)).toEqual(['BOT', 'SAI', 'GAS · out', 'OCO · out']);
      expect(await card(page, 'Tyre wear').innerText()).toMatch(
        /hard 0\.003.*Too few clean laps for a figure: soft/,
      );
    });

    test('mark a disqualified winner', async () => {
      const page = await open(db, link('race', 2024, 'Belgian'));
      for (const name of ['Race trace', 'Race pace', 'Positions'])
        expect((await drawn(page, name)).join()).toContain('RUS · DSQ');
    });

    test('say what 2012 lacks, and give equal figures one rank', async () => {
      const page = await open(db, link('race', 2012, 'Spanish'));
      expect(await card(page, 'Not shown').innerText()).toMatch(/Tyres, pit loss.*before 2018/);
      const counts = await downwards(page, 'Overtakes', /^\d+$/);
      const ranks = (await downwards(page, 'Overtakes', /^\d+ +[A-Z]/)).map((name) =>
        parseInt(name),
      );
      expect(ranks).toEqual(ranks.map((_, at) => counts.indexOf(counts[at]) + 1));
      expect(new Set(ranks).size).toBeLessThan(ranks.length);
    });

    test('rank a wet race by its pace gap, and list its tyres as it finished', async () => {
      const page = await open(db, link('pace', 2023, 'Dutch', '&session=race'));
      expect(await titles(page)).not.toContain('Lap time');
      expect(await card(page, 'Pace gap').innerText()).toContain('wet');
      await go(page, 'Tyres');
      expect(
        (await downwards(page, 'Strategy', /^[A-Z]{3}$/))
          .filter((name) => name !== 'WET')
          .slice(0, 4),
      ).toEqual(['VER', 'ALO', 'GAS', 'PER']);
    });

    test('keep the field and its ranks under a filter', async () => {
      const speed = link('speed', 2023, 'Australian', '&session=race');
      const ranks = async (more) =>
        downwards(await open(db, speed + more), 'Longest straight', /^\d+ +[A-Z]/);
      const all = await ranks('');
      expect(all.join()).toMatch(/HAM.*RUS|RUS.*HAM/);
      expect(await ranks('&driver=LEC')).toEqual(all);
      const page = await open(db, link('pace', 2023, 'Australian', '&session=race&driver=LEC'));
      expect(await card(page, 'Lap by lap').innerText()).toMatch(/no clean laps of LEC[^]*VER/);
      expect(await page.locator('.stat').first().innerText()).toContain('of the chosen cars');
    });

    test('have top speeds from traces', async () => {
      const page = await open(db, link('speed', 2023, 'Italian', '&session=qualifying'));
      expect((await drawn(page, 'Top speed on the lap')).join()).toMatch(/3\d\d(\.\d)? · 3\d\d/);
    });

    test("open an old link's driver, name the teammate, and follow the Drivers filter", async () => {
      const page = await open(db, link('teammates', 2023, 'Bahrain', '&driver=VER&focus=ALO'));
      expect(await titles(page)).toContain('ALO against STR, lap by lap');
      await page.getByLabel('Drivers: ALO').click();
      await page.getByRole('checkbox', { name: 'TSU' }).click();
      await settled(page);
      expect(await titles(page)).toContain('TSU against DEV, lap by lap');
      expect(await card(page, 'TSU, race by race').innerText()).toContain('DEV, RIC and LAW');
    });

    test.each([
      ['tyres', ['Laps per compound']],
      ['teammates', ['Gap between teammates', 'VER, race by race']],
    ])('leave out of a whole season what %s has of one race', async (name, expected) => {
      const page = await open(db, link(name, 2023, 'all', '&driver=VER'));
      expect(await titles(page)).toEqual(expected);
      expect(await page.getByText(/^Choose a Grand Prix/).count()).toBe(1);
    });
  });

  test('mark the quickest of each sector', async () => {
    const page = await open(inject('demo').duckdb, '?page=qualifying');
    expect(await card(page, 'Best sectors').locator('.quickest').count()).toBeGreaterThanOrEqual(5);
  });
});
