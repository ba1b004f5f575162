import { chromium } from 'playwright-core';
import { findProgram } from './mariadb.js';

// The shell is Chromium without its windows and menus, and is quicker.
export const CHROMIUM =
  process.env.F1_TEST_CHROMIUM ??
  findProgram('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');

export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** Waits until every card has its figures, and has drawn them. */
export async function settled(page) {
  await page.waitForSelector('h1');
  const isQuiet = () =>
    !globalThis.document.querySelector('[aria-busy="true"], [role="img"]:empty');
  // One answer can set off the next question, so the quiet has to last.
  do {
    await page.waitForFunction(isQuiet);
    await page.waitForTimeout(150);
  } while (!(await page.evaluate(isQuiet)));
}
