import { join } from 'node:path';
import { fitPace } from '../dist/analysis/pace/pace-model.js';
import { raceGaps } from '../dist/analysis/race/race-clock.js';
import { withWarehouse } from '../dist/warehouse/open.js';
import { DRY_RACE_LAPS, heldOutErrors } from '../test/analysis/held-out.js';
import { alternate, loadWithSwap, ms, report } from './harness.js';
import { scratch, SIZES } from './inputs.js';

export async function run() {
  const load = (swap) => () => loadWithSwap(swap, SIZES.usual(), scratch);
  // The difference is a tenth of a load, and so is the noise of one.
  const times = await alternate(25, {
    bare: load('analysis/analyse=nothing'),
    unfitted: load('analysis/rows/race-pace=nothing'),
    whole: load(''),
  });
  const adds = (what, without, atMost) =>
    report(
      what,
      (times.whole / without - 1) * 100,
      { atMost },
      `${ms(times.whole)} / ${ms(without)}`,
    );
  adds('What fitting adds to a load, %', times.unfitted, 15);
  adds('With gaps, stints and the rest of the analysis, %', times.bare);

  const laps = await withWarehouse(join(scratch, 'swapped.duckdb'), (warehouse) =>
    warehouse.read((db) => db.query(DRY_RACE_LAPS)),
  );
  const { stints, modelS, driversMeanS } = heldOutErrors(laps, { fitPace, raceGaps });
  report(
    'Mean error on held-out stints, ms',
    modelS * 1000,
    { atMost: 440 },
    `${stints} stints; a driver's mean has ${ms(driversMeanS * 1000)}`,
  );
}
