import type { RowOf } from '../../schema/table.ts';
import type { dimLapNumber } from '../../schema/tables/lap-dimensions.ts';

export function lapNumberRows(highest: number): RowOf<typeof dimLapNumber>[] {
  return Array.from({ length: highest }, (_, before) => ({
    lap_number_key: before + 1,
    lap_number: before + 1,
  }));
}
