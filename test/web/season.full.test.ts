import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { dbWith, describeReal, describeWith, newFolder } from '../support/index.ts';
import { card, choose, drawn, rowsOf, useDashboard } from './pages.ts';
import { expectAccessible } from './soundness.ts';

const RAW_NAME = /\b[a-z\d]+_[a-z\d_]+\b|catalunya-\d/;

const textOf = (page, name) => card(page, name).innerText();
const panelsOf = async (page, name) =>
  (await drawn(page, name)).filter((text) => text.includes(' · '));

describeWith('Chromium', CHROMIUM)('Season, KPIs and History', () => {
  const open = useDashboard();

  test('a season of one timed race says once why it has no standings', async () => {
    const db = await dbWith(newFolder({ 'laps.csv': lapsCsv(madeUpLaps({}, { laps: 12 })) }));
    const page = await open(db, '?page=season');
    expect(await textOf(page, 'The championship')).toMatch(/no standings .*update history/);
    expect(await card(page, "Drivers' standings").count()).toBe(0);
    expect(await textOf(page, 'Pace in races')).toMatch(/only 1 of 22 races of 2023/);
  });

  test('the chances of both titles are drawn round by round, and end in certainty', async () => {
    const page = await open(inject('demo').duckdb, '?page=season&table=drivers-title-chances');
    const rows = await rowsOf(card(page, "Drivers' title chances"));
    expect(rows[0].slice(-2)).not.toContain('100.0');
    expect(rows.findLast((row) => row.includes('true')).at(-1)).toBe('100.0');
    expect(await drawn(page, "Constructors' title chances")).toContain('Chance of the title (%)');
    await expectAccessible(page);
  });

  test('a chosen team keeps its panel and its number, on a phone too', async () => {
    const { duckdb } = inject('demo');
    const all = await panelsOf(await open(duckdb, '?page=season'), 'Pace in races');
    const page = await open(duckdb, '?page=season', { width: 390 });
    const [, team] = (await rowsOf(card(page, "Teammates' duels"))).map(([name]) => name);
    await page.goto(`${page.url()}&team=${team}`);
    await settled(page);
    expect(all).toHaveLength(10);
    expect(await panelsOf(page, 'Pace in races')).toEqual(all);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  });

  test('a verdict on top speed is the same in its detail', async () => {
    const page = await open(inject('demo').duckdb, '?page=kpis&target_drs=-50');
    const verdict = page.locator('td:last-child > .verdict.met').first();
    await verdict.click();
    const detail = page.getByRole('region', { name: /: DRS$/ });
    expect(await detail.locator('thead').first().innerText()).toMatch(
      /Lap time target\s+Top speed target\s*$/,
    );
    expect((await rowsOf(detail)).map((row) => row.slice(-2))).toContainEqual([
      '✗ Missed',
      '✓ Met',
    ]);
  });

  describeReal('on the real history', () => {
    const season = (year, db = 'f1db') => open(inject(db).duckdb, `?page=season&season=${year}`);

    test('1988 has its champions, and the points that Prost dropped', async () => {
      const page = await season(1988);
      expect(await textOf(page, 'The championship')).toMatch(
        /Drivers' champion\s+Ayrton Senna[^]*Constructors' champion\s+McLaren/,
      );
      expect((await rowsOf(card(page, "Drivers' standings"))).slice(0, 2)).toEqual([
        ['1', 'Ayrton Senna', '90', '94', '8', 'McLaren'],
        ['2', 'Alain Prost', '87', '105', '7', 'McLaren'],
      ]);
      expect(await textOf(page, "Drivers' championship")).toMatch(/scores were dropped/);
    });

    test.each([
      [1997, "Drivers'", ['DSQ', 'Michael Schumacher', '78', '5', 'Ferrari'], 'MSC · DSQ'],
      [2007, "Constructors'", ['DSQ', 'McLaren', '0', '218', '8'], 'McLaren · DSQ'],
    ])('%i has the excluded last, and marked', async (year, whose, row, label) => {
      const page = await season(year);
      expect((await rowsOf(card(page, `${whose} standings`))).at(-1)).toEqual(row);
      expect(await drawn(page, `${whose} championship`)).toContain(label);
    });

    test("1955 had no constructors' title, and nothing to load", async () => {
      const page = await season(1955);
      expect(await textOf(page, "Constructors' standings")).toMatch(/began in 1958/);
      expect(await page.locator('main').innerText()).not.toMatch(/f1dw update/);
    });

    test("2026 has leaders, and Piastri's line has McLaren's colour", async () => {
      const page = await season(2026);
      expect(await textOf(page, 'The championship')).toMatch(/round 11 of 23[^]*Drivers' leader/);
      const lines = card(page, "Drivers' championship").locator('path[stroke="#FF8000" i]');
      expect(await lines.count()).toBe(2);
    });

    test('the corners say how few laps they rest on', async () => {
      expect(await textOf(await season(2023, 'everything'), 'Teams by class of corner')).toMatch(
        /\d+ laps by \d+ drivers at \d+ Grands Prix[^]*not from the same Grands Prix/,
      );
    });

    test('Consistency opens on the latest season with lap times, and the link says which', async () => {
      const page = await open(inject('everything').duckdb, '?page=history');
      expect(page.url()).toMatch(/report=driver-dominance&from=1950&to=\d{4}/);
      await card(page, 'Driver dominance').getByRole('button', { name: 'All rows' }).click();
      await expect.poll(() => page.locator('tbody tr').count()).toBeGreaterThan(700);
      await choose(page, 'Report', 'Consistency');
      const link = new URL(page.url()).searchParams;
      expect(link.get('from')).toBe(link.get('to'));
      expect((await rowsOf(card(page, 'Consistency'))).length).toBeGreaterThan(5);
    });

    test('Consistency without any lap times advises the history, for this warehouse', async () => {
      const page = await open(inject('f1db').duckdb, '?page=history&report=consistency&to=2012');
      expect(await textOf(page, 'Consistency')).toMatch(
        /no lap times of 2012\. "f1dw update history --db \S+" gets them/,
      );
    });

    test.each([
      'season&season=2023',
      'season&season=1955',
      'kpis&season=2023&kpi=drs&kpi_team=Ferrari',
      'history&report=driver-dominance',
      'history&report=worst-season',
    ])('%s shows no raw name, and passes axe', async (query) => {
      const page = await open(inject('everything').duckdb, `?page=${query}`);
      const text = await page.locator('main').innerText();
      expect(text.replace(/"[^"]*"/g, '')).not.toMatch(RAW_NAME);
      await expectAccessible(page);
    });
  });
});
