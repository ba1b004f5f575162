import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { mean } from '../../common/statistics.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { scheduledLaps } from '../../racing/distance.ts';
import { describeReal, newDb, newFolder, realData, sql } from '../support/index.ts';
import { officialRace } from '../support/official.ts';
import { fitErrors } from './fit-errors.js';

describeReal('on the real races', () => {
  const db = inject('everything').duckdb;
  let cubes;
  beforeAll(async () => (cubes = await openCubes({ db, timeoutSeconds: 600 })));
  afterAll(() => cubes.close());

  test('the real plans put the finishers within 0.65 places of the result', async () => {
    const errors = [...(await fitErrors(cubes, '2022..2023')).values()];
    expect(errors).toHaveLength(38);
    expect(mean(errors)).toBeLessThan(0.65);
  });

  test('the forecast beats a plain simulation, and the order on the road is as published', async () => {
    const { data } = await cubes.backtest({ seasons: '2022-2023', at: [25, 50, 75] });
    const errorsOf = (name) =>
      data.filter(({ forecast }) => forecast === name).map(({ mae_places }) => mae_places);
    expect(errorsOf('road').map((error) => error.toFixed(2))).toEqual(['2.29', '1.58', '1.04']);
    [1.83, 1.25, 0.78].forEach((plain, at) => expect(errorsOf('model')[at]).toBeLessThan(plain));
  });

  test("Sainz's penalty in Australia 2023 counts, though only the result shows it", async () => {
    const query = { season: 2023, grandPrix: 'Australia', driver: 'SAI', plans: ['as-run'] };
    expect((await cubes.strategy(query)).data[0].best_place).toBeGreaterThan(8);
  });

  test("Russell, who crashed on Singapore's last lap in 2023, is run on to the flag", async () => {
    const query = { season: 2023, grandPrix: 'Singapore', driver: 'RUS', plans: ['M-20-H'] };
    const { data, warnings } = await cubes.strategy(query);
    expect([data.length, warnings[0]]).toEqual([
      1,
      expect.stringMatching(/after 61 laps.*runs on/),
    ]);
  });

  test("a search takes one free change from Mexico's red flag in 2023, not two", async () => {
    const { race } = await cubes.strategy({ season: 2023, grandPrix: 'Mexico', driver: 'LEC' });
    expect(race.courses[0].plan).toMatch(/^[MH]-3[34]-[MH]$/);
  });

  test("every plan for Qatar 2023 keeps to that race's 18 laps a set", async () => {
    const { data, race } = await cubes.strategy({
      season: 2023,
      grandPrix: 'Qatar',
      driver: 'NOR',
    });
    const lengths = race.courses.flatMap(({ stints }) =>
      stints.map((one) => one.last_lap - one.first_lap + 1),
    );
    expect([data[0].stops, Math.max(...lengths)]).toEqual([3, 18]);
  });

  test('in Singapore 2023, a stop under the safety car beats one five laps before it', async () => {
    const query = { season: 2023, grandPrix: 'Singapore', driver: 'Sainz', plans: ['M-14-H'] };
    const { data, race } = await cubes.strategy(query);
    expect(race.as_run).toMatchObject({ plan: 'M-20-H', place: 1 });
    expect(data[0].expected_place).toBeGreaterThan(race.as_run.expected_place + 1);
  });

  test('a change under a red flag is no stop, and Monaco 2023 is declined for its rain', async () => {
    const query = { season: 2023, driver: 'VER', plans: ['as-run'] };
    const { data } = await cubes.strategy({ ...query, grandPrix: 'Australia' });
    expect(data[0]).toMatchObject({ plan: expect.stringMatching(/^M-8-H/), stops: 0 });
    expect((await cubes.strategy({ ...query, grandPrix: 'Monaco' })).reason.message).toMatch(/wet/);
  });

  test('a stop just before a red flag is paid for, as Russell found in Australia 2023', async () => {
    const query = { season: 2023, grandPrix: 'Australia', driver: 'HAM', plans: ['M-7-H-55-S'] };
    const { data, race } = await cubes.strategy(query);
    expect([data[0].stops, race.as_run.rejoins[0].place]).toEqual([1, 1]);
  });

  test('neither the wait on the grid nor the standing start after a red flag is taken for pace', async () => {
    for (const lap of [9, 10]) {
      const { data } = await cubes.forecast({ season: 2023, grandPrix: 'Australia', lap });
      const winPctOf = (code) => data.find(({ driver }) => driver === code).win_pct;
      expect(winPctOf('VER')).toBeGreaterThan(35);
      expect(winPctOf('PER')).toBeLessThan(10);
    }
  });

  test('Sainz, who held the field up in Singapore 2023, is not expected to stop again, and his replay warns', async () => {
    const race = { season: 2023, grandPrix: 'Singapore' };
    const { data } = await cubes.forecast({ ...race, lap: 21 });
    expect(data.find(({ driver }) => driver === 'SAI').pit_window_from).toBeNull();
    const { warnings } = await cubes.strategy({ ...race, driver: 'SAI', plans: ['as-run'] });
    expect(warnings).toContainEqual(expect.stringMatching(/^SAI finished in place 1, but/));
  });

  test('softs under the safety car would have gained Leclerc time at Silverstone in 2022', async () => {
    const query = { season: 2022, grandPrix: 'Silverstone', driver: 'LEC' };
    const { data } = await cubes.strategy({ ...query, plans: ['M-1-M-25-H-39-S'] });
    expect(data[0].time_delta).toBeLessThan(0);
  });

  test("the distance by the lap's length is the race's, unless that was cut short", async () => {
    const races = await sql(
      db,
      `SELECT season, round, name, layout_length_m AS length, MAX(laps) AS laps FROM dim_session JOIN dim_grand_prix USING (grand_prix_key)
       JOIN fact_result USING (session_key) WHERE kind = 'race' AND season IN (2019, 2023, 2024) GROUP BY ALL ORDER BY 1, 2`,
    );
    const off = races.filter(
      (one) => scheduledLaps(one.season, one.name, false, one.length) !== one.laps,
    );
    expect(races).toHaveLength([2019, 2023, 2024].flatMap(knownWeekends).length);
    // Japan's flag was shown a lap early, and the others had extra formation laps.
    expect(off.map(({ season, name }) => `${season} ${name}`)).toEqual([
      '2019 German Grand Prix',
      '2019 Japanese Grand Prix',
      '2023 Italian Grand Prix',
      '2024 São Paulo Grand Prix',
    ]);
  });

  test('the forecast from a lap is the same without the later laps and the result', async () => {
    const lap = 24;
    const { raceId } = officialRace(2023, 14).race;
    const linesOf = (...path) =>
      readFileSync(realData(...path), 'utf8')
        .trimEnd()
        .split(/\r?\n/);
    async function forecastWith(keeps) {
      const kept = (name, [header, ...lines]) => {
        const names = header.replaceAll('"', '').split(',');
        const rowOf = (line) =>
          Object.fromEntries(line.split(',').map((cell, at) => [names[at], cell]));
        return [name, [header, ...lines.filter((line) => keeps(name, rowOf(line)))].join('\n')];
      };
      const files = [
        kept('monza.csv', linesOf('exports', 'plain-default.csv')),
        ...readdirSync(realData('ergast')).map((name) =>
          kept(`ergast/${name}`, linesOf('ergast', name)),
        ),
      ];
      const own = newDb();
      await load({ db: own, paths: [newFolder(Object.fromEntries(files))] });
      const opened = await openCubes({ db: own });
      return opened
        .forecast({ season: 2023, grandPrix: 'Monza', lap })
        .finally(() => opened.close());
    }

    const whole = await forecastWith(() => true);
    const cut = await forecastWith((name, row) => {
      if (name === 'monza.csv') return Number(row.LapNumber) <= lap;
      if (/races|qualifying/.test(name) || !(Number(row.raceId) >= raceId)) return true;
      return row.raceId === raceId && Number(row.lap) <= lap;
    });
    expect(whole.data[0].driver).toBe('VER');
    expect(cut.data).toEqual(whole.data);
  });
});
