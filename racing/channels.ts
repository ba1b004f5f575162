// What the codes in a car's telemetry mean.

/** F1's DRS codes for an open wing. The code 8 only means that the driver may open it. */
export const DRS_OPEN = new Set([10, 12, 14]);

/** What throttle and brake show when they have no reading. */
export const NO_PEDAL_READING = 104;

export const TRACE_LEVELS = ['none', 'best', 'all'] as const;

/** Which laps of a session have their samples kept: each driver's best, or every flying one. */
export type TraceLevel = (typeof TRACE_LEVELS)[number];

export const hasAsMany = (level: TraceLevel, as: TraceLevel): boolean =>
  TRACE_LEVELS.indexOf(level) >= TRACE_LEVELS.indexOf(as);

/** One sample of a car's telemetry, with its channels still in F1's raw codes. */
export interface CarSample {
  /** Since the start of the lap. */
  timeMs: number;
  speedKph: number;
  throttle: number | null;
  brake: number | null;
  gear: number | null;
  rpm: number | null;
  drs: number | null;
}

export type Readings = Record<'speedKph' | 'throttle' | 'brake' | 'rpm', number | null>;

/** While a car's link is down, the feed repeats its last sample, and blanks only the pedals. */
export function isFrozen(sample: Readings, before: Readings | undefined): boolean {
  return (
    sample.throttle === NO_PEDAL_READING &&
    sample.brake === NO_PEDAL_READING &&
    sample.speedKph === before?.speedKph &&
    sample.rpm === before.rpm
  );
}

export interface Fix {
  timeMs: number;
  xDm: number;
  yDm: number;
}
