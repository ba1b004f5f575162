import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mondrianSchema } from '../dist/cube/export/mondrian.js';
import { hasMondrian, startMondrian } from '../test/support/mondrian.js';
import { serveAndConnect } from './client.js';
import { alternate, ms, report, timed } from './harness.js';
import { mariadb, scratch, warehouse } from './inputs.js';

/** Each reads the whole fact table. */
export const QUERIES = [
  { measures: ['pace', 'lap_count'], by: ['team'] },
  { measures: ['lap_time_avg', 'speed_ls_max'], by: ['season', 'driver'] },
  { measures: ['pace'], by: ['circuit', 'tyre'] },
  { measures: ['lap_count'], by: ['track_status', 'weather'] },
];

export const asUrl = ({ measures, by }) => `measures=${measures}&by=${by}`;

function asMdx({ measures, by }) {
  const rows = by.map((name) => `[${name}].Children`).join(' * ');
  return `select {${measures.map((name) => `[Measures].[${name}]`)}} on 0, non empty ${rows} on 1 from [laps]`;
}

/** One question alone is too short to measure. */
async function meanOfTen(work) {
  const totalMs = await timed(async () => {
    for (let again = 0; again < 10; again++) await work();
  });
  return totalMs / 10;
}

async function atSize(size, atLeast, rounds) {
  const [db, schema] = [await warehouse(size, 'mariadb'), join(scratch, 'schema.xml')];
  writeFileSync(schema, mondrianSchema());
  const [memory, database] = [await serveAndConnect(db), await serveAndConnect(db, 'database')];
  const mondrian = hasMondrian() ? startMondrian(db, schema) : null;
  try {
    for (let warm = 0; warm < 200; warm++)
      await memory.askAfresh(asUrl(QUERIES[warm % QUERIES.length]));
    for (const query of QUERIES) {
      const { ours, ...peers } = await alternate(rounds, {
        MariaDB: () => timed(() => database.askAfresh(asUrl(query))),
        ...(mondrian && { Mondrian: async () => (await mondrian.ask(asMdx(query))).ms }),
        ours: () => meanOfTen(() => memory.askAfresh(asUrl(query))),
      });
      for (const [peer, peerMs] of Object.entries(peers)) {
        report(
          `${peer} / memory engine, ${size} size, by ${query.by}`,
          peerMs / ours,
          { atLeast },
          `${ms(peerMs)} / ${ms(ours)}`,
        );
      }
    }
  } finally {
    mondrian?.stop();
    await Promise.all([memory.stop(), database.stop()]);
  }
}

const TWENTY = [
  ['pace,lap_count', 'team'],
  ['pace_gap_pct', 'season,driver'],
  ['tyre_wear', 'circuit,tyre'],
  ['lap_count', 'track_status,weather'],
  ['speed_ls_max,speed_ls_avg', 'team'],
].flatMap(([measures, by]) =>
  ['', '&season=2023', '&tyre=SOFT,MEDIUM', '&where=lap_number<30'].map(
    (filter) => `measures=${measures}&by=${by}${filter}`,
  ),
);

/** As a user meets it: nothing is warm, and no question comes twice. */
async function fromTheStart() {
  const db = await warehouse('usual', 'mariadb');
  const askAll = (engine) => async () => {
    const server = await serveAndConnect(db, engine);
    await server.connect();
    return timed(async () => {
      for (const query of TWENTY) await server.askAfresh(query);
    }).finally(() => server.stop());
  };
  const { ours, theirs } = await alternate(15, {
    ours: askAll('memory'),
    theirs: askAll('database'),
  });
  report(
    "MariaDB / memory engine, twenty questions from the server's start",
    theirs / ours,
    { atLeast: 10 },
    `${ms(theirs)} / ${ms(ours)}`,
  );
}

export async function run() {
  if (!(await mariadb())) return console.log('skipped: MariaDB is not installed');
  await fromTheStart();
  await atSize('usual', 10, 11);
  await atSize('tenfold', 50, 3);
}
