import { setTimeout as sleep } from 'node:timers/promises';
import { withWarehouse } from '../warehouse/open.ts';
import { findLastLoad } from '../warehouse/state.ts';
import { STAMP_LEASE_MS } from '../warehouse/warehouse.ts';
import type { LoadOptions } from './options.ts';
import { findSource, keepDemoOut } from './find-input.ts';
import { unchangedSummary, type LoadSummary } from './summary.ts';

/** Loads CSV files into the warehouse: all of them or, if it throws, nothing. */
export async function load(options: LoadOptions = {}): Promise<LoadSummary> {
  return withWarehouse(options.db, async (warehouse) => {
    const [source, last] = await Promise.all([findSource(options), findLastLoad(warehouse)]);
    keepDemoOut(source, last, warehouse.label);
    const isUnchanged =
      last?.input_hash === source.inputHash &&
      !options.rebuild &&
      !(options.strict && last.faults > 0);
    if (isUnchanged) return unchangedSummary(warehouse.label, last);

    // Imported only now: finding that nothing has changed should take no time.
    const { runLoad } = await import('./stages.ts');
    const summary = await runLoad(warehouse, source, options);
    await sleep(STAMP_LEASE_MS + 1);
    return summary;
  });
}
