import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { serve } from '../../api/server.ts';
import { launchBrowser, settled } from '../support/browser.js';

export const PAGES = [
  'Race',
  'Qualifying',
  'Practice',
  'Pace',
  'Tyres',
  'Strategy',
  'Speed',
  'Telemetry',
  'Teammates',
  'Live',
  'Season',
  'KPIs',
  'History',
  'Explore',
  'Data',
];

/** Keeps a browser and its servers for the tests of one `describe`, and gives their `open`. */
export function useDashboard() {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  const servers = new Map();
  afterAll(() => Promise.all([browser, ...servers.values()].map((one) => one.close())));

  /** A new page, on the one server of its warehouse. The test fails on any console error, dialog or foreign request. */
  async function open(db, query = '', { width = 1280, token, mayFail = false } = {}) {
    const server =
      servers.get(db + token) ?? (await serve({ db, host: '127.0.0.1', port: 0, token }));
    servers.set(db + token, server);
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const faults = [];
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        !(token && message.text().includes('401')) &&
        !(mayFail && message.text().startsWith('Failed to load resource')) &&
        faults.push(message.text()),
    );
    for (const event of ['pageerror', 'dialog'])
      page.on(event, (fault) => faults.push(String(fault)));
    page.on(
      'request',
      (request) => request.url().includes(server.url) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${server.url}/${query}`);
    await settled(page);
    return page;
  }
  return open;
}

export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const drawn = (page, name) => card(page, name).locator('svg text').allTextContents();
export const rowsOf = async (region) =>
  (await region.locator('tbody tr').allInnerTexts()).map((row) =>
    row.split('\t').map((cell) => cell.trim()),
  );
export async function go(page, name) {
  await page.getByRole('link', { name, exact: true }).click();
  await settled(page);
}
export async function choose(page, label, value) {
  await page.getByLabel(label, { exact: true }).selectOption(value);
  await settled(page);
}
