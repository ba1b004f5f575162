import type { Writer } from '../../warehouse/warehouse.ts';
import type { FactKind, SessionChange } from './kind.ts';
import { lapsKind } from './laps/kind.ts';
import { resultsKind } from './results/kind.ts';
import { tracesKind } from './traces/kind.ts';

/** The kinds of fact that files can hold. Results come first, as they know drivers and circuits best. */
export const FACT_KINDS: FactKind[] = [resultsKind, lapsKind, tracesKind];

export async function refreshAcrossSessions(
  db: Writer,
  changes: readonly SessionChange[],
): Promise<void> {
  for (const kind of FACT_KINDS) await kind.refresh?.(db, changes);
}
