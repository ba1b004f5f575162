import { expect, test } from 'vitest';
import { DAY_MS } from '../../common/time.ts';
import { load } from '../../etl/load.ts';
import { newDb, sql } from '../support/index.ts';
import { car, mirrorFiles, SESSION, stream, withClockMoved } from '../support/made-up-feed.ts';
import { startMirror } from '../support/mirror-server.ts';
import { fetchFrom } from './fetch-from.ts';

const TIMING = `${SESSION}/TimingData.jsonStream`;

/** The made-up race with a stop for car 2, whose last line has no line break. */
function raceWithStop() {
  const files = mirrorFiles();
  const stop = stream(car(2, 280, { InPit: true }), car(2, 302.5, { InPit: false }));
  const lines = (files[TIMING] + stop).replaceAll('\ufeff', '').trim().split('\r\n');
  return { ...files, [TIMING]: lines.sort().join('\r\n') };
}

async function lapsWithClockMoved(byMs) {
  const files = Object.entries(raceWithStop()).map(([path, text]) => [
    path,
    withClockMoved(text, byMs),
  ]);
  const { out, warnings, failures } = await fetchFrom(await startMirror(Object.fromEntries(files)));
  expect([warnings, failures]).toEqual([[], []]);
  const db = newDb();
  await load({ db, paths: [out], strict: true });
  return sql(db, 'SELECT * FROM laps_flat ORDER BY driver, lap_number');
}

test.each([
  ['passes 24 hours during a pit stop', DAY_MS - 290_000],
  ['has a day from its first line', DAY_MS],
  ['has run for 30 days', 30 * DAY_MS],
])('an archive whose clock %s gives the same laps', async (_, byMs) => {
  const usual = await lapsWithClockMoved(0);
  expect(usual[4]).toMatchObject({ lap_kind: 'pit_in', pit_time_s: 22.5 });
  expect(await lapsWithClockMoved(byMs)).toEqual(usual);
});
