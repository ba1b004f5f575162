import { groupBy, indexBy } from '../../common/collections.ts';
import { emptyLap, MOST_LAPS, sectorSumMs, type Lap } from '../laps/lap.ts';
import type { Openf1Row } from './tables.ts';

/** A lap on its way from one of OpenF1's rows. Its moments are still in UTC. */
export interface DraftLap extends Lap {
  /** Null for a lap that OpenF1 has no row for. */
  row: Openf1Row<'laps'> | null;
  isPitOut: boolean;
  /** The car's next row, be it only the way back to the pits. */
  nextRow: Openf1Row<'laps'> | null;
}

export function blankDraft(number: number): DraftLap {
  return Object.assign(emptyLap(number), { row: null, nextRow: null, isPitOut: false });
}

function draftOf(row: Openf1Row<'laps'>): DraftLap {
  return Object.assign(blankDraft(row.lapNumber ?? 0), {
    row,
    startMs: row.startMs,
    timeMs: row.timeMs,
    sectorsMs: [row.sector1Ms, row.sector2Ms, row.sector3Ms],
    speedsKph: { I1: row.i1Kph, I2: row.i2Kph, FL: null, ST: row.stKph },
    isPitOut: row.isPitOut ?? false,
  });
}

export function isEmpty({ timeMs, sectorsMs, speedsKph }: Lap): boolean {
  return [timeMs, ...sectorsMs, ...Object.values(speedsKph)].every((value) => value === null);
}

/** Each car's laps in order. Of two rows for one lap, the fuller is the repaired one. */
export function draftsByCar(rows: readonly Openf1Row<'laps'>[]): Map<string, DraftLap[]> {
  const usable = rows.filter(
    ({ carNumber, lapNumber }) => carNumber && lapNumber && lapNumber > 0 && lapNumber <= MOST_LAPS,
  );
  const fullness = (lap: Lap): number => (lap.timeMs ?? 0) + sectorSumMs(lap);
  const byCar = [...groupBy(usable, ({ carNumber }) => carNumber ?? '')].map(
    ([car, own]): [string, DraftLap[]] => {
      const drafts = own
        .map(draftOf)
        .sort((a, b) => a.number - b.number || fullness(a) - fullness(b));
      const laps = [...indexBy(drafts, ({ number }) => number).values()];
      laps.forEach((lap, index) => (lap.nextRow = laps[index + 1]?.row ?? null));
      return [car, laps];
    },
  );
  return new Map(byCar.sort(([a], [b]) => Number(a) - Number(b)));
}

/** The lap that was under way at a moment. A pit exit and the lap that it begins are dated a little apart. */
export function lapAt(laps: readonly DraftLap[], atMs: number): DraftLap | undefined {
  return laps.findLast(({ startMs }) => startMs !== null && startMs <= atMs + 5000);
}
