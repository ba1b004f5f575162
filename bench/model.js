import { fitPace } from '../dist/analysis/pace/pace-model.js';
import { raceGaps } from '../dist/analysis/race/race-clock.js';
import { withWarehouse } from '../dist/warehouse/open.js';
import { DRY_RACE_LAPS, heldOutErrors } from '../test/analysis/held-out.js';
import { ms, report } from './harness.js';
import { warehouse } from './inputs.js';

export async function run() {
  const laps = await withWarehouse(await warehouse('usual', 'duckdb'), (opened) =>
    opened.read((db) => db.query(DRY_RACE_LAPS)),
  );
  const { stints, modelS, driversMeanS } = heldOutErrors(laps, { fitPace, raceGaps });
  report(
    'Mean error on held-out stints, ms',
    modelS * 1000,
    { atMost: 440 },
    `${stints} stints; a driver's mean has ${ms(driversMeanS * 1000)}`,
  );
}
