import { load, openCube } from 'f1-warehouse';

// Without paths, this loads data/, or else the made-up demo.
const db = 'example.duckdb';
const { rowsRead } = await load({ db });

const cube = await openCube({ db });
try {
  const { data } = await cube.query('laps', {
    measures: ['pace_gap_pct'],
    by: ['team'],
    where: { session: 'race', season: 2025 },
    order: ['pace_gap_pct'],
    limit: 3,
  });
  console.log(`${rowsRead} laps read. The quickest teams:`, data);
} finally {
  await cube.close();
}
