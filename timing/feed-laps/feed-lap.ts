import type { Trap } from '../feed/timing.ts';

/** A lap as the timing feed tells it. Moments are on the session's clock. */
export interface FeedLap {
  number: number;
  startMs: number | null;
  endMs: number | null;
  timeMs: number | null;
  sectorsMs: (number | null)[];
  /** When each sector's time arrived. */
  sectorArrivalsMs: (number | null)[];
  speedsKph: Record<Trap, number | null>;
  pitInMs: number | null;
  pitOutMs: number | null;
  /** Whether the feed sent an empty lap time, as opposed to none. */
  isTimeBlanked: boolean;
  /** Whether the car crossed the line or left the pits again, rather than stopping for good. */
  isClosed: boolean;
  /** Whether it stands for a lap that was begun, and of which the feed has nothing. */
  isGenerated: boolean;
}

export function blankLap(): FeedLap {
  return {
    number: 0,
    startMs: null,
    endMs: null,
    timeMs: null,
    sectorsMs: [null, null, null],
    sectorArrivalsMs: [null, null, null],
    speedsKph: { I1: null, I2: null, FL: null, ST: null },
    pitInMs: null,
    pitOutMs: null,
    isTimeBlanked: false,
    isClosed: false,
    isGenerated: false,
  };
}

/** The sum of the sectors that are known. */
export function sectorSumMs({ sectorsMs }: FeedLap, from = 0): number {
  return sectorsMs.slice(from).reduce<number>((total, ms) => total + (ms ?? 0), 0);
}

export function hasAllSectors({ sectorsMs }: FeedLap, from = 0): boolean {
  return !sectorsMs.includes(null, from);
}
