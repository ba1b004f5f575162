import { emptyLap, type Lap } from '../laps/lap.ts';

/** A lap, with the extra details that F1's timing feed gives. */
export interface FeedLap extends Lap {
  /** When each sector's time arrived. */
  sectorArrivalsMs: (number | null)[];
  /** Whether the feed sent an empty lap time, as opposed to none. */
  isTimeBlanked: boolean;
  /** Whether the car crossed the line or left the pits again, rather than stopping for good. */
  isClosed: boolean;
  /**
   * For a lap that ended during a silence in the recording, the moment at which the silence ended.
   */
  rejoinMs: number | null;
  /**
   * Whether `rejoinMs` still stands in for the lap's end, as no neighbouring lap's time fixes it.
   */
  isEndGuessed: boolean;
  /** Whether the car entered or left the pits during a silence, so that the moment is a guess. */
  isPitGuessed: boolean;
}

export function blankLap(): FeedLap {
  return Object.assign(emptyLap(0), {
    sectorArrivalsMs: [null, null, null],
    isTimeBlanked: false,
    isClosed: false,
    isPatchy: false,
    rejoinMs: null,
    isEndGuessed: false,
    isPitGuessed: false,
  });
}
