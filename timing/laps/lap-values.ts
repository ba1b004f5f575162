import type { Air, LapTyre, SessionLap, TelemetryMeans } from './lap.ts';

type Measured = Record<
  `${'lapTime' | 'sector1' | 'sector2' | 'sector3'}Ms` | `speed${'S1' | 'S2' | 'Fl' | 'Ls'}Kph`,
  number | null
>;

type Carried = Pick<
  SessionLap,
  | 'pitInMs'
  | 'pitOutMs'
  | 'position'
  | 'qualifyingPart'
  | 'statusCodes'
  | 'isDeleted'
  | 'deletedReason'
  | 'isRaining'
  | 'trackTempC'
  | 'stationaryMs'
>;

export type LapValues = { lapNumber: number } & Measured &
  Carried &
  LapTyre &
  Partial<TelemetryMeans & Air>;

/** What was measured of a lap, under the names of the layout's fields. */
export function lapValues(lap: SessionLap): LapValues {
  const [sector1Ms = null, sector2Ms = null, sector3Ms = null] = lap.sectorsMs;
  return {
    lapNumber: lap.number,
    lapTimeMs: lap.timeMs,
    sector1Ms,
    sector2Ms,
    sector3Ms,
    speedS1Kph: lap.speedsKph.I1,
    speedS2Kph: lap.speedsKph.I2,
    speedFlKph: lap.speedsKph.FL,
    speedLsKph: lap.speedsKph.ST,
    pitInMs: lap.pitInMs,
    pitOutMs: lap.pitOutMs,
    position: lap.position,
    qualifyingPart: lap.qualifyingPart,
    statusCodes: lap.statusCodes,
    isDeleted: lap.isDeleted,
    deletedReason: lap.deletedReason,
    isRaining: lap.isRaining,
    trackTempC: lap.trackTempC,
    stationaryMs: lap.stationaryMs ?? null,
    ...lap.air,
    ...lap.tyre,
    ...lap.means,
  };
}
