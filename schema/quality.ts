// What counts as repaired and as missing in fact_lap, for the load's summary, `check` and the cube.

export interface LapCount {
  title: string;
  /** SQL for how many such values one lap `f` has. */
  perLap: string;
}

const flags = (...columns: string[]): string =>
  columns.map((column) => `CASE WHEN f.${column} THEN 1 ELSE 0 END`).join(' + ');

export const REPAIRS = {
  lap_times_filled: { title: 'Lap times backfilled', perLap: flags('is_lap_time_filled') },
  sectors_filled: {
    title: 'Sector times backfilled',
    perLap: flags('is_sector1_filled', 'is_sector2_filled', 'is_sector3_filled'),
  },
  traps_filled: {
    title: 'Speed traps interpolated',
    perLap: flags(
      'is_speed_s1_filled',
      'is_speed_s2_filled',
      'is_speed_fl_filled',
      'is_speed_ls_filled',
    ),
  },
  stints_filled: { title: 'Laps given a stint', perLap: flags('is_stint_filled') },
} satisfies Record<string, LapCount>;

export const GAPS = {
  no_time: { title: 'Laps without a time', perLap: flags('lap_time_ms IS NULL') },
  incomplete: {
    title: 'Laps without a time, a sector or a trap',
    perLap: flags('is_complete = FALSE'),
  },
  no_tyre: { title: 'Laps without a compound', perLap: flags('tyre_key = 0') },
  no_status: { title: 'Laps without a track status', perLap: flags('track_status_key = 0') },
  no_weather: { title: 'Laps without weather', perLap: flags('weather_key = 0') },
  no_deletion: {
    title: 'Laps not known to be kept or deleted',
    perLap: flags('lap_deleted_key = 0'),
  },
  no_telemetry: { title: 'Laps without telemetry', perLap: flags('avg_speed_kph IS NULL') },
} satisfies Record<string, LapCount>;
