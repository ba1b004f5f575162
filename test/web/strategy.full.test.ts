// The Strategy page, and the Race page's chance of winning.
import { describe, expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeReal, describeWith } from '../support/index.ts';
import { card, choose, drawn, rowsOf, useDashboard } from './pages.ts';
import { expectAccessible, expectSound } from './soundness.ts';

const inLink = (page, name) => new URL(page.url()).searchParams.get(name);
const stop = (page, number) => page.getByRole('slider', { name: `Stop ${number}` });
const lapOf = async (page, number) =>
  Number(await stop(page, number).getAttribute('aria-valuenow'));
const outcome = (page) => page.locator('.outcome').innerText();
const planShown = (page, title = 'Your plan') =>
  page.getByRole('heading', { name: title }).locator('span').innerText();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

/** Waits for the link to have the editor's plan, and for its answer. */
async function answered(page) {
  const plan = await planShown(page);
  await page.waitForURL((url) => url.searchParams.get('plan') === plan);
  await settled(page);
  return plan;
}

/** What the API says to the page's own link. */
async function asked(page) {
  const url = new URL(page.url());
  url.searchParams.delete('page');
  return (await fetch(new URL(`/api/strategy${url.search}`, url))).json();
}

/** The middle of a stop, and the width of a lap. */
async function placeOf(page, number, laps) {
  await stop(page, number).scrollIntoViewIfNeeded();
  const { x, y, width, height } = await stop(page, number).boundingBox();
  const bar = await page.locator('.draggable').boundingBox();
  return { x: x + width / 2, y: y + height / 2, lapPx: bar.width / laps };
}

describeWith('Chromium', CHROMIUM)('what would have happened', () => {
  const open = useDashboard();

  describe('in the demo', () => {
    const db = inject('demo').duckdb;
    const RACE = 'season=2025&grand_prix=Demo Lakeside';
    const LAPS = 54;
    const strategy = (more = '', options = {}) =>
      open(db, `?page=strategy&${RACE}${more}`, options);

    test('opens on the runner-up as run, with the error of the fit, and without waiting for the search', async () => {
      const page = await strategy();
      expect(await outcome(page)).toMatch(/0\.0 s\s+This is that plan[^]*real result was P2\./);
      expect(await outcome(page)).toMatch(
        /not a forecast.* a mean of [\d.]+ places from the result/,
      );
      expect(await planShown(page)).toBe(await planShown(page, 'As run'));
      expect([inLink(page, 'driver'), inLink(page, 'plan')]).toEqual([null, null]);
      await expectSound(page, db);

      await page.route(
        (url) => url.pathname === '/api/strategy' && !url.searchParams.has('plan'),
        () => {},
      );
      await page.reload();
      await page.getByText('This is that plan').waitFor();
      await card(page, 'Best plans').getByText('Loading…').waitFor();
    });

    test('follows a drag with one request at a time, and ends on the answer to the last plan', async () => {
      const page = await strategy('&plan=M-20-H');
      const plans = [];
      let release;
      const released = new Promise((resolve) => (release = resolve));
      await page.route('**/api/strategy?*', async (route) => {
        plans.push(new URL(route.request().url()).searchParams.get('plan'));
        await released;
        await route.continue();
      });
      const before = await outcome(page);
      const { x, y, lapPx } = await placeOf(page, 1, LAPS);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 8 * lapPx, y + 60, { steps: 8 });
      await page.mouse.up();
      await page.mouse.move(x, y);
      expect([await lapOf(page, 1), await outcome(page)]).toEqual([28, before]);
      release();
      expect(await answered(page)).toBe('M-28-H');
      expect(plans).toEqual(['M-21-H', 'M-28-H']);

      const { data, race } = await asked(page);
      expect(await outcome(page)).toContain(`${Math.abs(data[0].time_delta).toFixed(1)} s`);
      expect(await outcome(page)).toContain(
        `After lap 28 it rejoins P${race.courses[0].rejoins[0].place}`,
      );
      await card(page, 'Trace').getByRole('button', { name: 'Table' }).click();
      const [lap, gap] = (await rowsOf(card(page, 'Trace'))).at(-1);
      expect(Number(lap)).toBe(LAPS);
      expect(Number(gap)).toBeCloseTo(race.courses[0].trace.at(-1).gap_to_leader, 2);
    });

    test('is edited by keyboard alone, and its link opens the same answer', async () => {
      const page = await strategy('&plan=M-20-H');
      await stop(page, 1).focus();
      for (const key of ['ArrowRight', 'PageUp', 'ArrowLeft', 'ArrowLeft'])
        await page.keyboard.press(key);
      expect(await planShown(page)).toBe('M-24-H');
      for (const key of ['Tab', 'ArrowUp']) await page.keyboard.press(key);
      expect(await planShown(page)).toBe('S-24-H');
      await page.getByRole('button', { name: 'Add a stop' }).press('Enter');
      expect(await planShown(page)).toMatch(/^S-24-H-\d+-H$/);
      await page.getByRole('button', { name: 'Remove stop 2' }).press('Enter');
      expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Stint 2');
      expect(await answered(page)).toBe('S-24-H');
      expect(await outcome(await open(db, new URL(page.url()).search))).toBe(await outcome(page));
    });

    test('takes a finger on a phone, in the dark theme', async () => {
      const page = await strategy('&plan=M-20-H', { width: 390 });
      await press(page, 'Dark theme');
      const { x, y, lapPx } = await placeOf(page, 1, LAPS);
      const screen = await page.context().newCDPSession(page);
      const touch = (type, ...laps) =>
        screen.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: laps.map((lap) => ({ x: x + lap * lapPx, y })),
        });
      await touch('touchStart', 3);
      for (const lap of [7, 10, 13]) await touch('touchMove', lap);
      await touch('touchEnd');
      expect(await answered(page)).toBe('M-30-H');
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
      await expectAccessible(page);
    });

    test('shows the rule that a plan breaks, keeps the editor, and marks a stretched tyre', async () => {
      const page = await strategy('&plan=M-20-H', { mayFail: true });
      await choose(page, 'Stint 2', 'M');
      expect(await answered(page)).toBe('M-20-M');
      expect(await page.getByRole('alert').innerText()).toMatch(/two .*compounds/);
      await expectAccessible(page);

      await choose(page, 'Stint 1', 'S');
      await stop(page, 1).press('End');
      expect(await answered(page)).toBe(`S-${LAPS - 1}-M`);
      expect(await outcome(page)).toContain('runs a tyre for longer than anyone did');
      expect(await page.locator('.stretched').count()).toBe(1);
      await expectAccessible(page);
    });

    test('falls back on the plan that was run if it cannot read the link', async () => {
      const page = await strategy('&plan=<b>&driver=Nobody', { mayFail: true });
      expect(await page.getByRole('alert').innerText()).toContain('<b>');
      expect(await page.locator('main').innerText()).toContain('does not have Nobody');
      expect(await planShown(page)).toBe(await planShown(page, 'As run'));
      await press(page, 'Reset');
      await page.getByText('This is that plan').waitFor();
    });

    test('loads a plan of the search, and drops it for another driver or race', async () => {
      const page = await strategy();
      const best = card(page, 'Best plans').locator('tbody button').last();
      const others = { Driver: { index: 4 }, 'Grand Prix': 'Demo Valley' };
      for (const [label, other] of Object.entries(others)) {
        await best.click();
        expect(await answered(page)).toBe(await best.innerText());
        expect(await best.getAttribute('aria-pressed')).toBe('true');
        await choose(page, label, other);
        expect(inLink(page, 'plan')).toBeNull();
        expect(await outcome(page)).toContain('This is that plan');
      }
    });

    test('turns the flags off, and the rivals with them', async () => {
      const page = await strategy();
      const winner = await page
        .getByLabel('Driver', { exact: true })
        .locator('option')
        .first()
        .innerText();
      expect(await drawn(page, 'Trace')).toEqual(expect.arrayContaining(['SC', winner]));
      expect(await page.locator('.plan-flags').innerText()).toMatch(/SC, laps \d+–\d+/);
      await page.getByRole('switch').press('Space');
      await settled(page);
      expect([inLink(page, 'flags'), await page.locator('.shade').count()]).toEqual(['false', 0]);
      expect((await drawn(page, 'Trace')).filter((text) => ['SC', winner].includes(text))).toEqual(
        [],
      );
    });

    test('Race names the drivers who had a real chance, and no others', async () => {
      const page = await open(db, `?page=race&${RACE}`);
      const names = (await drawn(page, 'Chance of winning')).filter((text) => /^D\d\d$/.test(text));
      await card(page, 'Chance of winning').getByRole('button', { name: 'Table' }).click();
      const rows = await rowsOf(card(page, 'Chance of winning'));
      const likely = rows.filter(([, , chance]) => Number(chance) >= 10).map(([, name]) => name);
      expect(new Set(names)).toEqual(new Set(likely));
      expect(names.length).toBeGreaterThan(0);
    });
  });

  describeReal('in real races', () => {
    const db = inject('seasons').duckdb;
    const link = (page, season, name) => `?page=${page}&season=${season}&grand_prix=${name}`;

    test("has Pérez's two stops in Abu Dhabi 2022, and the one stop that he might have made", async () => {
      const page = await open(db, `${link('strategy', 2022, 'Abu Dhabi')}&driver=PER`);
      expect(await planShown(page, 'As run')).toBe('M-15-H-33-H');
      await press(page, 'Remove stop 2');
      expect(await answered(page)).toBe('M-15-H');
      expect(await outcome(page)).toMatch(/real result was P3[^]*After lap 15 it rejoins P\d/);
      await expectSound(page, db);
    });

    test('shades the red flags of Australia 2023', async () => {
      const page = await open(db, link('strategy', 2023, 'Australian'), { width: 390 });
      expect((await page.locator('.plan-flags').innerText()).match(/Red flag/g)).toHaveLength(3);
      await expectSound(page, db);
      await expectAccessible(page);
    });

    test('gives the rain of Monaco 2023 as its reason, and ends the chances where it came', async () => {
      const page = await open(db, link('strategy', 2023, 'Monaco'));
      expect(await card(page, 'What if').locator('.notice').innerText()).toMatch(/wet|rain/);
      expect(await page.getByRole('slider').count()).toBe(0);
      await expectSound(page, db);
      const race = await open(db, link('race', 2023, 'Monaco'));
      expect(await card(race, 'Chance of winning').locator('.warning').innerText()).toMatch(
        /from lap 52: in a wet/,
      );
      expect(await drawn(race, 'Chance of winning')).toContain('VER');
    });
  });
});
