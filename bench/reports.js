import { join } from 'node:path';
import { openCubes } from '../dist/cube/open.js';
import { REPORT_CUBES, REPORTS, runReport } from '../dist/cube/reports/reports.js';
import { alternate, F1DW, ms, report, runProcess, timed } from './harness.js';
import { realData, scratch } from './inputs.js';

/** The statements that a report sends, and a way to send them to DuckDB with nothing of ours between. */
function bareSql(cubes, name, query, work) {
  return cubes.ask(async (session) => {
    const { db } = session.snapshot;
    const [statements, send] = [[], db.query.bind(db)];
    db.query = (...statement) => (statements.push(statement), send(...statement));
    await runReport(session, name, query);
    return work(async () => {
      for (const [sql, values] of statements)
        (await db.connection.runAndReadAll(sql, values)).getRowObjects();
    });
  });
}

export async function run() {
  if (!realData('ergast')) return console.log('skipped: it needs the Ergast dump in F1_TEST_DATA');
  const db = join(scratch, 'history.duckdb');
  await runProcess(F1DW, 'etl', realData('ergast'), '--db', db);
  const cubes = await openCubes({ db, timeoutSeconds: 600 }, REPORT_CUBES);
  for (const [name, { needsTeam }] of Object.entries(REPORTS)) {
    const query = needsTeam ? { team: 'Ferrari' } : {};
    const times = await bareSql(cubes, name, query, (bare) =>
      alternate(21, {
        bare: () => timed(bare),
        ours: () => timed(() => cubes.report(name, query)),
      }),
    );
    report(
      `Report ${name}, all seasons / its SQL on bare DuckDB`,
      times.ours / times.bare,
      { atMost: 3 },
      `${ms(times.ours)} / ${ms(times.bare)}`,
    );
  }
  await cubes.close();
}
