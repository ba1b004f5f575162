// A load from start to end: find the files, read them, and then plan and write one part at a time.
// Work is skipped at three levels: an unchanged input, an unchanged file, and a session's unchanged rows.
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../common/errors.ts';
import { withWarehouse } from '../warehouse/open.ts';
import {
  DamagedError,
  STAMP_LEASE_MS,
  WarehouseError,
  type Warehouse,
} from '../warehouse/warehouse.ts';
import type { FileSelection } from './changes/selection.ts';
import type { LoadOptions } from './options.ts';
import { find, isAsLastLoaded, meansDemo, selectFiles, type LoadRequest } from './steps/find.ts';
import { plan } from './steps/plan.ts';
import { read } from './steps/read.ts';
import { inTransaction } from './steps/transaction.ts';
import { finish, write } from './steps/write.ts';
import { unchangedSummary, type LoadSummary } from './summary.ts';

/** Resolves to null, with nothing stored, if files that were left unread turn out to be needed. */
async function loadSelected(
  request: LoadRequest,
  selection: FileSelection,
): Promise<LoadSummary | null> {
  const input = await read(request, selection);
  return inTransaction(request, input, async (load) => {
    for (const part of input.parts()) {
      const planned = await plan(load, part);
      if (!planned) return null;
      await write(load, planned);
    }
    return finish(load);
  }).finally(() => input.close());
}

/**
 * Tries again with more files if an unread one shares a session with those that were read, if another
 * load has come between, or if a refused file has unread neighbours. Each try reads more, so there are few.
 */
export async function loadFound(request: LoadRequest): Promise<LoadSummary> {
  const selection = await selectFiles(request);
  let summary: LoadSummary | null = null;
  while (!summary) {
    summary = await loadSelected(request, selection).catch((error: unknown) => {
      // A file may be refused for a date such as 05/11/2023, which the files beside it can settle.
      const isRefusal = error instanceof UserError && !(error instanceof WarehouseError);
      if (isRefusal && selection.addNeighbours()) return null;
      throw error;
    });
  }
  return summary;
}

async function loadInto(warehouse: Warehouse, options: LoadOptions): Promise<LoadSummary> {
  const found = await find(warehouse, options);
  const request = { warehouse, options, found };
  if (found.last && isAsLastLoaded(request)) return unchangedSummary(warehouse.label, found.last);
  const summary = await loadFound(request);
  // A server trusts its last look at the warehouse for this long. After that, it answers from this load.
  await sleep(STAMP_LEASE_MS + 1);
  return summary;
}

/** Loads files into the warehouse: all of them or, if it throws, nothing. */
export async function load(options: LoadOptions = {}): Promise<LoadSummary> {
  return withWarehouse(options.db, async (warehouse) => {
    // A DuckDB file would otherwise be opened anew for each of the load's reads.
    if ('staysOpen' in warehouse) warehouse.staysOpen = true;
    try {
      return await loadInto(warehouse, options);
    } catch (error) {
      const mayReplace = options.rebuild && !options.dryRun && !meansDemo(options);
      if (!(error instanceof DamagedError && mayReplace)) throw error;
      await warehouse.close();
      const kept = await error.setAside();
      const summary = await loadInto(warehouse, options);
      const warning = `${warehouse.label} was damaged. It is kept as ${kept}.`;
      return { ...summary, warnings: [warning, ...summary.warnings] };
    }
  });
}
