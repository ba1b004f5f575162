// What anyone who watched knows, held over every real race and qualifying that has timed laps.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { fetchSeasons } from '../../fetch/fetch-seasons.ts';
import { folderUpstream } from '../../fetch/upstream/folder.ts';
import { compoundOf } from '../../racing/compounds.ts';
import { fetchFrom } from '../fetch/fetch-from.ts';
import { answers, describeReal, newDb, newFolder, realData, sql } from '../support/index.ts';
import { recorded } from '../support/openf1.ts';
import { startStandIn } from '../support/stand-in.ts';

const DRIVES = `(SELECT d.*, s.kind, s.season || ' ' || g.name AS event, p.label AS driver FROM fact_drive d
  JOIN dim_session s USING (session_key) JOIN dim_driver p USING (driver_key)
  JOIN dim_grand_prix g ON g.grand_prix_key = d.grand_prix_key) d`;

/** Those who lost places to a penalty that was added to their time. */
const PENALISED = `
2022 Austrian race VET
2022 Belgian race LEC
2022 Canadian race ALO
2022 Dutch race SAI VET
2022 Emilia Romagna race OCO
2022 Hungarian race RIC
2022 Japanese race GAS LEC
2022 Miami race ALO RIC
2022 Monaco race OCO
2022 São Paulo race GAS
2022 United States race ALB GAS
2023 Abu Dhabi race PER
2023 Australian race SAI
2023 Austrian race DEV GAS HAM OCO SAI SAR TSU
2023 British race STR
2023 Canadian race NOR
2023 Dutch race MAG PER TSU
2023 Hungarian race LEC
2023 Italian race PIA
2023 Las Vegas race RUS
2023 Mexico City race BOT
2023 Monaco race HUL
2023 Qatar race GAS PER STR
2023 Spanish race TSU
2024 Australian race ALO
2024 Austrian race ALB
2024 Chinese race MAG
2024 Dutch race STR
2024 Italian race MAG RIC
2024 United States race NOR
2025 Abu Dhabi race BEA STR
2025 Miami sprint ALB BEA LAW VER
2025 São Paulo sprint LAW
`
  .trim()
  .split('\n');

describeReal('timed laps beside the official results', () => {
  const db = newDb();
  const rows = async (text) => (await sql(db, text)).map((row) => Object.values(row).join(' '));
  const at = (season, grandPrix, session = 'race') => [
    `season=${season}`,
    `grand_prix=${grandPrix}`,
    `session=${session}`,
  ];

  /** Every session that the archive or OpenF1 was recorded for. The others fail, as they must. */
  async function fetched() {
    const out = newFolder();
    const request = { out, withTelemetry: false, nowMs: Date.UTC(2027, 0) };
    const seasons = [2024, 2025, 2026];
    const services = await startStandIn({
      files: Object.fromEntries(
        seasons
          .map((season) => `schedule/schedule_${season}.json`)
          .map((name) => [name, readFileSync(realData('mirror', name))]),
      ),
      openf1: (name, key) => recorded(key ?? '.', name),
    });
    await fetchFrom(services, { ...request, seasons, kinds: ['race'], source: 'openf1' });
    await fetchSeasons(folderUpstream(realData('mirror')), {
      ...request,
      seasons: [2018, 2025, 2026],
      kinds: ['race', 'sprint', 'qualifying'],
      source: 'archive',
    });
    return out;
  }

  // A test, as the stand-in for OpenF1 lives only as long as one.
  test('load', async () => {
    const live = ['timestamped/2024-qatar-sprint.txt', 'timestamped/2024-belgium-qualifying.txt'];
    const timed = ['seasons-2022-2023', 'weekends', ...live.map((name) => `live/${name}`)];
    await load({ db, paths: [...timed.map((path) => realData(path)), await fetched()] });
    await load({ db, paths: [realData('ergast'), realData('f1db')] });
    expect(
      await rows(`SELECT kind, COUNT(DISTINCT session_key) FROM ${DRIVES}
        WHERE kind IN ('race', 'sprint', 'qualifying') GROUP BY 1 ORDER BY 1`),
    ).toEqual(['qualifying 23', 'race 62', 'sprint 5']);
  }, 600_000);

  test('f1dw check doubts only the stops of three cars that retired on their out-laps or crawled', async () => {
    const { doubts } = await check(db);
    expect(doubts.flatMap(({ sessions }) => sessions)).toEqual([
      '2022 Canadian Grand Prix, race: TSU',
      '2022 Dutch Grand Prix, race: TSU',
      '2023 São Paulo Grand Prix, race: SAR',
    ]);
  });

  test.each([
    ['Mexico', 'COL 10, PER 5, VER 10, VER 10', 'safety_car 1 6'],
    ['Austria', 'ALB 5, ALO 10, HAM 5, NOR 5, PER 5, VER 10', 'vsc 66 66'],
    [
      'Qatar',
      'ALB 10, HAM 5, HAM drive_through, LAW 10, NOR stop_and_go 10, RUS 5, STR 10, VER grid',
      'safety_car 1 4, safety_car 35 39, vsc 40 40, safety_car 40 42',
    ],
  ])('%s 2024 has the penalties and flags that were announced', async (name, given, flags) => {
    const told = async (cube, by, measures) =>
      (await answers(db, cube, { by, measures, where: at(2024, name) }))
        .map((row) =>
          row.filter((one, place) => place !== by.indexOf('penalty_number') && one !== 'time'),
        )
        .map((row) => row.join(' ').trim())
        .join(', ');
    expect(
      await told('penalties', ['driver', 'penalty_number', 'penalty_kind'], ['penalty_seconds']),
    ).toBe(given);
    const by = ['neutralisation_number', 'neutralisation', 'first_lap', 'last_lap'];
    expect((await told('neutralisations', by)).replace(/\d (?=[a-z])/g, '')).toBe(flags);
  });

  test("2023's overtakes are near Forix's count from the lap chart, and Racingpass's from video", async () => {
    const counts = await answers(db, 'overtakes', {
      by: ['round'],
      measures: ['overtake_count', 'timed_overtake_count'],
      where: ['season=2023', 'session=race'],
    });
    for (const [round, forix] of Object.entries({ 4: 18, 6: 13, 8: 17, 21: 82 }))
      expect(Math.abs(counts[round - 1][1] - forix)).toBeLessThanOrEqual(2);
    const video = [37, 36, 29, 23, 62, 22, 65, 20, 63, 26, 16, 72];
    const errors = video.map((seen, before) => Math.abs(counts[before][2] - seen));
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThanOrEqual(4.5);
  });

  test("F1DB's penalties alone have a warning, also where it has none", async () => {
    const cubes = await openCubes({ db }, [], true);
    const ask = (...where) => cubes.query('penalties', { measures: ['penalty_count'], where });
    const [bare, whole] = [
      await ask(...at(2023, 'Bahrain'), 'driver=VER'),
      await ask(...at(2024, 'Austria')),
    ];
    await cubes.close();
    expect([bare.data, bare.warnings.join(), whole.warnings]).toEqual([
      [{ penalty_count: 0 }],
      expect.stringContaining('messages are loaded for none of 1 race of 2023'),
      [],
    ]);
  });

  test('the quickest stops of 2024 are those that were published', async () => {
    const quickest = (name) =>
      answers(db, 'laps', {
        by: ['driver'],
        measures: ['stationary_time_min'],
        where: at(2024, name),
        order: ['stationary_time_min'],
      });
    expect(await quickest('United States')).toContainEqual(['NOR', 2.2]);
    expect((await quickest('Mexico'))[0]).toEqual(['PIA', 2]);
    expect((await quickest('Las Vegas'))[0]).toEqual(['VER', 2]);
  });

  test("every weekend's compounds are Pirelli's", async () => {
    const [, ...lines] = readFileSync(realData('compounds.csv'), 'utf8').trim().split(/\r?\n/);
    for (const [season, round, , ...compounds] of lines.map((line) => line.split(','))) {
      const weekend = { season: Number(season), round: Number(round) };
      expect(['HARD', 'MEDIUM', 'SOFT'].map((tyre) => compoundOf(tyre, weekend))).toEqual(
        compounds,
      );
    }
    const by = ['tyre', 'compound'];
    expect(await answers(db, 'stints', { by, where: at(2022, 'Australia') })).toContainEqual([
      'SOFT',
      'C5',
    ]);
  });

  test.each([
    [2023, 'Australia', 'Carlos Sainz was 4th on the road, and 12th after penalties.'],
    [2024, 'Belgium', 'George Russell was 1st on the road, and was disqualified.'],
    [2022, 'Azerbaijan', 'Charles Leclerc led lap 19 and retired'],
    [2021, 'Abu Dhabi', 'on lap 58, by passing Lewis Hamilton.'],
    [2021, 'Belgium', 'Max Verstappen led the only lap that counted.'],
    [2008, 'Belgium', 'Lewis Hamilton was 3rd, 10.5 s behind, with 25 s added.'],
    [2024, 'Qatar', 'Lando Norris started 3rd, was given a 10 s stop-and-go penalty on lap 44'],
  ])('the story of %i in %s has what turned it', async (season, grandPrix, words) => {
    const cubes = await openCubes({ db }, [], true);
    const { story } = await cubes.review({ season, grandPrix }).finally(() => cubes.close());
    expect(story.join(' ')).toContain(words);
  });

  test('only drivers with a penalty were ahead on the road of a car that beat them', async () => {
    expect(
      await rows(`SELECT replace(event, ' Grand Prix', ''), kind, string_agg(DISTINCT driver, ' ' ORDER BY driver)
        FROM ${DRIVES} JOIN fact_drive b USING (session_key)
        WHERE d.place < b.place AND d.position > b.position GROUP BY ALL ORDER BY ALL`),
    ).toEqual(PENALISED);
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
      WHERE kind = 'race' AND r.gap_to_winner_ms IS NOT NULL AND d.laps_behind = 0 AND r.timed_laps > 0
        -- The first car home at Spa in 2024 was disqualified, so its official gaps are to the second.
        AND event <> '2024 Belgian Grand Prix'`);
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
    [2024, 'Qatar', 'VER', 'M-H', 1],
    [2024, 'Qatar', 'MAG', 'M-H', 1],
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

  test('Belgium 2024, whose source has no time for lap 1, has its undercuts and its pace in free air', async () => {
    const where = at(2024, 'Belgium');
    const [[worked, failed]] = await answers(db, 'stints', {
      where,
      measures: ['undercuts_worked', 'undercuts_failed'],
    });
    expect(worked + failed).toBe(9);
    const quickest = await answers(db, 'drives', {
      where,
      by: ['driver'],
      order: ['corrected_pace'],
      limit: 4,
    });
    expect(quickest.flat()).toEqual(['VER', 'PIA', 'RUS', 'HAM']);
  });

  test('Singapore, which was shortened, has no one lap length', async () => {
    expect(
      await rows(
        "SELECT COUNT(*), COUNT(lap_length_m) FROM dim_grand_prix WHERE name LIKE 'Singapore%'",
      ),
    ).toEqual(['1 0']);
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
