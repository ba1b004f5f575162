import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { openLive } from '../../live/live.ts';
import { sql } from '../support/index.ts';
import { feed, listenAsHub } from '../support/live-hub.js';
import { between, madeUpRace, snapshotAfter } from '../support/made-up-live.ts';

export async function startHub(...scripts) {
  const hub = await listenAsHub(...scripts);
  onTestFinished(hub.close);
  return hub;
}

/** Follows in this process, until the source ends or `stop`. */
export async function follow(options) {
  const [said, warned, stopper] = [[], [], new AbortController()];
  const run = await openLive(options, {
    say: (line) => said.push(line),
    warn: (line) => warned.push(line),
  });
  const done = run(stopper.signal);
  done.catch(() => {});
  const stop = () => (stopper.abort(), done);
  onTestFinished(() => stop().catch(() => {}));
  return { said, warned, done, stop };
}

export async function until(isSo) {
  while (!(await isSo())) await sleep(25);
}

/** Every lap with its members' names, and what was worked out from them. Keys follow the order of loading. */
export async function contents(db) {
  const named = (table, order) =>
    sql(
      db,
      `SELECT d.label, f.* FROM ${table} f JOIN dim_driver d ON d.driver_key = f.driver_key ORDER BY d.label${order}`,
    ).then((rows) =>
      rows.map((row) => Object.entries(row).filter(([name]) => !/_key$|^load_id$/.test(name))),
    );
  return {
    laps: await sql(db, 'SELECT * FROM laps_flat ORDER BY date, session, driver, lap_number'),
    sessions: await sql(db, 'SELECT season, round, kind, start_utc, race_date FROM dim_session'),
    drives: await named('fact_drive', ''),
    stints: await named('fact_stint', ', f.stint'),
    traces: await named('fact_trace', ''),
  };
}

/** As "AAA 2". */
export async function lapsIn(db, where = '1 = 1') {
  const rows = await sql(
    db,
    `SELECT driver, lap_number FROM laps_flat WHERE ${where} ORDER BY 1, 2`,
  );
  return rows.map(({ driver, lap_number }) => `${driver} ${lap_number}`);
}

export const ofBoth = (...numbers) =>
  ['AAA', 'BBB'].flatMap((driver) => numbers.map((number) => `${driver} ${number}`));

/** A connection that hears the race from `from` to `to`, and then does `after`. */
export const span =
  (from, to, after = () => {}, race = madeUpRace()) =>
  async (connection) => {
    const { send, reply } = connection;
    await send(reply(snapshotAfter(between(race, 0, from))), ...between(race, from, to).map(feed));
    await after(connection);
  };
