import { emptyLap, type Lap } from '../laps/lap.ts';

/** A lap, with what the timing feed tells besides. */
export interface FeedLap extends Lap {
  /** When each sector's time arrived. */
  sectorArrivalsMs: (number | null)[];
  /** Whether the feed sent an empty lap time, as opposed to none. */
  isTimeBlanked: boolean;
  /** Whether the car crossed the line or left the pits again, rather than stopping for good. */
  isClosed: boolean;
  /** If it ended in a silence of its recording, the moment at which that was over. */
  rejoinMs: number | null;
  /** Whether that moment still stands for its end, as no lap time beside it tells better. */
  isEndGuessed: boolean;
  /** Whether the car entered or left the pits in such a silence. */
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
