// The conditions of a lap: track status and weather. Also restores speeds that the feed omits.
import { unique } from '../../common/collections.ts';
import { TRAPS, type Air, type Change, type Lap } from './lap.ts';

const RED_FLAG = '5';

export interface Weather {
  isRaining: boolean | null;
  trackTempC: number | null;
  air: Air;
}

export function weatherOf(
  reading: Air & Record<'rainfall' | 'trackTempC', number | null>,
): Weather {
  const { rainfall, trackTempC, airTempC, humidityPct, windSpeedMps, windDirectionDeg } = reading;
  // A sensor that has dropped out says 0.0. A calm does too, so that counts only beside a temperature.
  const isDown = !airTempC;
  return {
    isRaining: rainfall === null ? null : rainfall > 0,
    trackTempC: trackTempC || null,
    air: {
      airTempC: airTempC || null,
      humidityPct: humidityPct || null,
      windSpeedMps: isDown ? null : windSpeedMps,
      windDirectionDeg: isDown ? null : windDirectionDeg,
    },
  };
}

/** Every track status that a lap met, once each, in order: "124". */
export function statusCodesOf(
  { startMs, endMs }: Lap,
  statuses: readonly Change<string>[],
): string | null {
  if (startMs === null || endMs === null) return null;
  const met = statuses.filter(
    ({ atMs }, index) => atMs <= endMs && (statuses[index + 1]?.atMs ?? Infinity) >= startMs,
  );
  return (
    unique(met.map(({ value }) => value).filter((code) => /^[1-7]$/.test(code))).join('') || null
  );
}

/** The first reading during a lap, or else the last before it. */
export function readingFor<Value>(
  { startMs, endMs }: Lap,
  readings: readonly Change<Value>[],
): Value | undefined {
  const fromMs = startMs ?? endMs ?? 0;
  const toMs = endMs ?? 0;
  return (
    readings.find(({ atMs }) => atMs >= fromMs && atMs <= toMs) ??
    readings.findLast(({ atMs }) => atMs < fromMs)
  )?.value;
}

/**
 * The feed does not resend a speed that equals the last lap's, so a missing one is copied from
 * there. The exceptions are traps that the car may have missed: any trap under a red flag, and the
 * one at the line on an in-lap.
 */
export function restoreRepeatedSpeeds(
  laps: readonly Lap[],
  statusCodes: readonly (string | null)[],
): void {
  for (const trap of TRAPS) {
    let lastKph: number | null = null;
    laps.forEach((lap, index) => {
      const mayHaveMissed =
        lap.isGenerated ||
        statusCodes[index]?.includes(RED_FLAG) ||
        (trap === 'FL' && lap.pitInMs !== null);
      if (lap.isLost || lap.isPatchy) lastKph = null;
      if (!mayHaveMissed) lap.speedsKph[trap] ??= lastKph;
      lastKph = lap.speedsKph[trap] ?? lastKph;
    });
  }
}
