CREATE TABLE IF NOT EXISTS live_notice (
  "notice_id" SMALLINT NOT NULL,
  "written_s" DOUBLE NOT NULL,
  "content" VARCHAR(16000) NOT NULL,
  PRIMARY KEY (notice_id)
);

INSERT INTO schema_version VALUES (10);
