CREATE TABLE fact_race_model (
  "session_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "fuel_effect_ms" DOUBLE NOT NULL,
  "pit_loss_ms" INTEGER,
  "passing_gap_ms" INTEGER NOT NULL,
  "traffic_loss_ms" INTEGER NOT NULL,
  "lap_error_ms" INTEGER NOT NULL
);

CREATE TABLE fact_tyre_model (
  "session_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "tyre_key" INTEGER NOT NULL,
  "pirelli_compound" VARCHAR(200),
  "new_gap_ms" INTEGER,
  "tyre_wear_ms" DOUBLE,
  "oldest_age_laps" SMALLINT NOT NULL,
  "clean_laps" SMALLINT NOT NULL
);

ALTER TABLE fact_stint ADD COLUMN "base_lap_ms" INTEGER;

CREATE OR REPLACE VIEW laps_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_format.name AS "format",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  dim_lap_number.lap_number AS "lap_number",
  dim_tyre.compound AS "tyre",
  dim_weather.name AS "weather",
  dim_track_status.name AS "track_status",
  dim_pit_stop.is_pit_stop AS "pit_stop",
  dim_lap_deleted.is_deleted AS "deleted",
  dim_lap_deleted.reason AS "deleted_reason",
  f.lap_time_ms / 1000e0 AS lap_time_s,
  f.sector1_ms / 1000e0 AS sector1_s,
  f.sector2_ms / 1000e0 AS sector2_s,
  f.sector3_ms / 1000e0 AS sector3_s,
  f.speed_s1_kph,
  f.speed_s2_kph,
  f.speed_fl_kph,
  f.speed_ls_kph,
  f.avg_speed_kph,
  f.avg_rpm,
  f.avg_gear,
  f.brake_pct,
  f.drs_pct,
  f.teammate_lap_delta_ms / 1000e0 AS teammate_lap_delta_s,
  f.teammate_sector1_delta_ms / 1000e0 AS teammate_sector1_delta_s,
  f.teammate_sector2_delta_ms / 1000e0 AS teammate_sector2_delta_s,
  f.teammate_sector3_delta_ms / 1000e0 AS teammate_sector3_delta_s,
  f.pit_time_ms / 1000e0 AS pit_time_s,
  f.tyre_life_laps,
  f.track_temp_c,
  f.stint,
  f.position,
  f.qualifying_part,
  f.lap_kind,
  f.is_complete,
  f.is_clean_for_both,
  f.is_lap_time_filled,
  f.is_sector1_filled,
  f.is_sector2_filled,
  f.is_sector3_filled,
  f.is_speed_s1_filled,
  f.is_speed_s2_filled,
  f.is_speed_fl_filled,
  f.is_speed_ls_filled,
  f.is_stint_filled,
  f.is_stop,
  dim_session.source,
  dim_session.is_provisional,
  f.is_stoppage,
  f.is_long_run,
  f.pace_basis,
  f.corrected_lap_ms / 1000e0 AS corrected_lap_s,
  f.pace_gap_pct,
  f.tyre_wear_ms / 1000e0 AS tyre_wear_s,
  f.tyre_effect_ms / 1000e0 AS tyre_effect_s,
  f.traffic_loss_ms / 1000e0 AS traffic_loss_s,
  f.pit_loss_ms / 1000e0 AS pit_loss_s,
  f.gap_to_leader_ms / 1000e0 AS gap_to_leader_s,
  f.gap_ahead_ms / 1000e0 AS gap_ahead_s,
  f.start_of_day_ms / 1000e0 AS start_of_day_s,
  f.stop_kind,
  f.is_lap_time_official,
  f.is_position_official,
  f.is_part_official,
  f.is_voided,
  f.start_clock_ms / 1000e0 AS start_clock_s,
  f.air_temp_c,
  f.humidity_pct,
  f.wind_speed_mps,
  f.wind_direction_deg,
  f.stationary_time_ms / 1000e0 AS stationary_time_s,
  f.pirelli_compound
FROM fact_lap f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_lap_number ON dim_lap_number.lap_number_key = f.lap_number_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key
JOIN dim_format ON dim_format.format_key = f.format_key
JOIN dim_tyre ON dim_tyre.tyre_key = f.tyre_key
JOIN dim_weather ON dim_weather.weather_key = f.weather_key
JOIN dim_track_status ON dim_track_status.track_status_key = f.track_status_key
JOIN dim_pit_stop ON dim_pit_stop.pit_stop_key = f.pit_stop_key
JOIN dim_lap_deleted ON dim_lap_deleted.lap_deleted_key = f.lap_deleted_key;

INSERT INTO schema_version VALUES (14);
