import { expect, inject, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import {
  column,
  describeMysql,
  describeReal,
  dump,
  onBothDatabases,
  one,
  sql,
} from '../support/index.ts';

const flags = (...names) =>
  names
    .map((name) => `SUM(CASE WHEN ${name} THEN 1 ELSE 0 END) AS n${names.indexOf(name)}`)
    .join(', ');
const STAR = `fact_lap JOIN dim_lap_deleted d USING (lap_deleted_key) JOIN dim_weather w USING (weather_key)
  JOIN dim_format f USING (format_key) JOIN dim_tyre t USING (tyre_key)`;

describeReal('the seasons of 2022 and 2023', () => {
  onBothDatabases('the warehouse', (engine) => {
    const db = inject('seasons')[engine];
    const figures = (select, from = 'fact_lap') => one(db, `SELECT ${select} FROM ${from}`);

    test('has every lap, driver, team, Grand Prix and race', async () => {
      const distinct = ['driver', 'team', 'grand_prix', 'session'].map(
        (name) => `COUNT(DISTINCT ${name}_key) AS ${name}s`,
      );
      expect(await figures(`COUNT(*), ${distinct}`)).toEqual([48_008, 25, 10, 24, 44]);
    });

    test('backfills times', async () => {
      expect(
        await figures(
          flags(
            'is_lap_time_filled',
            'is_sector1_filled',
            'is_sector2_filled',
            'is_sector3_filled',
          ),
        ),
      ).toEqual([695, 858, 0, 0]);
      expect(
        await figures(
          'COUNT(lap_time_ms), SUM(lap_time_ms), SUM(sector1_ms), SUM(sector2_ms), SUM(sector3_ms)',
        ),
      ).toEqual([47_728, 4_458_196_605, 1_386_864_501, 1_726_445_681, 1_360_751_937]);
    });

    test('interpolates traps', async () => {
      const traps = ['s1', 's2', 'fl', 'ls'];
      const means = traps.map((trap) => `ROUND(AVG(speed_${trap}_kph), 3)`).join();
      expect(await figures(flags(...traps.map((trap) => `is_speed_${trap}_filled`)))).toEqual([
        4005, 75, 1815, 2056,
      ]);
      expect(await figures(means)).toEqual([251.255, 243.378, 262.841, 292.972]);
      expect(await figures(means, 'fact_lap WHERE is_complete')).toEqual([
        251.433, 243.434, 263.263, 293.278,
      ]);
    });

    test('gives each lap its gravest status', async () => {
      expect(
        await figures(flags(...[0, 1, 2, 4, 5, 6, 7].map((code) => `track_status_key = ${code}`))),
      ).toEqual([41, 42_321, 1831, 2647, 166, 947, 55]);
    });

    test('has teammate deltas that cancel', async () => {
      expect(
        await figures(
          'COUNT(teammate_lap_delta_ms), SUM(teammate_lap_delta_ms), SUM(ABS(teammate_lap_delta_ms))',
        ),
      ).toEqual([44_082, 0, 103_072_592]);
    });

    test('has pit times', async () => {
      expect(await figures('COUNT(pit_time_ms), SUM(pit_time_ms)')).toEqual([1715, 391_372_858]);
      expect(
        await figures('COUNT(*), ROUND(AVG(pit_time_ms))', 'fact_lap WHERE pit_time_ms <= 120000'),
      ).toEqual([1563, 24_836]);
    });

    test('sorts laps into kinds', async () => {
      const kinds = ['no_time', 'start', 'pit_in', 'pit_out', 'flag', 'restart', 'slow', 'clean'];
      expect(
        await figures(flags(...kinds.map((kind) => `lap_kind = '${kind}'`), 'is_complete')),
      ).toEqual([280, 859, 1617, 1547, 4321, 517, 276, 38_591, 47_158]);
    });

    test('knows deletions, rain, formats, tyres and telemetry', async () => {
      const tests = [
        'd.is_deleted',
        "d.reason = 'TURN 10'",
        'd.is_deleted IS NULL',
        "w.name = 'Rain'",
        "f.name = 'sprint'",
        "t.compound = 'Unknown'",
        'avg_speed_kph IS NOT NULL',
      ];
      expect(await figures(flags(...tests), STAR)).toEqual([
        574, 124, 12_679, 2010, 9976, 334, 20_804,
      ]);
      expect(
        await figures(
          'ROUND(AVG(track_temp_c), 3), MAX(tyre_life_laps)',
          'fact_lap WHERE is_complete',
        ),
      ).toEqual([35.186, 67]);
    });

    test('keeps accents', async () => {
      expect(
        await column(
          db,
          "SELECT last_name FROM dim_driver WHERE code IN ('HUL', 'PER') ORDER BY code",
        ),
      ).toEqual(['Hülkenberg', 'Pérez']);
      expect(await column(db, "SELECT name FROM dim_grand_prix WHERE country = 'Brazil'")).toEqual([
        'São Paulo Grand Prix',
      ]);
    });

    test('dates Las Vegas locally', async () => {
      expect(
        await sql(
          db,
          "SELECT s.round, s.start_utc, s.schedule_key, g.country FROM dim_session s JOIN dim_grand_prix g USING (grand_prix_key) WHERE g.location = 'Las Vegas'",
        ),
      ).toEqual([
        { round: 21, start_utc: '2023-11-19 06:00:00', schedule_key: 20231118, country: 'USA' },
      ]);
      expect(await figures('COUNT(year)', 'dim_schedule')).toEqual([730]);
    });

    test('passes its own check', async () => {
      const { sessions, issues, verdicts } = await check(db);
      expect([
        sessions.length,
        issues,
        verdicts.filter(({ violations }) => violations > 0),
      ]).toEqual([44, [], []]);
    });
  });

  describeMysql('the two databases', () => {
    test('hold the same rows', async () => {
      const { duckdb, mysql } = inject('seasons');
      expect(JSON.stringify(await dump(mysql)) === JSON.stringify(await dump(duckdb))).toBe(true);
    });
  });
});
