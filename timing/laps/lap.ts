// The lap that every source's records are converted to, and the limits that they share.

export const TRAPS = ['I1', 'I2', 'FL', 'ST'] as const;
export type Trap = (typeof TRAPS)[number];

/** No Grand Prix lap is this short: the quickest, at Sakhir in 2020, took 55 s. */
export const SHORTEST_LAP_MS = 50_000;

/** More laps than this are a broken source, and more than the warehouse takes. */
export const MOST_LAPS = 999;

/**
 * A lap time of this length or more is suspect: after a stay in the garage, the feed's time runs on
 * from the lap before.
 */
export const SUSPECT_MS = 150_000;

/** How long a lap that never ended is taken to have lasted, for its track status. */
export const UNFINISHED_LAP_MS = 150_000;

/** A value, and the moment from which it holds. */
export interface Change<Value> {
  atMs: number;
  value: Value;
}

/** What the timing of one lap measures. Moments are on the session's clock. */
export interface Lap {
  number: number;
  startMs: number | null;
  endMs: number | null;
  timeMs: number | null;
  sectorsMs: (number | null)[];
  speedsKph: Record<Trap, number | null>;
  pitInMs: number | null;
  pitOutMs: number | null;
  /** On an in-lap, how long the car stood in its box. */
  stationaryMs?: number | null;
  /**
   * Whether the lap was added for one that the car began, but of which the source has no record.
   */
  isGenerated: boolean;
  /**
   * Whether the lap is only a placeholder for one that the source has lost. It is never written.
   */
  isLost: boolean;
  /** Whether part of the lap fell in a silence of its recording. */
  isPatchy?: boolean;
  /** Whether `endMs` is only a guess. */
  isEndGuessed?: boolean;
}

export interface LapTyre {
  /** From 1. */
  stint: number | null;
  compound: string | null;
  tyreLifeLaps: number | null;
}

export const NO_TYRE: LapTyre = { stint: null, compound: null, tyreLifeLaps: null };

export interface TelemetryMeans {
  avgSpeedKph: number | null;
  avgRpm: number | null;
  avgGear: number | null;
  brakePct: number | null;
  drsPct: number | null;
}

export type Air = Record<
  'airTempC' | 'humidityPct' | 'windSpeedMps' | 'windDirectionDeg',
  number | null
>;

/** One of race control's messages. */
export interface SentMessage {
  utcMs: number | null;
  /** The leader's. */
  lapNumber: number | null;
  text: string;
}

export interface SessionLap extends Lap {
  carNumber: string;
  tyre: LapTyre;
  position: number | null;
  qualifyingPart: number | null;
  statusCodes: string | null;
  isDeleted: boolean | null;
  deletedReason: string | null;
  isRaining: boolean | null;
  trackTempC: number | null;
  air?: Air;
  means: TelemetryMeans | null;
}

/** A session's laps, and what the user should know about them. */
export interface SessionLaps<Told extends SessionLap = SessionLap> {
  laps: Told[];
  warnings: string[];
}

export function emptyLap(number: number): Lap {
  return {
    number,
    startMs: null,
    endMs: null,
    timeMs: null,
    sectorsMs: [null, null, null],
    speedsKph: { I1: null, I2: null, FL: null, ST: null },
    pitInMs: null,
    pitOutMs: null,
    isGenerated: false,
    isLost: false,
  };
}

/** The sum of the sectors that are known. */
export function sectorSumMs({ sectorsMs }: Lap, from = 0): number {
  return sectorsMs.slice(from).reduce<number>((total, ms) => total + (ms ?? 0), 0);
}

export function hasAllSectors({ sectorsMs }: Lap, from = 0): boolean {
  return !sectorsMs.includes(null, from);
}
