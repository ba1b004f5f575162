// A race as the simulator takes it: the cars as they stand at the end of one lap, and what governs the rest.

/** What slows the field on a lap. The graver, the higher. */
export const FLAG = { green: 0, vsc: 1, safetyCar: 2, red: 3 } as const;

export type Flag = (typeof FLAG)[keyof typeof FLAG];

export interface Tyre {
  name: string;
  /** What a lap on it costs is `offsetMs`, and `wearMs` for each lap of its age. */
  offsetMs: number;
  wearMs: number;
  /** The age beyond which nothing is known of it, and it is taken to fall off. */
  oldestLaps: number;
}

/** A set of tyres, as it goes on. */
export interface TyreSet {
  /** An index among the race's tyres. */
  tyre: number;
  ageLaps: number;
}

export interface Stop extends TyreSet {
  /** The lap at whose end it is made. */
  lap: number;
  lossMs: number;
}

export interface Car {
  driver: string;
  gapMs: number;
  /** By lap number: its time in free air, with the fuel of that lap but before the tyres' cost. */
  baseMs: number[];
  /** The standard error of that. */
  paceErrorMs: number;
}

/** What a car does. */
export interface Drive {
  set: TyreSet;
  stops: readonly Stop[];
  /** The last lap that it completes. */
  lastLap: number;
  /** What is added to its time at the flag. */
  penaltyMs: number;
}

/** One way for the race to go. */
export interface Scenario {
  /** By lap number. */
  flags: readonly Flag[];
  /** One for each car. */
  drives: readonly Drive[];
}

/** What the track does to every car. */
export interface Track {
  /** What a stop costs under green. */
  pitLossMs: number;
  /** How much quicker over a lap a car must be to pass. */
  passMs: number;
  /** What a lap costs right behind another car. */
  trafficMs: number;
  /** The standard deviation of a lap time. */
  noiseMs: number;
}

export interface Race extends Track {
  /** The lap at whose end the cars stand as given. */
  fromLap: number;
  laps: number;
  tyres: Tyre[];
  /** The standard errors of each tyre's offset and wear. */
  tyreErrors: { offsetMs: number; wearMs: number };
  /** In their order on the road. */
  cars: Car[];
}

/** A tyre's cliff is seldom in the data, as teams stop before it. Ten laps too many are taken to cost 1 s a lap. */
const CLIFF_MS = 10;

export function tyreCostMs({ offsetMs, wearMs, oldestLaps }: Tyre, ageLaps: number): number {
  const overLaps = ageLaps > oldestLaps ? ageLaps - oldestLaps : 0;
  return offsetMs + wearMs * ageLaps + CLIFF_MS * overLaps * overLaps;
}

/** By flag, the share of a stop's cost that is left while the others crawl past. */
const STOP_SHARES = [1, 0.6, 0.5, 0];

/** A stop is cheap only if the flag is out on both its laps, and free only if a red flag brings the car in. */
export function stopShare(inLap: Flag = FLAG.green, outLap: Flag = FLAG.green): number {
  return STOP_SHARES[inLap === FLAG.red ? inLap : Math.min(inLap, outLap)]!;
}

/** What a stop at the end of `lap` costs. */
export function stopLossMs({ pitLossMs }: Track, flags: readonly Flag[], lap: number): number {
  return pitLossMs * stopShare(flags[lap], flags[lap + 1]);
}
