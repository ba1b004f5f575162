import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { indexBy } from '../../common/collections.ts';
import { asDurationMs } from '../../common/json.ts';
import { load } from '../../etl/load.ts';
import { sessionLaps } from '../../timing/feed-laps/session-laps.ts';
import { readFeed } from '../../timing/feed/feed.ts';
import { lapValues } from '../../timing/laps/lap-values.ts';
import { NOTHING_OFFICIAL } from '../../timing/laps/official.ts';
import { boardOf } from '../../timing/live/board.ts';
import { LineReader } from '../../timing/live/line-reader.ts';
import { hear } from '../../timing/live/sessions.ts';
import { column, describeReal, newDb, realData, sql, stored } from '../support/index.ts';
import { sessionsIn, snapshotAfter } from '../support/made-up-live.ts';
import { contents, follow } from './support.ts';

const textOf = (...path) => readFileSync(realData(...path), 'utf8');
const csv = (...path) =>
  parse(textOf(...path), { columns: true, bom: true, relax_column_count: true });
const msOf = (text) => asDurationMs(text.replace('0 days ', ''));

/** The screen after every 20th message of a recording, counted from its last. */
function boardsOf(path) {
  const reader = new LineReader();
  for (const line of textOf(path).split('\n')) reader.add(line);
  reader.end();
  let session;
  return [...reader.messages()].flatMap((message, at, all) => {
    session = hear(session, message);
    return (all.length - at) % 20 === 1 ? [boardOf(session)] : [];
  });
}

const SAO_PAULO = 'live/timestamped/2025-sao-paulo-sprint.txt';
const LATE = 'live/fastf1/2025-sao-paulo-sprint.from-red-flag.txt';

describeReal('the real recordings', () => {
  let db, summary;
  beforeAll(async () => {
    const paths = ['timestamped', 'fastf1', 'undercut', 'signalr-classic'].map((name) =>
      realData('live', name),
    );
    summary = await load({ db: (db = newDb()), paths });
  });
  const lapsOf = (season, grandPrix, session, from = db) =>
    sql(from, 'SELECT * FROM laps_flat WHERE season = ? AND grand_prix = ? AND session = ?', [
      season,
      `${grandPrix} Grand Prix`,
      session,
    ]).then((laps) => indexBy(laps, ({ driver, lap_number }) => `${driver} ${lap_number}`));

  /** How many of FastF1's timed laps we have, and those on which we differ. */
  function against(theirs, ours) {
    const timed = theirs
      .filter(({ LapTime }) => LapTime)
      .map((lap) => [lap, ours.get(`${lap.Driver} ${Number(lap.LapNumber)}`)]);
    const shared = timed.filter(([, lap]) => lap);
    const differing = shared.filter(
      ([{ LapTime, Position }, lap]) =>
        Math.round(lap.lap_time_s * 1000) !== msOf(LapTime) ||
        (Position && (lap.position ?? Number(Position)) !== Number(Position)),
    );
    return [shared.length, differing.map(([{ Driver, LapNumber }]) => `${Driver} ${LapNumber}`)];
  }

  test('are each placed, with or without a name, and no bygone snapshot becomes a session', async () => {
    expect(await stored(db)).toEqual([
      '2023 17 Qatar Grand Prix sprint 19',
      '2024 7 Emilia Romagna Grand Prix qualifying 286',
      '2024 12 British Grand Prix practice_1 347',
      '2024 14 Belgian Grand Prix qualifying 348',
      '2024 23 Qatar Grand Prix sprint 380',
      '2025 6 Miami Grand Prix race 239',
      '2025 6 Miami Grand Prix sprint 147',
      '2025 17 Azerbaijan Grand Prix qualifying 204',
      '2025 18 Singapore Grand Prix practice_3 21',
      '2025 21 São Paulo Grand Prix sprint 444',
      '2026 3 Japanese Grand Prix race 22',
    ]);
    const damagedIn = (name) =>
      summary.issues.filter(({ path }) => path.includes(name)).map(({ line }) => line);
    expect([
      damagedIn('2023-qatar'),
      damagedIn('with-errors').length,
      summary.issues.length,
    ]).toEqual([[884], 30, 31]);
  });

  test.each([
    [2025, 'São Paulo', 'sprint', 'live/expected/2025-sao-paulo-sprint.fastf1.csv', 401],
    [2024, 'Qatar', 'sprint', 'live/expected/2024-qatar-sprint.fastf1.csv', 360],
    [2025, 'Miami', 'sprint', 'fastf1-laps/2025_Miami_Grand_Prix_Sprint.csv', 134],
    [2024, 'British', 'practice_1', 'fastf1-laps/2024_British_Grand_Prix_Practice_1.csv', 301],
  ])(
    '%i %s, %s agrees with FastF1 on every lap that both time',
    async (season, name, session, file, count) => {
      expect(against(csv(file), await lapsOf(season, name, session))).toEqual([count, []]);
    },
  );

  test('joined under the red flag, without a snapshot, São Paulo has the true numbers and tyres', async () => {
    const late = newDb();
    await load({ db: late, paths: [realData(LATE)] });
    const [ours, whole] = [
      await lapsOf(2025, 'São Paulo', 'sprint', late),
      await lapsOf(2025, 'São Paulo', 'sprint'),
    ];
    expect(against(csv('live/expected/2025-sao-paulo-sprint.fastf1.csv'), ours)).toEqual([287, []]);
    // The feed begins a stint even for these cars, which kept their tyres. Only the laps before the red flag show that.
    const KEPT_TYRES = ['ALB', 'HUL', 'LAW', 'TSU'];
    const tyreOf = ({ driver, tyre, tyre_life_laps, stint }) => [
      tyre,
      tyre_life_laps,
      KEPT_TYRES.includes(driver) || stint,
    ];
    expect([...ours.values()].map(tyreOf)).toEqual(
      [...ours.keys()].map((key) => tyreOf(whole.get(key))),
    );
  });

  test("Miami's race has the official times and positions, and reports what its nine connections missed", async () => {
    const { raceId } = csv('ergast/races.csv').find(
      ({ year, name }) => year === '2025' && name.startsWith('Miami'),
    );
    const codes = new Map(csv('ergast/drivers.csv').map(({ driverId, code }) => [driverId, code]));
    const lines = textOf('ergast/lap_times.csv')
      .split('\n')
      .filter((line) => line.startsWith(`${raceId},`));
    const official = indexBy(
      parse(lines.join('\n')),
      ([, driverId, lap]) => `${codes.get(driverId)} ${lap}`,
    );
    const ours = await lapsOf(2025, 'Miami', 'race');
    const timed = [...ours].filter(([, { lap_number }]) => lap_number > 1);
    expect(timed).toHaveLength(220);
    for (const [key, { lap_time_s, position }] of timed) {
      const [, , , place, , ms] = official.get(key);
      expect([key, Math.round(lap_time_s * 1000), position ?? Number(place)]).toEqual([
        key,
        Number(ms),
        Number(place),
      ]);
    }
    // The feed does not send a time that is the same as the last.
    expect(ours.get('ALO 11').lap_time_s).toBe(93.184);
    expect(summary.warnings.join()).toContain(
      'Miami Grand Prix, race: The recording has lost 660 laps: laps 3 to 7, 16 to 45',
    );
  });

  test("Qatar's gaps at the flag are the official ones, though lap 1 has no time", async () => {
    const laps = await lapsOf(2024, 'Qatar', 'sprint');
    expect(
      ['PIA', 'NOR', 'RUS', 'SAI'].map((code) => laps.get(`${code} 19`).gap_to_leader_s),
    ).toEqual([0, 0.136, 0.41, 1.326]);
  });

  test.each([
    [2024, 'Emilia Romagna', 3, 74.746],
    [2024, 'Belgian', 3, 113.159],
    [2025, 'Azerbaijan', 2, 101.255],
  ])('the quickest lap of %i %s is in its part', async (season, name, part, seconds) => {
    const laps = [...(await lapsOf(season, name, 'qualifying')).values()].filter(
      ({ lap_time_s }) => lap_time_s,
    );
    expect(laps.sort((a, b) => a.lap_time_s - b.lap_time_s)[0]).toMatchObject({
      driver: 'VER',
      qualifying_part: part,
      lap_time_s: seconds,
    });
  });

  test('from its snapshot alone, Japan has its order, and claims no race without a stop', async () => {
    const { cars, status, lap } = boardOf(
      sessionsIn(textOf('live/fastf1/2026-japan-race.end.txt'))[0],
    );
    expect([cars.length, status, lap]).toEqual([22, 'over', 53]);
    expect(cars[0]).toMatchObject({ driver: 'ANT', laps: 53, best_lap: 92.432, gap: null });
    expect(cars.slice(19).map(({ gap, state }) => (state === 'out' ? state : gap))).toEqual([
      '+2 laps',
      'out',
      'out',
    ]);
    const ofWinner = `FROM fact_drive JOIN dim_session USING (session_key) WHERE season = 2026 AND place = 1`;
    expect(await sql(db, `SELECT stops, strategy ${ofWinner}`)).toEqual([
      { stops: null, strategy: '?-H' },
    ]);
  });

  test("Belgium's screen has only Q3's own times with 7:16 left, and ends with every gap", () => {
    const boards = boardsOf('live/timestamped/2024-belgium-qualifying.txt');
    const last = (isSo) => boards.findLast(isSo);
    const early = boards.find(
      ({ qualifying_part: part, remaining, status }) =>
        part === 3 && status === 'running' && remaining <= 7 * 60 + 16,
    );
    const inQ3 = early.cars.map(({ part_times }) => part_times[2]).filter(Boolean);
    expect(inQ3.length).toBeLessThan(10);
    expect(Math.min(...inQ3)).toBe(114.011);
    const endOfQ2 = last(({ qualifying_part }) => qualifying_part === 2);
    const atRisk = endOfQ2.cars.filter((car) =>
      endOfQ2.qualifying.drop_zone.includes(car.car_number),
    );
    expect(atRisk.map(({ driver }) => driver)).toEqual(['ALB', 'GAS', 'RIC', 'BOT', 'STR']);
    expect(endOfQ2.qualifying.cut_off_time).toBe(114.47);
    const firstOfQ3 = boards.find(({ qualifying_part }) => qualifying_part === 3);
    expect([firstOfQ3.status, firstOfQ3.qualifying.is_between_parts]).toEqual(['suspended', true]);

    const { cars } = boards.at(-1);
    expect(cars.filter(({ gap }) => !gap).map(({ driver }) => driver)).toEqual(['VER']);
    expect([cars[1], cars[11], cars[17]]).toMatchObject([
      { driver: 'LEC', gap: '+0.595', part_times: [115.349, 114.193, 113.754] },
      { driver: 'GAS', gap: '+0.798', knocked_out_in: 2 },
      { driver: 'TSU', gap: '+1.758', knocked_out_in: 1 },
    ]);
  });

  test("São Paulo's crashed cars are retired before the restart, though the feed never says so", () => {
    const { cars } = boardsOf(SAO_PAULO).findLast(({ status }) => status === 'suspended');
    const retired = cars.filter(({ is_retired }) => is_retired).map(({ driver }) => driver);
    expect(retired.sort()).toEqual(['COL', 'PIA']);
  });

  test("Miami's car data gives traces of about the circuit's length", async () => {
    const lengthsM = await column(db, 'SELECT length_m FROM fact_trace');
    expect(lengthsM).toHaveLength(36);
    for (const lengthM of lengthsM) expect(Math.abs(lengthM / 5412 - 1)).toBeLessThan(0.02);
  });

  test('São Paulo gives the laps that the same messages give from the archive', async () => {
    const folder =
      'mirror/livetiming/static/2025/2025-11-09_São_Paulo_Grand_Prix/2025-11-08_Sprint';
    const open = async (topic) => {
      try {
        return [textOf(folder, `${topic}.jsonStream`)];
      } catch {
        return null;
      }
    };
    const archived = sessionLaps(
      await readFeed(await open('TimingData'), open),
      true,
      NOTHING_OFFICIAL,
    );
    const comparable = (lap) => ({
      ...lapValues(lap),
      pitInMs: !lap.pitInMs,
      pitOutMs: !lap.pitOutMs,
    });
    expect(sessionsIn(textOf(SAO_PAULO))[0].laps().laps.map(comparable)).toEqual(
      archived.laps.map(comparable),
    );
  });

  test.each([SAO_PAULO, 'live/timestamped/2024-belgium-qualifying.txt'])(
    'cut anywhere and joined again by a snapshot, %s has no lap with a wrong number or time',
    (path) => {
      const reader = new LineReader();
      for (const line of textOf(path).split('\n')) reader.add(line);
      const [first, ...rest] = reader.messages();
      const lapsIn = (messages) => messages.reduce(hear, undefined).laps().laps;
      const keyOf = ({ carNumber, number }) => `${carNumber} ${number}`;
      const whole = indexBy(lapsIn([first, ...rest]), keyOf);
      const cut = fc.tuple(
        fc.integer({ min: 1000, max: rest.length - 4000 }),
        fc.integer({ min: 1, max: 3000 }),
      );
      fc.assert(
        fc.property(cut, ([from, length]) => {
          const before = rest
            .slice(0, from + length)
            .flatMap(({ topics }) => Object.entries(topics));
          const snapshot = {
            ...rest[from + length - 1],
            topics: snapshotAfter(before, first.topics),
            isSnapshot: true,
          };
          const laps = lapsIn([
            first,
            ...rest.slice(0, from),
            snapshot,
            ...rest.slice(from + length),
          ]);
          const wrong = laps.filter(
            (lap) =>
              (lap.timeMs ?? whole.get(keyOf(lap))?.timeMs) !==
              (whole.get(keyOf(lap)) ?? { timeMs: 0 }).timeMs,
          );
          expect(wrong.map(keyOf)).toEqual([]);
          expect(laps.length).toBeGreaterThan(whole.size / 2);
        }),
        { numRuns: 5, endOnFailure: true },
      );
    },
  );

  test.each([SAO_PAULO, 'live/signalr-classic/2025-miami-sprint'])(
    'a replay of %s ends with the warehouse that loading it whole gives',
    async (path) => {
      const [replayed, whole] = [newDb(), newDb()];
      await (
        await follow({ db: replayed, replay: [realData(path)], speed: Infinity })
      ).done;
      await load({ db: whole, paths: [realData(path)] });
      expect(await contents(replayed)).toEqual(await contents(whole));
    },
  );
});
