import { indexBy } from '../../common/collections.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import { STANDING_MS, stoppages } from '../race/stoppages.ts';
import type { LapRow, Lookups, Drive } from './session.ts';

function forgetDeltas(lap: LapRow): void {
  lap.teammate_lap_delta_ms = null;
  lap.teammate_sector1_delta_ms =
    lap.teammate_sector2_delta_ms =
    lap.teammate_sector3_delta_ms =
      null;
}

const longestMs = (lap: LapRow): number =>
  lap.lap_time_ms ?? Math.max(lap.sector1_ms ?? 0, lap.sector2_ms ?? 0, lap.sector3_ms ?? 0);

/**
 * Marks the laps that include standing under a red flag, which only the whole field's times reveal.
 * Then corrects the teammate deltas, pit stops and restart laps around them.
 */
export function markStoppages(drives: readonly Drive[], lookups: Lookups): void {
  // Most races have no lap long enough to include a stoppage.
  if (!drives.some(({ laps }) => laps.some((lap) => longestMs(lap) > STANDING_MS))) return;
  const found = stoppages(
    drives.map(({ laps }) =>
      laps.map((lap) => ({
        lapNumber: lap.lap_number_key,
        timeMs: longestMs(lap) || null,
        status: lap.track_status_key,
        isPitIn: lookups.isPitIn(lap),
      })),
    ),
  );
  const teammates = teammatesOf(drives, ({ team }) => team);
  drives.forEach((drive, driver) => {
    if (!found[driver]?.includes(true)) return;
    const others = indexBy(teammates.get(drive)?.laps ?? [], (lap) => lap.lap_number_key);
    const withTeammate = (lap: LapRow): LapRow[] => [lap, others.get(lap.lap_number_key) ?? lap];
    drive.laps.forEach((lap, at) => {
      if (!found[driver]?.[at]) return;
      const before = drive.laps[at - 1];
      const after = drive.laps[at + 1];
      lap.is_stoppage = true;
      withTeammate(lap).forEach(forgetDeltas);
      if (before?.is_stoppage) before.is_stop &&= false;
      if (after?.lap_kind !== 'clean' && after?.lap_kind !== 'slow') return;
      after.lap_kind = 'restart';
      for (const one of withTeammate(after)) one.is_clean_for_both = false;
    });
  });
}
