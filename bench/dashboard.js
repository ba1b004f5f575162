// How soon the Race page shows its classification and its first chart, beside release 1.1.0.
import { join } from 'node:path';
import { median } from '../dist/common/statistics.js';
import { CHROMIUM, launchBrowser, settled } from '../test/support/browser.js';
import { startServer } from '../test/support/servers.js';
import { F1DW, ms, report, runProcess } from './harness.js';
import { realData, releasedF1dw, scratch } from './inputs.js';

const ROUNDS = 5;
const RACES = ['Bahrain', 'Monaco', 'Dutch', 'Japanese'];

const SIGHTS = {
  classification: '[aria-label="Classification"] tbody tr',
  'first chart': '[aria-label="Race trace"] [role="img"] path',
};

/** Runs in the page, and notes when each sight first appears. */
function watchFor(sights) {
  const { document, MutationObserver } = globalThis;
  const seenMs = (globalThis.seenMs = {});
  new MutationObserver(() => {
    for (const [name, selector] of Object.entries(sights))
      if (document.querySelector(selector)) seenMs[name] ??= performance.now();
  }).observe(document, { childList: true, subtree: true });
}

async function visit(context, url, race) {
  const page = await context.newPage();
  await page.addInitScript(watchFor, SIGHTS);
  await page.goto(`${url}/?page=race&season=2023&grand_prix=${race} Grand Prix`);
  await page.waitForSelector(SIGHTS['first chart'], { state: 'attached' });
  await settled(page);
  const seenMs = await page.evaluate('seenMs');
  await page.close();
  return seenMs;
}

/** One start of the server: the first page is opened at once, and then other races are. */
async function sitting(browser, f1dw, db) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 } });
  const startMs = performance.now();
  const server = await startServer([f1dw, 'serve', '--db', db, '--port', '0']);
  const listeningMs = performance.now() - startMs;
  const visits = [];
  for (const race of RACES) visits.push(await visit(context, server.url, race));
  await Promise.all([context.close(), server.stop()]);
  return { listeningMs, first: visits.slice(0, 1), later: visits.slice(1) };
}

export async function run() {
  const folders = ['seasons-2022-2023', 'ergast', 'f1db'].map((name) => realData(name));
  if (!CHROMIUM || folders.includes(null))
    return console.log('skipped: it needs Chromium, and the real data in F1_TEST_DATA');
  const sides = [F1DW, releasedF1dw()].map((f1dw, at) => ({
    f1dw,
    db: join(scratch, `dashboard-${at}.duckdb`),
    sittings: [],
  }));
  for (const { f1dw, db } of sides) await runProcess(f1dw, 'etl', ...folders, '--db', db);
  const browser = await launchBrowser();
  for (let round = 0; round < ROUNDS; round++)
    for (const { f1dw, db, sittings } of sides) sittings.push(await sitting(browser, f1dw, db));
  await browser.close();

  function compare(what, goal, timesOf) {
    const [ours, released] = sides.map(({ sittings }) => median(sittings.flatMap(timesOf)));
    report(`${what} / release 1.1.0`, ours / released, goal, `${ms(ours)} / ${ms(released)}`);
  }
  for (const which of ['first', 'later'])
    for (const sight of Object.keys(SIGHTS))
      compare(`Race page, ${which} visit: ${sight}`, { atMost: 1 }, (one) =>
        one[which].map((seenMs) => seenMs[sight]),
      );
  compare("The server's start", {}, (one) => one.listeningMs);
}
