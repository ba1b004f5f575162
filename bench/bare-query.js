// The least that a question on the command line could cost: open the file, and run one query.
import { createRequire } from 'node:module';

const { DuckDBInstance } = createRequire(import.meta.url)('@duckdb/node-api');
const instance = await DuckDBInstance.create(process.argv[2], { access_mode: 'READ_ONLY' });
const answer = await (
  await instance.connect()
).runAndReadAll(
  `SELECT name, AVG(pace_gap_pct) FROM fact_lap JOIN dim_team USING (team_key) JOIN dim_session USING (session_key)
   WHERE kind = 'race' GROUP BY name`,
);
console.log(answer.getRows().length);
