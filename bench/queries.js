import { serveAndConnect } from './client.js';
import { alternate, ms, report, timed } from './harness.js';
import { mariadb, warehouse } from './inputs.js';

/** Each reads the whole fact table. */
export const QUERIES = [
  { measures: ['pace', 'lap_count'], by: ['team'] },
  { measures: ['lap_time_avg', 'speed_ls_max'], by: ['season', 'driver'] },
  { measures: ['pace'], by: ['circuit', 'tyre'] },
  { measures: ['lap_count'], by: ['track_status', 'weather'] },
];

export const asUrl = ({ measures, by }) => `measures=${measures}&by=${by}`;

export async function run() {
  if (!(await mariadb())) return console.log('skipped: MariaDB is not installed');
  for (const [size, atLeast, rounds] of [
    ['usual', 10, 21],
    ['tenfold', 50, 5],
  ]) {
    const db = await warehouse(size, 'mariadb');
    const [memory, database] = [await serveAndConnect(db), await serveAndConnect(db, 'database')];
    try {
      for (let warm = 0; warm < 200; warm++)
        await memory.askAfresh(asUrl(QUERIES[warm % QUERIES.length]));
      for (const query of QUERIES) {
        const times = await alternate(rounds, {
          database: () => timed(() => database.askAfresh(asUrl(query))),
          // Ten at a time, as one alone is too short to measure.
          memory: async () =>
            (await timed(async () => {
              for (let again = 0; again < 10; again++) await memory.askAfresh(asUrl(query));
            })) / 10,
        });
        report(
          `MariaDB / memory, ${size} size, by ${query.by}`,
          times.database / times.memory,
          { atLeast },
          `${ms(times.database)} / ${ms(times.memory)}`,
        );
      }
    } finally {
      await Promise.all([memory.stop(), database.stop()]);
    }
  }
}
