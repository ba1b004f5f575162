// Finds which of a driver's laps a sample run holds: by dates or the session's clock, else by lap number, else by lap
// time.
import { clockTime, DAY_MS } from '../../../common/time.ts';
import { EDGE_MS, LONGEST_LAP_MS, type SampleRun } from './sample-runs.ts';
import { UntiedError, type StoredLap } from './stored-laps.ts';

/** A lap within a sample run. `lap` is absent if the warehouse does not have that lap. */
export interface LapSpan {
  lap?: StoredLap;
  lapNumber: number | null;
  /** The lap's start, on the run's clock. */
  startMs: number;
  lapTimeMs: number;
}

/** Two copies of a lap time can differ by a millisecond, and FastF1's lap boundaries by more. */
const TOLERANCES_MS = [2, 60];

const spanAt = (startMs: number, lap: StoredLap): LapSpan => ({
  lap,
  lapNumber: lap.lap_number,
  startMs,
  lapTimeMs: lap.lap_time_ms,
});

export const isFlying = ({ lap_kind }: StoredLap): boolean =>
  !['start', 'pit_in', 'pit_out'].includes(lap_kind);

/** When a lap began, on the run's clock. */
function startIn({ zeroUtcMs, zeroClockMs }: SampleRun, lap: StoredLap): number | null {
  // A night race runs over midnight, UTC.
  if (zeroUtcMs !== null && lap.start_of_day_ms !== null)
    return ((lap.start_of_day_ms - (zeroUtcMs % DAY_MS) + 1.5 * DAY_MS) % DAY_MS) - DAY_MS / 2;
  return zeroClockMs === null || lap.start_clock_ms === null
    ? null
    : lap.start_clock_ms - zeroClockMs;
}

function byDates(run: SampleRun, laps: readonly StoredLap[]): LapSpan[] {
  const { fromMs, toMs } = run;
  return laps.flatMap((lap) => {
    const startMs = startIn(run, lap);
    if (startMs === null) return [];
    const isWithin = startMs >= fromMs - EDGE_MS && startMs + lap.lap_time_ms <= toMs + EDGE_MS;
    return isWithin ? spanAt(startMs, lap) : [];
  });
}

/** The laps whose lap time fits the run, at the tightest tolerance that gives a match. */
export function byTime({ lapTimeMs, toMs }: SampleRun, laps: readonly StoredLap[]): StoredLap[] {
  if (lapTimeMs === null)
    return laps.filter(({ lap_time_ms }) => lap_time_ms >= toMs && lap_time_ms <= toMs + EDGE_MS);
  return (
    TOLERANCES_MS.map((ms) =>
      laps.filter(({ lap_time_ms }) => Math.abs(lap_time_ms - lapTimeMs) <= ms),
    ).find(({ length }) => length > 0) ?? []
  );
}

/** `flag` is the value of --lap. Throws `UntiedError` if the lap cannot be told. */
export function tie(run: SampleRun, laps: readonly StoredLap[], flag?: number): LapSpan[] {
  const { head, toMs, lapTimeMs } = run;
  const lasts = `it lasts ${clockTime((lapTimeMs ?? toMs) / 1000)}`;
  const dated = byDates(run, laps);
  const [only] = dated;
  // A single lap's clock starts at the line, so it is surer than a date that a spreadsheet may have
  // rounded.
  if (only?.lap && toMs < only.lapTimeMs + 2 * EDGE_MS && Math.abs(only.startMs) < EDGE_MS) {
    if (flag !== undefined && flag !== only.lapNumber)
      throw new UntiedError(
        `its dates are those of lap ${only.lapNumber}, but --lap says ${flag}. Drop the flag.`,
      );
    return [spanAt(0, only.lap)];
  }
  if (only)
    return dated.filter(
      ({ lap, lapNumber }) => lap && isFlying(lap) && lapNumber === (flag ?? lapNumber),
    );
  if (toMs > LONGEST_LAP_MS && head.lapNumber === null)
    throw new UntiedError(
      `${lasts}, and nothing tells where its laps begin. Load the session's laps with their LapStartDate or LapStartTime too, or save one lap at a time.`,
    );

  const lapNumber = head.lapNumber ?? flag ?? null;
  const numbered = laps.find((lap) => lap.lap_number === lapNumber);
  if (numbered && Math.abs(numbered.lap_time_ms - (lapTimeMs ?? toMs)) <= EDGE_MS)
    return [spanAt(0, numbered)];
  if (numbered && head.lapNumber !== null && lapTimeMs === null && toMs < numbered.lap_time_ms)
    return [spanAt(0, numbered)];
  if (numbered && head.lapNumber === null)
    throw new UntiedError(
      `${lasts}, but lap ${flag} took ${clockTime(numbered.lap_time_ms / 1000)}. Correct --lap.`,
    );
  const timed = numbered || lapNumber === null ? byTime(run, laps) : [];
  if (timed.length > 1)
    throw new UntiedError(
      `it could be lap ${timed.map((lap) => lap.lap_number).join(' or ')}. Add --lap.`,
    );
  if (timed[0]) return [spanAt(0, timed[0])];
  if (laps.length > 0 && (numbered || lapNumber === null))
    throw new UntiedError(
      `${lasts}, which no lap of that driver in the session does. Check --driver and --session, or add --lap.`,
    );
  if (lapTimeMs === null)
    throw new UntiedError(
      "nothing tells where its lap ends. Load the session's laps too, or save get_telemetry() in its place.",
    );
  return [{ lapNumber, startMs: 0, lapTimeMs }];
}
