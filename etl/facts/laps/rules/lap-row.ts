import { DAY_MS } from '../../../../common/time.ts';
import { LAST_DRS_SEASON } from '../../../../racing/sessions.ts';
import type { RowOf } from '../../../../schema/table.ts';
import type { factLap } from '../../../../schema/tables/fact-lap.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import { lapDeletedKey } from '../../../dimensions/lap-deleted.ts';
import { pitStopKey } from '../../../dimensions/pit-stop.ts';
import { weatherKey } from '../../../dimensions/weather.ts';
import { settledMs } from '../../../read/dates.ts';
import type { ResolvedSession } from '../resolve.ts';
import type { CleanLap } from './clean-session.ts';
import { hasAllTimes } from './sector-backfill.ts';
import { hasAllTraps } from './speed-traps.ts';

export function lapRow(
  { drive, own, deltas, isCleanForBoth }: CleanLap,
  context: Pick<ResolvedSession, 'session' | 'tyreKeys' | 'hasLapDates'>,
): RowOf<typeof factLap> {
  const { source, times, traps } = own;
  const { session } = context;
  return {
    session_key: session.session_key,
    driver_key: drive.driverKey,
    lap_number_key: source.lapNumber,
    team_key: drive.teamKey ?? UNKNOWN_KEY,
    grand_prix_key: session.grand_prix_key,
    schedule_key: session.schedule_key,
    format_key: session.format_key,
    tyre_key: context.tyreKeys.get(source.compound) ?? UNKNOWN_KEY,
    weather_key: weatherKey(source.isRaining),
    track_status_key: own.status,
    pit_stop_key: pitStopKey(own.pit.isPitIn),
    lap_deleted_key: lapDeletedKey(source.isDeleted, source.deletedReason),

    lap_time_ms: times.lapTimeMs,
    sector1_ms: times.sector1Ms,
    sector2_ms: times.sector2Ms,
    sector3_ms: times.sector3Ms,
    speed_s1_kph: traps.speedS1Kph,
    speed_s2_kph: traps.speedS2Kph,
    speed_fl_kph: traps.speedFlKph,
    speed_ls_kph: traps.speedLsKph,
    avg_speed_kph: source.avgSpeedKph,
    avg_rpm: source.avgRpm,
    avg_gear: source.avgGear,
    brake_pct: source.brakePct,
    // Files made with FastF1 have 0 for a wing that no longer exists.
    drs_pct: session.season > LAST_DRS_SEASON && source.drsPct === 0 ? null : source.drsPct,
    teammate_lap_delta_ms: deltas.lapTimeMs,
    teammate_sector1_delta_ms: deltas.sector1Ms,
    teammate_sector2_delta_ms: deltas.sector2Ms,
    teammate_sector3_delta_ms: deltas.sector3Ms,
    pit_time_ms: own.pitTimeMs,
    tyre_life_laps: source.tyreLifeLaps,
    track_temp_c: source.trackTempC,
    stint: own.stint,
    position: source.position,
    qualifying_part: source.qualifyingPart,

    lap_kind: own.kind,
    is_complete: hasAllTimes(times) && hasAllTraps(traps, session.source !== 'openf1'),
    is_clean_for_both: isCleanForBoth,
    is_lap_time_filled: times.lapTimeMs !== source.lapTimeMs,
    is_sector1_filled: times.sector1Ms !== source.sector1Ms,
    is_sector2_filled: times.sector2Ms !== source.sector2Ms,
    is_sector3_filled: times.sector3Ms !== source.sector3Ms,
    is_speed_s1_filled: traps.speedS1Kph !== source.speedS1Kph,
    is_speed_s2_filled: traps.speedS2Kph !== source.speedS2Kph,
    is_speed_fl_filled: traps.speedFlKph !== source.speedFlKph,
    is_speed_ls_filled: traps.speedLsKph !== source.speedLsKph,
    is_stint_filled: own.stint !== source.stint,
    is_stop: own.pit.isPitIn === null ? null : own.isStop,

    // The analysis fills these. Rows of one shape, in the table's order, are much quicker to write.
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
      context.hasLapDates && source.date ? settledMs(source.date) % DAY_MS : source.startOfDayMs,
  };
}
