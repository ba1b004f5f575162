CREATE TABLE IF NOT EXISTS load_input (
  "file_id" VARCHAR(40) NOT NULL,
  "path" VARCHAR(1000) NOT NULL,
  "stamp" VARCHAR(80),
  "sha256" VARCHAR(64) NOT NULL,
  "role" VARCHAR(10) NOT NULL,
  "session_keys" VARCHAR(10000),
  "context_hash" VARCHAR(40),
  "faults" INTEGER NOT NULL,
  PRIMARY KEY (file_id)
);

CREATE TABLE f1dw_new_fact_lap (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "lap_number_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "format_key" INTEGER NOT NULL,
  "tyre_key" INTEGER NOT NULL,
  "weather_key" INTEGER NOT NULL,
  "track_status_key" INTEGER NOT NULL,
  "pit_stop_key" INTEGER NOT NULL,
  "lap_deleted_key" INTEGER NOT NULL,
  "lap_time_ms" INTEGER,
  "sector1_ms" INTEGER,
  "sector2_ms" INTEGER,
  "sector3_ms" INTEGER,
  "speed_s1_kph" DOUBLE,
  "speed_s2_kph" DOUBLE,
  "speed_fl_kph" DOUBLE,
  "speed_ls_kph" DOUBLE,
  "avg_speed_kph" DOUBLE,
  "avg_rpm" DOUBLE,
  "avg_gear" DOUBLE,
  "brake_pct" DOUBLE,
  "drs_pct" DOUBLE,
  "teammate_lap_delta_ms" INTEGER,
  "teammate_sector1_delta_ms" INTEGER,
  "teammate_sector2_delta_ms" INTEGER,
  "teammate_sector3_delta_ms" INTEGER,
  "pit_time_ms" INTEGER,
  "tyre_life_laps" SMALLINT,
  "track_temp_c" DOUBLE,
  "stint" SMALLINT,
  "position" SMALLINT,
  "qualifying_part" SMALLINT,
  "lap_kind" VARCHAR(10) NOT NULL,
  "is_complete" BOOLEAN NOT NULL,
  "is_clean_for_both" BOOLEAN NOT NULL,
  "is_lap_time_filled" BOOLEAN NOT NULL,
  "is_sector1_filled" BOOLEAN NOT NULL,
  "is_sector2_filled" BOOLEAN NOT NULL,
  "is_sector3_filled" BOOLEAN NOT NULL,
  "is_speed_s1_filled" BOOLEAN NOT NULL,
  "is_speed_s2_filled" BOOLEAN NOT NULL,
  "is_speed_fl_filled" BOOLEAN NOT NULL,
  "is_speed_ls_filled" BOOLEAN NOT NULL,
  "is_stint_filled" BOOLEAN NOT NULL,
  "is_stop" BOOLEAN,
  "is_stoppage" BOOLEAN,
  "is_long_run" BOOLEAN,
  "pace_basis" VARCHAR(10),
  "corrected_lap_ms" INTEGER,
  "pace_gap_pct" DOUBLE,
  "tyre_wear_ms" DOUBLE,
  "tyre_effect_ms" INTEGER,
  "traffic_loss_ms" INTEGER,
  "pit_loss_ms" INTEGER,
  "gap_to_leader_ms" INTEGER,
  "gap_ahead_ms" INTEGER
);

INSERT INTO f1dw_new_fact_lap BY NAME SELECT * FROM fact_lap;

DROP TABLE fact_lap;

ALTER TABLE f1dw_new_fact_lap RENAME TO fact_lap;

CREATE TABLE f1dw_new_fact_result (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "entry_number" SMALLINT NOT NULL,
  "car_number" SMALLINT,
  "grid" SMALLINT,
  "position" SMALLINT,
  "position_order" SMALLINT,
  "points" DOUBLE,
  "laps" SMALLINT,
  "race_time_ms" INTEGER,
  "status" VARCHAR(200),
  "outcome" VARCHAR(20) NOT NULL,
  "is_grand_prix" BOOLEAN NOT NULL,
  "is_start" BOOLEAN NOT NULL,
  "is_retirement" BOOLEAN NOT NULL,
  "podium_id" INTEGER,
  "grid_to_finish" SMALLINT,
  "fastest_lap_number" SMALLINT,
  "fastest_lap_ms" INTEGER,
  "fastest_lap_kph" DOUBLE,
  "fastest_lap_rank" SMALLINT,
  "fastest_laps" SMALLINT,
  "timed_laps" SMALLINT,
  "timed_laps_ms" INTEGER,
  "lap_gap_pct" DOUBLE,
  "laps_led" SMALLINT,
  "positions_gained" SMALLINT,
  "positions_lost" SMALLINT,
  "gap_to_winner_ms" INTEGER,
  "is_ahead_of_teammate" BOOLEAN
);

INSERT INTO f1dw_new_fact_result BY NAME SELECT * FROM fact_result;

DROP TABLE fact_result;

ALTER TABLE f1dw_new_fact_result RENAME TO fact_result;

CREATE TABLE f1dw_new_fact_race_lap (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "lap_number" SMALLINT NOT NULL,
  "position" SMALLINT,
  "lap_time_ms" INTEGER,
  "positions_gained" SMALLINT,
  "positions_lost" SMALLINT,
  "is_stoppage" BOOLEAN,
  "gap_to_leader_ms" INTEGER,
  "field_gap_ms" INTEGER
);

INSERT INTO f1dw_new_fact_race_lap BY NAME SELECT * FROM fact_race_lap;

DROP TABLE fact_race_lap;

ALTER TABLE f1dw_new_fact_race_lap RENAME TO fact_race_lap;

CREATE TABLE f1dw_new_fact_pit_stop (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "stop_number" SMALLINT NOT NULL,
  "lap_number" SMALLINT,
  "pit_time_ms" INTEGER
);

INSERT INTO f1dw_new_fact_pit_stop BY NAME SELECT * FROM fact_pit_stop;

DROP TABLE fact_pit_stop;

ALTER TABLE f1dw_new_fact_pit_stop RENAME TO fact_pit_stop;

CREATE TABLE f1dw_new_fact_qualifying (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "position" SMALLINT,
  "q1_ms" INTEGER,
  "q2_ms" INTEGER,
  "q3_ms" INTEGER,
  "best_ms" INTEGER,
  "q1_gap_ms" INTEGER,
  "q2_gap_ms" INTEGER,
  "q3_gap_ms" INTEGER,
  "pace_gap_pct" DOUBLE,
  "is_ahead_of_teammate" BOOLEAN
);

INSERT INTO f1dw_new_fact_qualifying BY NAME SELECT * FROM fact_qualifying;

DROP TABLE fact_qualifying;

ALTER TABLE f1dw_new_fact_qualifying RENAME TO fact_qualifying;

CREATE TABLE f1dw_new_fact_standing (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "championship" VARCHAR(20) NOT NULL,
  "position" SMALLINT,
  "points_to_date" DOUBLE,
  "points_added" DOUBLE,
  "wins_to_date" SMALLINT,
  "is_latest" BOOLEAN NOT NULL,
  "is_champion" BOOLEAN NOT NULL
);

INSERT INTO f1dw_new_fact_standing BY NAME SELECT * FROM fact_standing;

DROP TABLE fact_standing;

ALTER TABLE f1dw_new_fact_standing RENAME TO fact_standing;

CREATE TABLE f1dw_new_fact_stint (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "stint" SMALLINT NOT NULL,
  "tyre_key" INTEGER NOT NULL,
  "first_lap" SMALLINT NOT NULL,
  "last_lap" SMALLINT NOT NULL,
  "length_laps" SMALLINT NOT NULL,
  "clean_laps" SMALLINT NOT NULL,
  "start_age_laps" SMALLINT,
  "tyre_wear_ms" DOUBLE,
  "is_stop" BOOLEAN,
  "pit_loss_ms" INTEGER,
  "stops" SMALLINT,
  "strategy" VARCHAR(60),
  "undercut" VARCHAR(10),
  "undercut_rival" VARCHAR(200),
  "undercut_gain_ms" INTEGER
);

INSERT INTO f1dw_new_fact_stint BY NAME SELECT * FROM fact_stint;

DROP TABLE fact_stint;

ALTER TABLE f1dw_new_fact_stint RENAME TO fact_stint;

CREATE TABLE f1dw_new_fact_drive (
  "session_key" INTEGER NOT NULL,
  "driver_key" INTEGER NOT NULL,
  "team_key" INTEGER NOT NULL,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "place" SMALLINT,
  "laps" SMALLINT NOT NULL,
  "clean_laps" SMALLINT NOT NULL,
  "gap_to_leader_ms" INTEGER,
  "laps_behind" SMALLINT,
  "best_lap_ms" INTEGER,
  "best_sector1_ms" INTEGER,
  "best_sector2_ms" INTEGER,
  "best_sector3_ms" INTEGER,
  "ideal_lap_ms" INTEGER,
  "pace_ms" INTEGER,
  "pace_basis" VARCHAR(10) NOT NULL,
  "corrected_pace_ms" INTEGER,
  "corrected_error_ms" INTEGER,
  "pace_gap_pct" DOUBLE,
  "teammate_gap_pct" DOUBLE,
  "is_quicker" BOOLEAN,
  "fuel_effect_ms" DOUBLE,
  "stops" SMALLINT,
  "strategy" VARCHAR(60)
);

INSERT INTO f1dw_new_fact_drive BY NAME SELECT * FROM fact_drive;

DROP TABLE fact_drive;

ALTER TABLE f1dw_new_fact_drive RENAME TO fact_drive;

INSERT INTO schema_version VALUES (7);
