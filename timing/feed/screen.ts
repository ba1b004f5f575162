// One car's line of the timing screen in a snapshot. After a silence, it is the only evidence of
// what the car did meanwhile.
import { asDurationMs, asNumber, asObject, entriesOf, type JsonObject } from '../../common/json.ts';
import { sum } from '../../common/statistics.ts';

export interface Screen {
  count: number;
  isInPit: boolean;
  /** Shown from the pit exit to the end of sector 1. */
  isPitOut: boolean;
  /** Whether the car has crossed the line and not yet finished sector 1 of its new lap. */
  isJustAcross: boolean;
  lastLapMs: number | null;
  /** Empty unless the sectors add up to `lastLapMs`. */
  lastSectorsMs: number[];
  /** The lap count at which the car set its best lap. */
  bestCount: number | null;
  /** The sector times so far of the lap that the car is on. */
  sectorsMs: (number | null)[];
}

export function screenOf(line: JsonObject): Screen {
  const sectors = entriesOf(line.Sectors).slice(0, 3);
  const shownMs = sectors.map(([, { Value }]) => asDurationMs(Value) || null);
  const latestMs = sectors.map(
    ([, { PreviousValue }], index) => shownMs[index] ?? asDurationMs(PreviousValue) ?? NaN,
  );
  const lastLapMs = asDurationMs(asObject(line.LastLapTime)?.Value) || null;
  // A lap's sectors stay on the screen until the next lap has one of its own.
  const isJustAcross = Boolean(shownMs[2]);
  return {
    count: asNumber(line.NumberOfLaps) ?? 0,
    isInPit: line.InPit === true,
    isPitOut: line.PitOut === true,
    isJustAcross,
    lastLapMs,
    lastSectorsMs: sum(latestMs) === lastLapMs ? latestMs : [],
    bestCount: asNumber(asObject(line.BestLapTime)?.Lap),
    sectorsMs: isJustAcross ? [] : shownMs,
  };
}
