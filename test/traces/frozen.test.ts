import { copyFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { change, describeReal, f1dw, newDb, newFolder, one, realData } from '../support/index.ts';

test('an upgrade withdraws a stored trace that is frozen in part, and no other', async () => {
  const db = newDb();
  copyFileSync(inject('demo').duckdb, db);
  const [session, driver, trace] = await one(
    db,
    'SELECT session_key, driver_key, trace_id FROM fact_corner ORDER BY ALL LIMIT 1',
  );
  const own = `session_key = ${session} AND driver_key = ${driver} AND trace_id = ${trace}`;
  await change(
    db,
    `UPDATE fact_trace_point SET speed_kph = 111, rpm = 10976, throttle_pct = NULL, is_braking = NULL
     WHERE ${own} AND time_ms BETWEEN 10000 AND 19000`,
  );
  await change(db, "UPDATE load_session SET analysis_version = 3 WHERE fact_table = 'fact_trace'");
  await f1dw(['query', 'traces', '--measures', 'lap_count', '--db', db]);
  expect(
    await one(
      db,
      `SELECT COUNT(*) AS marked, COUNT(*) FILTER (${own}) AS rightly, (SELECT COUNT(*) FROM fact_corner WHERE ${own}) AS corners
       FROM fact_trace WHERE missing_reason LIKE '%frozen%'`,
    ),
  ).toEqual([1, 1, 0]);
});

describeReal('the sprint of China 2026, whose car data froze again and again', () => {
  test("has no apex that is far from the field's", async () => {
    const [db, out] = [newDb(), newFolder()];
    const sprint = ['2026', '--round', '2', '--session', 'sprint', '--source', 'archive'];
    await f1dw(['fetch', ...sprint, '--mirror', realData('mirror'), '--out', out]);
    await load({ db, paths: [out] });
    const [cars, farthestKph] = await one(
      db,
      `SELECT COUNT(DISTINCT driver_key) AS cars, MAX(ABS(off_kph)) AS farthest FROM
       (SELECT driver_key, apex_speed_kph - MEDIAN(apex_speed_kph) OVER (PARTITION BY corner) AS off_kph FROM fact_corner)`,
    );
    expect(cars).toBeGreaterThan(5);
    expect(farthestKph).toBeLessThanOrEqual(35);
  });
});
