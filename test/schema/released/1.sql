CREATE TABLE IF NOT EXISTS schema_version (
  "version" SMALLINT NOT NULL,
  PRIMARY KEY (version)
);

CREATE TABLE IF NOT EXISTS load_log (
  "load_id" INTEGER NOT NULL,
  "revision" VARCHAR(36) NOT NULL,
  "loaded_utc" DATETIME NOT NULL,
  "input_hash" VARCHAR(64) NOT NULL,
  "is_demo" BOOLEAN NOT NULL,
  "is_rebuild" BOOLEAN NOT NULL,
  "sessions" INTEGER NOT NULL,
  "rows_read" INTEGER NOT NULL,
  "faults" INTEGER NOT NULL,
  PRIMARY KEY (load_id)
);

CREATE TABLE IF NOT EXISTS load_file (
  "load_id" INTEGER NOT NULL,
  "file_number" INTEGER NOT NULL,
  "path" VARCHAR(1000) NOT NULL,
  "layout" VARCHAR(40) NOT NULL,
  "sha256" VARCHAR(64) NOT NULL,
  "rows_read" INTEGER NOT NULL,
  PRIMARY KEY (load_id, file_number)
);

CREATE TABLE IF NOT EXISTS load_session (
  "fact_table" VARCHAR(40) NOT NULL,
  "session_key" INTEGER NOT NULL,
  "load_id" INTEGER NOT NULL,
  "paths" VARCHAR(1000) NOT NULL,
  "content_hash" VARCHAR(64) NOT NULL,
  "rows_read" INTEGER NOT NULL,
  "rows_loaded" INTEGER NOT NULL,
  PRIMARY KEY (fact_table, session_key)
);

CREATE TABLE IF NOT EXISTS load_issue (
  "load_id" INTEGER NOT NULL,
  "issue_number" INTEGER NOT NULL,
  "fact_table" VARCHAR(40),
  "session_key" INTEGER,
  "kind" VARCHAR(20) NOT NULL,
  "path" VARCHAR(1000) NOT NULL,
  "line_number" INTEGER NOT NULL,
  "column_name" VARCHAR(200),
  "reason" VARCHAR(500) NOT NULL,
  "content" VARCHAR(4000),
  PRIMARY KEY (load_id, issue_number)
);

CREATE TABLE IF NOT EXISTS dim_driver (
  "driver_key" INTEGER NOT NULL,
  "code" VARCHAR(200),
  "label" VARCHAR(600) NOT NULL,
  "first_name" VARCHAR(200),
  "last_name" VARCHAR(200),
  "full_name" VARCHAR(401),
  "date_of_birth" DATE,
  "nationality" VARCHAR(200),
  "ergast_id" VARCHAR(200),
  "first_season" SMALLINT,
  "last_season" SMALLINT,
  "has_timing" BOOLEAN NOT NULL,
  PRIMARY KEY (driver_key)
);

CREATE TABLE IF NOT EXISTS dim_team (
  "team_key" INTEGER NOT NULL,
  "name" VARCHAR(200) NOT NULL,
  "nationality" VARCHAR(200),
  "ergast_id" VARCHAR(200),
  "lineage" VARCHAR(200),
  "colour" VARCHAR(7),
  "has_timing" BOOLEAN NOT NULL,
  PRIMARY KEY (team_key)
);

CREATE TABLE IF NOT EXISTS dim_grand_prix (
  "grand_prix_key" INTEGER NOT NULL,
  "name" VARCHAR(200) NOT NULL,
  "circuit" VARCHAR(200),
  "country" VARCHAR(200),
  "location" VARCHAR(200),
  "lap_length_m" DOUBLE,
  "total_laps" SMALLINT,
  "circuit_ergast_id" VARCHAR(200),
  "has_timing" BOOLEAN NOT NULL,
  PRIMARY KEY (grand_prix_key)
);

CREATE TABLE IF NOT EXISTS dim_schedule (
  "schedule_key" INTEGER NOT NULL,
  "date" DATE,
  "day" SMALLINT,
  "month" SMALLINT,
  "month_name" VARCHAR(20) NOT NULL,
  "year" SMALLINT,
  PRIMARY KEY (schedule_key)
);

CREATE TABLE IF NOT EXISTS dim_format (
  "format_key" INTEGER NOT NULL,
  "name" VARCHAR(20) NOT NULL,
  PRIMARY KEY (format_key)
);

CREATE TABLE IF NOT EXISTS dim_session (
  "session_key" INTEGER NOT NULL,
  "season" SMALLINT NOT NULL,
  "round" SMALLINT,
  "kind" VARCHAR(20) NOT NULL,
  "start_utc" DATETIME,
  "race_date" DATE,
  "grand_prix_key" INTEGER NOT NULL,
  "schedule_key" INTEGER NOT NULL,
  "format_key" INTEGER NOT NULL,
  "has_timing" BOOLEAN NOT NULL,
  PRIMARY KEY (session_key)
);

CREATE TABLE IF NOT EXISTS dim_lap_number (
  "lap_number_key" INTEGER NOT NULL,
  "lap_number" SMALLINT NOT NULL,
  PRIMARY KEY (lap_number_key)
);

CREATE TABLE IF NOT EXISTS dim_tyre (
  "tyre_key" INTEGER NOT NULL,
  "compound" VARCHAR(200) NOT NULL,
  "type" VARCHAR(20),
  PRIMARY KEY (tyre_key)
);

CREATE TABLE IF NOT EXISTS dim_weather (
  "weather_key" INTEGER NOT NULL,
  "name" VARCHAR(20) NOT NULL,
  PRIMARY KEY (weather_key)
);

CREATE TABLE IF NOT EXISTS dim_track_status (
  "track_status_key" INTEGER NOT NULL,
  "name" VARCHAR(20) NOT NULL,
  PRIMARY KEY (track_status_key)
);

CREATE TABLE IF NOT EXISTS dim_pit_stop (
  "pit_stop_key" INTEGER NOT NULL,
  "name" VARCHAR(20) NOT NULL,
  "is_pit_stop" BOOLEAN,
  PRIMARY KEY (pit_stop_key)
);

CREATE TABLE IF NOT EXISTS dim_lap_deleted (
  "lap_deleted_key" INTEGER NOT NULL,
  "name" VARCHAR(20) NOT NULL,
  "is_deleted" BOOLEAN,
  "reason" VARCHAR(20) NOT NULL,
  PRIMARY KEY (lap_deleted_key)
);

CREATE TABLE IF NOT EXISTS fact_lap (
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
  PRIMARY KEY (session_key, driver_key, lap_number_key),
  CONSTRAINT fact_lap_session_key FOREIGN KEY (session_key) REFERENCES dim_session (session_key),
  CONSTRAINT fact_lap_driver_key FOREIGN KEY (driver_key) REFERENCES dim_driver (driver_key),
  CONSTRAINT fact_lap_lap_number_key FOREIGN KEY (lap_number_key) REFERENCES dim_lap_number (lap_number_key),
  CONSTRAINT fact_lap_team_key FOREIGN KEY (team_key) REFERENCES dim_team (team_key),
  CONSTRAINT fact_lap_grand_prix_key FOREIGN KEY (grand_prix_key) REFERENCES dim_grand_prix (grand_prix_key),
  CONSTRAINT fact_lap_schedule_key FOREIGN KEY (schedule_key) REFERENCES dim_schedule (schedule_key),
  CONSTRAINT fact_lap_format_key FOREIGN KEY (format_key) REFERENCES dim_format (format_key),
  CONSTRAINT fact_lap_tyre_key FOREIGN KEY (tyre_key) REFERENCES dim_tyre (tyre_key),
  CONSTRAINT fact_lap_weather_key FOREIGN KEY (weather_key) REFERENCES dim_weather (weather_key),
  CONSTRAINT fact_lap_track_status_key FOREIGN KEY (track_status_key) REFERENCES dim_track_status (track_status_key),
  CONSTRAINT fact_lap_pit_stop_key FOREIGN KEY (pit_stop_key) REFERENCES dim_pit_stop (pit_stop_key),
  CONSTRAINT fact_lap_lap_deleted_key FOREIGN KEY (lap_deleted_key) REFERENCES dim_lap_deleted (lap_deleted_key)
);

INSERT INTO schema_version VALUES (1);
