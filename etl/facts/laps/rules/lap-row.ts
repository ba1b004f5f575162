import { DAY_MS } from '../../../../common/time.ts';
import { LAST_DRS_SEASON } from '../../../../racing/sessions.ts';
import type { RowOf } from '../../../../schema/table.ts';
import type { factLap, LATER_READINGS } from '../../../../schema/tables/fact-lap.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import { lapDeletedKey } from '../../../dimensions/lap-deleted.ts';
import { pitStopKey } from '../../../dimensions/pit-stop.ts';
import { weatherKey } from '../../../dimensions/weather.ts';
import { settledMs } from '../../../read/dates.ts';
import type { ResolvedSession } from '../resolve.ts';
import type { CleanLap } from './clean-session.ts';
import { hasAllTimes } from './sector-backfill.ts';
import { hasAllTraps } from './speed-traps.ts';

/** Stored hashes were made without these columns, so the row must not have them until it is hashed. */
type AddedByAnalysis =
  | 'stop_kind'
  | 'is_lap_time_official'
  | 'is_position_official'
  | 'is_part_official'
  | 'is_voided'
  | 'pirelli_compound'
  | (typeof LATER_READINGS)[number];

export function lapRow(
  { drive, lap, deltas, isCleanForBoth }: CleanLap,
  context: Pick<ResolvedSession, 'session' | 'tyreKeys' | 'hasLapDates'>,
): Omit<RowOf<typeof factLap>, AddedByAnalysis> {
  const { asRead, times, traps } = lap;
  const { session } = context;
  return {
    session_key: session.session_key,
    driver_key: drive.driverKey,
    lap_number_key: asRead.lapNumber,
    team_key: drive.teamKey ?? UNKNOWN_KEY,
    grand_prix_key: session.grand_prix_key,
    schedule_key: session.schedule_key,
    format_key: session.format_key,
    tyre_key: context.tyreKeys.get(asRead.compound) ?? UNKNOWN_KEY,
    weather_key: weatherKey(asRead.isRaining),
    track_status_key: lap.status,
    pit_stop_key: pitStopKey(lap.pit.isPitIn),
    lap_deleted_key: lapDeletedKey(asRead.isDeleted, asRead.deletedReason),

    lap_time_ms: times.lapTimeMs,
    sector1_ms: times.sector1Ms,
    sector2_ms: times.sector2Ms,
    sector3_ms: times.sector3Ms,
    speed_s1_kph: traps.speedS1Kph,
    speed_s2_kph: traps.speedS2Kph,
    speed_fl_kph: traps.speedFlKph,
    speed_ls_kph: traps.speedLsKph,
    avg_speed_kph: asRead.avgSpeedKph,
    avg_rpm: asRead.avgRpm,
    avg_gear: asRead.avgGear,
    brake_pct: asRead.brakePct,
    // Files made with FastF1 have 0 for a wing that no longer exists.
    drs_pct: session.season > LAST_DRS_SEASON && asRead.drsPct === 0 ? null : asRead.drsPct,
    teammate_lap_delta_ms: deltas.lapTimeMs,
    teammate_sector1_delta_ms: deltas.sector1Ms,
    teammate_sector2_delta_ms: deltas.sector2Ms,
    teammate_sector3_delta_ms: deltas.sector3Ms,
    pit_time_ms: lap.pitTimeMs,
    tyre_life_laps: asRead.tyreLifeLaps,
    track_temp_c: asRead.trackTempC,
    stint: lap.stint,
    position: asRead.position,
    qualifying_part: asRead.qualifyingPart,

    lap_kind: lap.kind,
    is_complete: hasAllTimes(times) && hasAllTraps(traps, session.source !== 'openf1'),
    is_clean_for_both: isCleanForBoth,
    is_lap_time_filled: times.lapTimeMs !== asRead.lapTimeMs,
    is_sector1_filled: times.sector1Ms !== asRead.sector1Ms,
    is_sector2_filled: times.sector2Ms !== asRead.sector2Ms,
    is_sector3_filled: times.sector3Ms !== asRead.sector3Ms,
    is_speed_s1_filled: traps.speedS1Kph !== asRead.speedS1Kph,
    is_speed_s2_filled: traps.speedS2Kph !== asRead.speedS2Kph,
    is_speed_fl_filled: traps.speedFlKph !== asRead.speedFlKph,
    is_speed_ls_filled: traps.speedLsKph !== asRead.speedLsKph,
    is_stint_filled: lap.stint !== asRead.stint,
    is_stop: lap.pit.isPitIn === null ? null : lap.isStop,

    // analysis/analyse.ts fills these, after the row is hashed and just before it is stored.
    is_stoppage: null,
    is_long_run: null,
    pace_basis: null,
    corrected_lap_ms: null,
    pace_gap_pct: null,
    tyre_wear_ms: null,
    tyre_effect_ms: null,
    traffic_loss_ms: null,
    pit_loss_ms: null,
    gap_to_leader_ms: null,
    gap_ahead_ms: null,

    start_of_day_ms:
      context.hasLapDates && asRead.date ? settledMs(asRead.date) % DAY_MS : asRead.startOfDayMs,
  };
}
