// What anyone who watched knows, held over every real race and qualifying that has timed laps.
import { beforeAll, expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { answers, describeReal, newDb, realData, sql } from '../support/index.ts';

const DRIVES = `(SELECT d.*, s.kind, s.season || ' ' || g.name AS event, p.label AS driver FROM fact_drive d
  JOIN dim_session s USING (session_key) JOIN dim_driver p USING (driver_key)
  JOIN dim_grand_prix g ON g.grand_prix_key = d.grand_prix_key) d`;

describeReal('timed laps beside the official results', () => {
  const db = newDb();
  const rows = async (text) => (await sql(db, text)).map((row) => Object.values(row).join(' '));
  const at = (season, grandPrix, session = 'race') => [
    `season=${season}`,
    `grand_prix=${grandPrix}`,
    `session=${session}`,
  ];

  beforeAll(async () => {
    const timed = ['seasons-2022-2023', 'weekends', 'live/timestamped/2024-qatar-sprint.txt'];
    await load({ db, paths: timed.map((path) => realData(path)) });
    await load({ db, paths: [realData('ergast')] });
  });

  test('every car has a place, and every session one winner', async () => {
    expect(
      await rows(`SELECT event, kind FROM ${DRIVES} GROUP BY ALL
        HAVING COUNT(place) < COUNT(*) OR COUNT(DISTINCT place) < COUNT(*) OR MIN(place) <> 1`),
    ).toEqual([]);
    const wins = { where: ['season=2023', 'session=race', 'place=1'], measures: ['drive_count'] };
    expect(await answers(db, 'drives', { ...wins, by: ['driver'] })).toEqual([
      ['PER', 2],
      ['SAI', 1],
      ['VER', 19],
    ]);
  });

  test('the gap at the flag is the official one, less whole penalties, and rises with the place', async () => {
    const penalties =
      await rows(`SELECT DISTINCT r.gap_to_winner_ms - d.gap_to_leader_ms FROM ${DRIVES}
      JOIN fact_result r USING (session_key, driver_key)
      WHERE kind = 'race' AND r.gap_to_winner_ms IS NOT NULL AND d.laps_behind = 0`);
    expect(penalties).toContain('0');
    expect(penalties.filter((ms) => ms === '' || ms % 5000 !== 0)).toEqual([]);
    expect(
      await rows(`SELECT event, driver FROM ${DRIVES} JOIN fact_drive a USING (session_key)
        WHERE kind IN ('race', 'sprint') AND a.place < d.place AND a.gap_to_leader_ms > d.gap_to_leader_ms`),
    ).toEqual([]);
  });

  test('every timed lap of a race has its gap and its position', async () => {
    expect(
      await rows(`SELECT DISTINCT season, grand_prix FROM laps_flat WHERE session IN ('race', 'sprint')
        AND lap_time_s IS NOT NULL AND (gap_to_leader_s IS NULL OR position IS NULL)`),
    ).toEqual([]);
  });

  test('stops are those of the official list, but where a car never completed its out-lap or crawled', async () => {
    expect(
      await rows(`SELECT event, driver FROM ${DRIVES} JOIN fact_result r USING (session_key, driver_key)
        WHERE kind = 'race' AND d.stops IS DISTINCT FROM r.pit_stops ORDER BY ALL`),
    ).toEqual([
      '2022 Canadian Grand Prix TSU',
      '2022 Dutch Grand Prix TSU',
      '2023 São Paulo Grand Prix SAR',
    ]);
  });

  test('a qualifying has the official order, and no best lap beats the official one', async () => {
    expect(
      await rows(`SELECT event, driver FROM ${DRIVES} JOIN fact_qualifying q USING (session_key, driver_key)
        WHERE d.place <> q.position OR d.best_lap_ms < q.best_ms`),
    ).toEqual([]);
    const where = [...at(2023, 'Bahrain', 'qualifying'), 'driver=GAS'];
    expect(await answers(db, 'drives', { where, by: ['place'], measures: ['best_lap'] })).toEqual([
      [20, 92.181],
    ]);
  });

  test('Australia 2023 ends as it did, and its tyres were changed under red flags', async () => {
    const by = ['place', 'driver', 'stops', 'red_flag_changes'];
    const query = { where: at(2023, 'Australia'), by, measures: ['gap_to_leader'], limit: 2 };
    expect(await answers(db, 'drives', query)).toEqual([
      [1, 'VER', 0, 2, 0],
      [2, 'HAM', 0, 3, 0.179],
    ]);
  });

  test.each([
    [2023, 'Austria', 'VER', 'M-H-M-S', 3],
    [2023, 'Dutch', 'ALB', 'S-M-I-I', 2],
    [2022, 'Austria', 'ALB', 'M-H-?', 2],
  ])('in %i %s, %s ran %s with %i stops', async (season, grandPrix, driver, ...expected) => {
    const where = [...at(season, grandPrix), `driver=${driver}`];
    expect(await answers(db, 'drives', { where, by: ['strategy', 'stops'] })).toEqual([expected]);
  });

  test.each([
    [2023, 'Austria', 'safety_car', 19],
    [2022, 'Dutch', 'safety_car', 15],
    [2023, 'Dutch', 'red_flag', 29],
    [2024, 'Qatar', 'safety_car', 30],
  ])('the official list of %i %s has its %s visits', async (season, grandPrix, kind, visits) => {
    const where = [...at(season, grandPrix), `stop_kind=${kind}`];
    const measures = ['stop_count', 'pit_stop_count'];
    expect(await answers(db, 'pit_stops', { where, measures })).toEqual([[visits, 0]]);
  });

  test('Verstappen is the best qualifier of 2023, and the means that mislead say so', async () => {
    const season = { where: ['season=2023'], by: ['driver'] };
    const [best] = await answers(db, 'qualifying', { ...season, order: ['qualifying_gap_pct'] });
    expect(best).toEqual(['VER']);

    const cubes = await openCubes({ db }, [], true);
    const warned = async (cube, measure, where) =>
      (await cubes.query(cube, { by: ['driver'], measures: [measure], where })).warnings.join();
    try {
      expect(await warned('qualifying', 'gap_to_pole_pct', ['season=2023'])).toMatch(/ruined lap/);
      expect(await warned('qualifying', 'gap_to_pole_pct', ['season=2023', 'round=1'])).toBe('');
      for (const cube of ['laps', 'drives']) {
        expect(await warned(cube, 'pace', at(2023, 'Monaco'))).toMatch(/wet race/);
        expect(await warned(cube, 'pace', at(2023, 'Bahrain'))).toBe('');
      }
    } finally {
      await cubes.close();
    }
  });
});
