// What counts as repaired and as missing in fact_lap, for the load's summary, `check` and the cube.
import { is, type Condition } from './condition.ts';
import { UNKNOWN_KEY } from './tables/shared-dimensions.ts';

export interface LapTally {
  title: string;
  /** A lap counts once for each of these that holds. */
  conditions: Condition[];
}

const tally = (title: string, ...conditions: Condition[]): LapTally => ({ title, conditions });
const filled = (...values: string[]): Condition[] =>
  values.map((value) => is(`is_${value}_filled`));

export const REPAIRS = {
  lap_times_filled: tally('Lap times backfilled', ...filled('lap_time')),
  sectors_filled: tally('Sector times backfilled', ...filled('sector1', 'sector2', 'sector3')),
  traps_filled: tally(
    'Speed traps interpolated',
    ...filled('speed_s1', 'speed_s2', 'speed_fl', 'speed_ls'),
  ),
  stints_filled: tally('Laps given a stint', ...filled('stint')),
};

export const GAPS = {
  no_time: tally('Laps without a time', is('lap_time_ms', null)),
  incomplete: tally('Laps without a time, a sector or a trap', is('is_complete', false)),
  no_tyre: tally('Laps without a compound', is('tyre_key', UNKNOWN_KEY)),
  no_status: tally('Laps without a track status', is('track_status_key', UNKNOWN_KEY)),
  no_weather: tally('Laps without weather', is('weather_key', UNKNOWN_KEY)),
  no_deletion: tally('Laps not known to be kept or deleted', is('lap_deleted_key', UNKNOWN_KEY)),
  no_telemetry: tally('Laps without telemetry', is('avg_speed_kph', null)),
};
