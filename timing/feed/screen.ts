// One car's line of the timing screen, as a snapshot has it: all that is left of what was not heard.
import { asDurationMs, asNumber, asObject, entriesOf, type JsonObject } from '../../common/json.ts';
import { sum } from '../../common/statistics.ts';

export interface Screen {
  count: number;
  isInPit: boolean;
  /** Shown from the pit exit to the end of sector 1. */
  isPitOut: boolean;
  /** Whether it has yet to end a sector of its new lap. */
  isJustAcross: boolean;
  lastLapMs: number | null;
  /** Empty unless they add up to that time. */
  lastSectorsMs: number[];
  /** The count that came with its best lap. */
  bestCount: number | null;
  /** Of the lap that it is on. */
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
