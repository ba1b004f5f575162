import { tyreTypeOf } from '../../racing/compounds.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { Members } from './members.ts';

export type Tyre = RowOf<typeof dimTyre>;

export const UNKNOWN_TYRE: Tyre = { tyre_key: UNKNOWN_KEY, compound: UNKNOWN, type: null };

export function resolveTyre(tyres: Members<Tyre>, compound: string): Tyre {
  return tyres.resolve({ tyre_key: 0, compound, type: tyreTypeOf(compound) }, (rows) =>
    rows.find((row) => row.compound === compound),
  );
}
