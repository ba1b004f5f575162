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

CREATE OR REPLACE VIEW results_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.entry_number,
  f.car_number,
  f.grid,
  f.position,
  f.position_order,
  f.points,
  f.laps,
  f.race_time_ms / 1000e0 AS race_time_s,
  f.status,
  f.outcome,
  f.is_grand_prix,
  f.is_start,
  f.is_retirement,
  f.podium_id,
  f.grid_to_finish,
  f.fastest_lap_number,
  f.fastest_lap_ms / 1000e0 AS fastest_lap_s,
  f.fastest_lap_kph,
  f.fastest_lap_rank,
  f.fastest_laps,
  f.timed_laps,
  f.timed_laps_ms / 1000e0 AS timed_laps_s,
  f.lap_gap_pct,
  f.laps_led,
  f.positions_gained,
  f.positions_lost,
  f.gap_to_winner_ms / 1000e0 AS gap_to_winner_s,
  f.is_ahead_of_teammate,
  f.source,
  f.engine_maker,
  f.tyre_maker,
  f.teammate,
  f.is_pole,
  f.grand_slams,
  f.driver_of_the_day,
  f.winning_margin_ms / 1000e0 AS winning_margin_s,
  f.age_years,
  f.age_days,
  f.has_qualifying,
  f.qualifying_position,
  f.pit_stops,
  f.win_streak,
  f.pole_streak,
  f.podium_streak,
  f.points_streak,
  f.finish_streak,
  f.team_win_streak,
  f.first_lap_position,
  f.start_gain,
  f.time_penalty_ms / 1000e0 AS time_penalty_s,
  f.has_grid_penalty,
  f.grid_penalty_places,
  f.is_pit_lane_start,
  f.unclassified_as
FROM fact_result f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW race_laps_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.lap_number,
  f.position,
  f.lap_time_ms / 1000e0 AS lap_time_s,
  f.positions_gained,
  f.positions_lost,
  f.is_stoppage,
  f.gap_to_leader_ms / 1000e0 AS gap_to_leader_s,
  f.field_gap_ms / 1000e0 AS field_gap_s
FROM fact_race_lap f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW pit_stops_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.stop_number,
  f.lap_number,
  f.pit_time_ms / 1000e0 AS pit_time_s,
  f.source,
  f.stop_kind
FROM fact_pit_stop f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW qualifying_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.position,
  f.q1_ms / 1000e0 AS q1_s,
  f.q2_ms / 1000e0 AS q2_s,
  f.q3_ms / 1000e0 AS q3_s,
  f.best_ms / 1000e0 AS best_s,
  f.q1_gap_ms / 1000e0 AS q1_gap_s,
  f.q2_gap_ms / 1000e0 AS q2_gap_s,
  f.q3_gap_ms / 1000e0 AS q3_gap_s,
  f.pace_gap_pct,
  f.is_ahead_of_teammate,
  f.source,
  f.engine_maker,
  f.tyre_maker,
  f.teammate,
  f.gap_to_pole_ms / 1000e0 AS gap_to_pole_s,
  f.gap_to_pole_pct,
  f.qualifying_gap_pct,
  f.position_order,
  f.unclassified_as
FROM fact_qualifying f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW standings_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.championship,
  f.position,
  f.points_to_date,
  f.points_added,
  f.wins_to_date,
  f.is_latest,
  f.is_champion,
  f.source
FROM fact_standing f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW stints_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  dim_tyre.compound AS "tyre",
  f.stint,
  f.first_lap,
  f.last_lap,
  f.length_laps,
  f.clean_laps,
  f.start_age_laps,
  f.tyre_wear_ms / 1000e0 AS tyre_wear_s,
  f.is_stop,
  f.pit_loss_ms / 1000e0 AS pit_loss_s,
  f.stops,
  f.strategy,
  f.undercut,
  f.undercut_rival,
  f.undercut_gain_ms / 1000e0 AS undercut_gain_s,
  f.stop_kind,
  f.is_undercut,
  f.pace_basis,
  f.pirelli_compound,
  f.base_lap_ms / 1000e0 AS base_lap_s
FROM fact_stint f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key
JOIN dim_tyre ON dim_tyre.tyre_key = f.tyre_key;

CREATE OR REPLACE VIEW drives_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.place,
  f.laps,
  f.clean_laps,
  f.gap_to_leader_ms / 1000e0 AS gap_to_leader_s,
  f.laps_behind,
  f.best_lap_ms / 1000e0 AS best_lap_s,
  f.best_sector1_ms / 1000e0 AS best_sector1_s,
  f.best_sector2_ms / 1000e0 AS best_sector2_s,
  f.best_sector3_ms / 1000e0 AS best_sector3_s,
  f.ideal_lap_ms / 1000e0 AS ideal_lap_s,
  f.pace_ms / 1000e0 AS pace_s,
  f.pace_basis,
  f.corrected_pace_ms / 1000e0 AS corrected_pace_s,
  f.corrected_error_ms / 1000e0 AS corrected_error_s,
  f.pace_gap_pct,
  f.teammate_gap_pct,
  f.is_quicker,
  f.fuel_effect_ms / 1000e0 AS fuel_effect_s,
  f.stops,
  f.strategy,
  f.red_flag_changes,
  f.position,
  f.grid,
  f.outcome,
  f.points,
  f.start_gain
FROM fact_drive f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW corners_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.trace_id,
  f.corner,
  f.corner_class,
  f.apex_m,
  f.lap_number,
  f.is_best,
  f.is_dry,
  f.entry_speed_kph,
  f.apex_speed_kph,
  f.exit_speed_kph,
  f.braking_m,
  f.time_ms / 1000e0 AS time_s,
  f.time_lost_ms / 1000e0 AS time_lost_s
FROM fact_corner f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW traces_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.trace_id,
  f.lap_number,
  f.is_best,
  f.is_dry,
  f.is_clean,
  f.is_deleted,
  f.lap_time_ms / 1000e0 AS lap_time_s,
  f.sector1_ms / 1000e0 AS sector1_s,
  f.sector2_ms / 1000e0 AS sector2_s,
  f.length_m,
  f.min_speed_kph,
  f.max_speed_kph,
  f.hole_ms / 1000e0 AS hole_s,
  f.missing_reason,
  f.points_hash
FROM fact_trace f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW messages_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.message_number,
  f.lap_number,
  f.time_utc,
  f.category,
  f.drivers,
  f.message
FROM fact_message f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW penalties_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.penalty_number,
  f.penalty_kind,
  f.offence,
  f.lap_number,
  f.penalty_ms / 1000e0 AS penalty_s,
  f.grid_places,
  f.source
FROM fact_penalty f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW neutralisations_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  f.neutralisation_number,
  f.neutralisation,
  f.first_lap,
  f.last_lap,
  f.length_laps,
  f.source
FROM fact_neutralisation f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW neutralised_cars_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  f.neutralisation_number,
  f.neutralisation,
  f.first_lap,
  f.last_lap,
  f.place_gain,
  f.time_gain_ms / 1000e0 AS time_gain_s,
  f.has_stopped,
  f.stop_loss_ms / 1000e0 AS stop_loss_s
FROM fact_neutralised_car f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW overtakes_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_driver.label AS "driver",
  dim_driver.full_name AS "driver_name",
  dim_team.name AS "team",
  dim_tyre.compound AS "tyre",
  f.overtake_number,
  f.lap_number,
  f.passed_driver,
  f.tyre_life_laps,
  f.passed_tyre,
  f.passed_tyre_life_laps,
  f.is_on_lap_chart,
  f.is_timed
FROM fact_overtake f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_driver ON dim_driver.driver_key = f.driver_key
JOIN dim_team ON dim_team.team_key = f.team_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key
JOIN dim_tyre ON dim_tyre.tyre_key = f.tyre_key;

CREATE OR REPLACE VIEW race_models_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  f.fuel_effect_ms / 1000e0 AS fuel_effect_s,
  f.pit_loss_ms / 1000e0 AS pit_loss_s,
  f.passing_gap_ms / 1000e0 AS passing_gap_s,
  f.traffic_loss_ms / 1000e0 AS traffic_loss_s,
  f.lap_error_ms / 1000e0 AS lap_error_s
FROM fact_race_model f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key;

CREATE OR REPLACE VIEW tyre_models_flat AS SELECT
  dim_session.season AS "season",
  dim_session.round AS "round",
  dim_grand_prix.name AS "grand_prix",
  dim_grand_prix.circuit AS "circuit",
  dim_grand_prix.location AS "location",
  dim_grand_prix.country AS "country",
  dim_schedule.date AS "date",
  dim_session.kind AS "session",
  dim_tyre.compound AS "tyre",
  f.pirelli_compound,
  f.new_gap_ms / 1000e0 AS new_gap_s,
  f.tyre_wear_ms / 1000e0 AS tyre_wear_s,
  f.oldest_age_laps,
  f.clean_laps
FROM fact_tyre_model f
JOIN dim_session ON dim_session.session_key = f.session_key
JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = f.grand_prix_key
JOIN dim_schedule ON dim_schedule.schedule_key = f.schedule_key
JOIN dim_tyre ON dim_tyre.tyre_key = f.tyre_key;

INSERT INTO schema_version VALUES (15);
