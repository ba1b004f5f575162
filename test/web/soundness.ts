// What no page may show: an error, a member's raw name, or a reason that the warehouse contradicts.
import axe from 'axe-core';
import { expect } from 'vitest';
import { memoize } from '../../common/collections.ts';
import { sql } from '../support/index.ts';

/** What a reason can deny, and the rows that would prove it wrong. */
const DENIALS = [
  [/no timed laps of/, 'fact_lap'],
  [/no results of/, 'fact_result'],
  [/no qualifying results of/, 'fact_qualifying'],
  [/no official laps of/, 'fact_race_lap'],
  [/no standings of/, 'fact_standing'],
  [/no traces of/, 'fact_trace'],
  [/no traced corners of/, 'fact_corner'],
  [/no stints of/, 'fact_stint'],
  [/no pit stops (of|in)/, 'fact_pit_stop'],
  [/no overtakes (of|in)/, 'fact_overtake'],
  [/no safety cars or red flags/, 'fact_neutralisation'],
  [/No undercut was tried/, 'fact_stint', 'undercut IS NOT NULL'],
  [/No long run/, 'fact_lap', 'is_long_run'],
  [/no telemetry for/, 'fact_lap', 'avg_speed_kph IS NOT NULL'],
  [/no tyre data for/, 'fact_stint', 'tyre_key > 0'],
  [/no modelled pace for/, 'fact_lap', 'corrected_lap_ms IS NOT NULL'],
  [/There has been no /, 'load_session'],
];

/** Read from the tables, so that the cube does not vouch for itself. */
const disproofsIn = memoize(async (db) => {
  const lists = DENIALS.map(
    ([, table, where = 'TRUE'], denial) =>
      `SELECT ${denial} AS denial, season, g.name, kind FROM dim_session s JOIN dim_grand_prix g USING (grand_prix_key)
       WHERE session_key IN (SELECT session_key FROM ${table} WHERE ${where})`,
  );
  return sql(db, lists.join(' UNION ALL '));
});

/** The kind of session that a reason is about. */
function kindIn(text, link) {
  const named = /(?:of|for) the (?:\d+ )?(race|sprint qualifying|sprint|qualifying)/.exec(
    text,
  )?.[1];
  return named?.replace(' ', '_') ?? link.get('session');
}

function faultsOf(text, link, disproofs) {
  // A KPI's reason can be about its baseline.
  const season = Number(/^Baseline: .* of (\d{4})/.exec(text)?.[1] ?? link.get('season'));
  const isWholeSeason = link.get('page') === 'season' || link.get('grand_prix') === 'all';
  const there = disproofs.filter(
    (row) =>
      row.season === season &&
      (isWholeSeason || row.name === link.get('grand_prix')) &&
      row.kind === (kindIn(text, link) ?? row.kind),
  );
  const has = (table) => there.some(({ denial }) => DENIALS[denial][1] === table);
  const firstSeason = /(?:No source has [^.]* before|began in|begin in) (\d{4})/.exec(text)?.[1];
  const updated = /update (?:-- )?(\d{4})/.exec(text)?.[1];
  return [
    there.some(({ denial }) => DENIALS[denial][0].test(text)) && 'denies what is stored',
    season >= firstSeason && 'blames an era that is over',
    updated < 2018 && 'advises an update that no source can serve',
    updated < 2021 && !text.includes('subscription') && 'leaves out the subscription',
    /update history/.test(text) &&
      has('fact_standing') &&
      season < 2025 &&
      'advises what is loaded',
    /No undercut was tried/.test(text) && !has('fact_stint') && 'claims what it cannot see',
    /There has been no practice/.test(text) && season < 2018 && 'denies that there was practice',
    /There is no figure/.test(text) && 'is no reason',
  ]
    .filter(Boolean)
    .map((fault) => `"${text}" ${fault}`);
}

export async function expectSound(page, db) {
  const link = new URL(page.url()).searchParams;
  const [reasons, failures, shown] = await Promise.all([
    page.locator('.notice, .warning').allInnerTexts(),
    page.locator('.failure').allInnerTexts(),
    page.locator('main').innerText(),
  ]);
  const disproofs = await disproofsIn(db);
  // Commands, paths and SQL are meant to be typed as they are.
  const typed = await page.locator('main :is(code, pre)').allInnerTexts();
  const prose = typed.reduce((text, code) => text.replace(code, ''), shown).replace(/"[^"]*"/g, '');
  const raw = prose.match(
    /(?<![\w/.-])[a-z][a-z\d]*(_[a-z\d]+)+(?![\w/-]|\.\w)|\b(undefined|NaN|null)\b|\[object|!=/g,
  );
  const faults = [
    ...failures,
    ...(raw ?? []).map((name) => `shows ${name}`),
    ...reasons.flatMap((text) => faultsOf(text, link, disproofs)),
  ];
  expect.soft([String(link), [...new Set(faults)]]).toEqual([String(link), []]);
}

/** Fails on what axe calls serious or critical. */
export async function expectAccessible(page, within = 'html') {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    `axe.run('${within}', { resultTypes: ['violations'] })`,
  );
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`);
  const link = new URL(page.url()).search;
  expect.soft([link, serious]).toEqual([link, []]);
}
