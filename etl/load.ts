import { setTimeout as sleep } from 'node:timers/promises';
import { withWarehouse } from '../warehouse/open.ts';
import { findLastLoad } from '../warehouse/state.ts';
import { DamagedError, STAMP_LEASE_MS, type Warehouse } from '../warehouse/warehouse.ts';
import { readKnownFiles, type KnownFiles } from './changes/known.ts';
import { findInput, keepDemoOut } from './steps/find.ts';
import type { LoadOptions } from './options.ts';
import { unchangedSummary, type LoadSummary } from './summary.ts';

async function loadInto(warehouse: Warehouse, options: LoadOptions): Promise<LoadSummary> {
  const last = await findLastLoad(warehouse);
  const known: KnownFiles =
    last && !options.rebuild ? await warehouse.read(readKnownFiles) : new Map();
  const found = await findInput(options, known);
  keepDemoOut(found, last, warehouse.label);
  const mustRead = options.rebuild || options.dryRun || (options.strict && last?.faults);
  if (last?.input_hash === found.inputHash && !mustRead)
    return unchangedSummary(warehouse.label, last);

  // Imported only now: finding that nothing has changed should take no time.
  const { runLoad } = await import('./steps/write.ts');
  const summary = await runLoad({ warehouse, found, options, last, known });
  await sleep(STAMP_LEASE_MS + 1);
  return summary;
}

/** Loads files into the warehouse: all of them or, if it throws, nothing. */
export async function load(options: LoadOptions = {}): Promise<LoadSummary> {
  return withWarehouse(options.db, async (warehouse) => {
    if ('staysOpen' in warehouse) warehouse.staysOpen = true;
    try {
      return await loadInto(warehouse, options);
    } catch (error) {
      if (
        !(error instanceof DamagedError) ||
        !options.rebuild ||
        options.dryRun ||
        (await findInput(options, new Map())).isDemo
      )
        throw error;
      await warehouse.close();
      const kept = await error.setAside();
      const summary = await loadInto(warehouse, options);
      return {
        ...summary,
        warnings: [`${warehouse.label} was damaged. It is kept as ${kept}.`, ...summary.warnings],
      };
    }
  });
}
