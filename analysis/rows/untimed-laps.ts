// What is left to go by on a lap without a time: its other sectors, and its stay in the pit lane.
import { isKnown } from '../../common/collections.ts';
import { median, sum } from '../../common/statistics.ts';
import type { Drive, LapRow } from './session.ts';

const SECTORS = ['sector1_ms', 'sector2_ms', 'sector3_ms'] as const;

type Column = (typeof SECTORS)[number] | 'pit_time_ms';

/** A lap's value less the field's median on that lap. No stay in the pit lane counts as 0 s. */
function excessMs(lap: LapRow | undefined, column: Column, field: readonly Drive[]): number {
  if (!lap || lap[column] === null) return 0;
  const usualMs = field
    .flatMap(({ laps }) => laps.filter((other) => other.lap_number_key === lap.lap_number_key))
    .map((other) => other[column] ?? (column === 'pit_time_ms' ? 0 : null));
  return lap[column] - (median(usualMs.filter(isKnown)) ?? 0);
}

/**
 * How much longer than the field's a lap is known to have been. Times go missing on very slow laps,
 * so without this a car that limped to the pits would seem to take the lead.
 */
export function delayMs({ laps }: Drive, at: number, field: readonly Drive[]): number {
  const lap = laps[at];
  // The line lies in the pit lane, so a stay is in one lap's last sector and the next one's first.
  const stayMs = (inLap: LapRow | undefined, other: LapRow | undefined, sector: Column): number =>
    inLap?.pit_time_ms ? excessMs(inLap, 'pit_time_ms', field) - excessMs(other, sector, field) : 0;
  const partsMs = [
    ...SECTORS.map((sector) => excessMs(lap, sector, field)),
    lap?.sector1_ms === null ? stayMs(laps[at - 1], laps[at - 1], 'sector3_ms') : 0,
    lap?.sector3_ms === null ? stayMs(lap, laps[at + 1], 'sector1_ms') : 0,
  ];
  return Math.max(0, sum(partsMs));
}
