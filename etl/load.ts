import { setTimeout as sleep } from 'node:timers/promises';
import { withWarehouse } from '../warehouse/open.ts';
import { findLastLoad } from '../warehouse/state.ts';
import { DamagedError, STAMP_LEASE_MS, type Warehouse } from '../warehouse/warehouse.ts';
import { findInput, keepDemoOut, type FoundInput } from './find-input.ts';
import type { LoadOptions } from './options.ts';
import { unchangedSummary, type LoadSummary } from './summary.ts';

async function loadInto(
  warehouse: Warehouse,
  finding: Promise<FoundInput>,
  options: LoadOptions,
): Promise<LoadSummary> {
  const [found, last] = await Promise.all([finding, findLastLoad(warehouse)]);
  keepDemoOut(found, last, warehouse.label);
  const mustRead = options.rebuild || options.dryRun || (options.strict && last?.faults);
  if (last?.input_hash === found.inputHash && !mustRead)
    return unchangedSummary(warehouse.label, last);

  // Imported only now: finding that nothing has changed should take no time.
  const { runLoad } = await import('./stages.ts');
  const summary = await runLoad(warehouse, found, options, !last);
  await sleep(STAMP_LEASE_MS + 1);
  return summary;
}

/** Loads files into the warehouse: all of them or, if it throws, nothing. */
export async function load(options: LoadOptions = {}): Promise<LoadSummary> {
  return withWarehouse(options.db, async (warehouse) => {
    const finding = findInput(options);
    try {
      return await loadInto(warehouse, finding, options);
    } catch (error) {
      if (
        !(error instanceof DamagedError) ||
        !options.rebuild ||
        options.dryRun ||
        (await finding).isDemo
      )
        throw error;
      const kept = await error.setAside();
      const summary = await loadInto(warehouse, finding, options);
      return {
        ...summary,
        warnings: [`${warehouse.label} was damaged. It is kept as ${kept}.`, ...summary.warnings],
      };
    }
  });
}
