// Turns a lap within a sample run into the rows of its trace.
import { createHash } from 'node:crypto';
import { noTrace, traceByDistance } from '../../../analysis/traces/by-distance.ts';
import type { Point, TracedLap } from '../../../analysis/traces/trace.ts';
import { LAST_DRS_SEASON } from '../../../racing/sessions.ts';
import type { Session } from '../../dimensions/session.ts';
import { standingOf } from './best-laps.ts';
import type { SampleRun } from './sample-runs.ts';
import type { StoredLap } from './stored-laps.ts';
import { isFlying, type LapSpan } from './tie.ts';

export interface TiedLap extends LapSpan {
  run: SampleRun;
  session: Session;
  driverKey: number;
  teamKey: number;
  /** All of the driver's timed laps in the session. */
  laps: readonly StoredLap[];
}

export interface TraceRows {
  lap: TracedLap;
  points: Point[];
}

function circumstances({
  lap,
  laps,
}: TiedLap): Pick<TracedLap, 'is_best' | 'is_dry' | 'is_clean' | 'is_deleted'> {
  if (!lap) return { is_best: null, is_dry: null, is_clean: null, is_deleted: null };
  return {
    ...standingOf(lap, laps),
    is_dry:
      lap.weather === 'Rain' ? false : lap.tyre_type === null ? null : lap.tyre_type === 'slick',
    is_clean: lap.lap_kind === 'clean',
  };
}

export function traceRows(tied: TiedLap): TraceRows {
  const { run, session, lap, lapNumber, startMs, lapTimeMs } = tied;
  const ofLap = <Sample extends { timeMs: number }>(samples: readonly Sample[]): Sample[] =>
    samples
      .filter(({ timeMs }) => timeMs >= startMs && timeMs <= startMs + lapTimeMs)
      .map((sample) => (startMs === 0 ? sample : { ...sample, timeMs: sample.timeMs - startMs }));
  const { measured, points } =
    lap && !isFlying(lap)
      ? noTrace('it begins on the grid or runs through the pit lane')
      : traceByDistance(ofLap(run.car), ofLap(run.fixes), lapTimeMs);
  // Files still have 0 for DRS in the seasons after it was abolished.
  if (session.season > LAST_DRS_SEASON) for (const point of points) point.is_drs_open = null;
  return {
    lap: {
      session_key: session.session_key,
      driver_key: tied.driverKey,
      team_key: tied.teamKey,
      grand_prix_key: session.grand_prix_key,
      schedule_key: session.schedule_key,
      trace_id: lapNumber ?? -lapTimeMs,
      lap_number: lapNumber,
      ...circumstances(tied),
      lap_time_ms: lapTimeMs,
      sector1_ms: lap?.sector1_ms ?? null,
      sector2_ms: lap?.sector2_ms ?? null,
      ...measured,
      points_hash: createHash('sha1')
        .update(JSON.stringify(points.map(Object.values)))
        .digest('hex'),
    },
    points,
  };
}
