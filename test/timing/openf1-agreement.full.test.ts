// Laps from OpenF1's recorded replies, beside FastF1's and the official ones.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { groupBy, indexBy, memoize } from '../../common/collections.ts';
import { trackStatus } from '../../etl/facts/laps/rules/track-status.ts';
import { NOTHING_OFFICIAL } from '../../timing/laps/official.ts';
import { addMeans } from '../../timing/openf1/car-data.ts';
import { openf1Laps } from '../../timing/openf1/openf1-laps.ts';
import { rowsOf, SIDE_TABLES } from '../../timing/openf1/tables.ts';
import { describeReal, realData } from '../support/index.ts';
import { officialRace } from '../support/official.ts';
import { recorded, recordedRaces, recordedText } from '../support/openf1.ts';

const tablesOf = (key) =>
  Object.fromEntries(
    ['laps', ...Object.keys(SIDE_TABLES)].map((name) => [name, rowsOf(name, recorded(key, name))]),
  );
const keyOf = ({ carNumber, number }) => `${carNumber} ${number}`;

const FASTF1_NAMES = {
  Lap_Number: 'LapNumber',
  Lap_time: 'LapTime',
  Sector_1: 'Sector1Time',
  Sector_2: 'Sector2Time',
  Sector_3: 'Sector3Time',
  Speed_S1: 'SpeedI1',
  Speed_S2: 'SpeedI2',
  Speed_LS: 'SpeedST',
  Tyre: 'Compound',
  Tyrelife: 'TyreLife',
  Pit_In: 'PitInTime',
  Pit_Out: 'PitOutTime',
  Track_status: 'TrackStatus',
  Lap_deleted: 'Deleted',
};

const laps2023 = memoize(() => {
  const columns = (names) => names.map((name) => FASTF1_NAMES[name] ?? name);
  const laps = parse(readFileSync(realData('seasons-2022-2023/laps.csv'), 'latin1'), { columns });
  return groupBy(
    laps.filter((lap) => lap.Date.startsWith('2023')),
    (lap) => lap.Grand_Prix,
  );
});

function value(cell = '') {
  const [, hours, minutes, seconds] = /days (\d+):(\d+):([\d.]+)/.exec(cell) ?? [];
  if (hours) return Math.round((hours * 3600 + minutes * 60 + Number(seconds)) * 1000);
  if (/^(NaT|nan|None|)$/.test(cell)) return null;
  return Number.isNaN(Number(cell)) ? cell : Number(cell);
}

function fastf1Laps({ key, season, name }) {
  const laps =
    season === 2023
      ? laps2023().get(name)
      : parse(recordedText(key, 'fastf1-laps.csv.gz'), { columns: true });
  const cars = new Map(
    recorded(key, 'drivers').map((row) => [row.name_acronym, row.driver_number]),
  );
  return laps.map((lap) => ({
    ...Object.fromEntries(
      Object.values(FASTF1_NAMES).map((column) => [column, value(lap[column])]),
    ),
    key: `${cars.get(lap.Driver)} ${Number(lap.LapNumber)}`,
  }));
}

/** Null where FastF1 has nothing to compare with. */
const same = (theirs, ours) =>
  theirs.every((one) => one === null)
    ? null
    : theirs.every((one, at) => one === null || one === ours?.[at]);
/** Over the laps that either side marks. */
const marked = (theirs, ours) => (theirs || ours ? Boolean(theirs && ours) : null);
const gravest = (codes) => (codes ? trackStatus(String(codes), 2) : null);

/** Each column's least agreement in percent, and its verdict on a lap. */
const COLUMNS = {
  times: [
    99.9,
    (their, our) => (their.LapNumber > 1 ? same([their.LapTime], [our?.timeMs]) : null),
  ],
  sectors: [
    99.8,
    (their, our) => same([their.Sector1Time, their.Sector2Time, their.Sector3Time], our?.sectorsMs),
  ],
  traps: [
    99.8,
    ({ SpeedI1, SpeedI2, SpeedST }, our) =>
      same(
        [SpeedI1, SpeedI2, SpeedST],
        ['I1', 'I2', 'ST'].map((trap) => our?.speedsKph[trap]),
      ),
  ],
  compound: [99.2, (their, our) => same([their.Compound], [our?.tyre.compound])],
  'tyre life': [96.7, (their, our) => same([their.TyreLife], [our?.tyre.tyreLifeLaps])],
  'track status': [
    99.7,
    (their, our) => same([gravest(their.TrackStatus)], [gravest(our?.statusCodes)]),
  ],
  'in-laps': [99.9, (their, our) => marked(their.PitInTime, our?.pitInMs)],
  'out-laps': [
    99.9,
    (their, our) => (their.LapNumber > 1 ? marked(their.PitOutTime, our?.pitOutMs) : null),
  ],
  deletions: [
    98,
    (their, our) => (their.Deleted ? marked(their.Deleted === 'True', our?.isDeleted) : null),
  ],
};

describeReal("OpenF1's recorded races", () => {
  let races;
  beforeAll(() => {
    races = recordedRaces().map((race) => {
      const official = officialRace(race.season, race.round)?.laps ?? [];
      const firstLaps = official.filter(({ number }) => number === 1);
      const firstLapsMs = new Map(firstLaps.map((lap) => [lap.carNumber, lap.timeMs]));
      const lapCounts = new Map(official.map((lap) => [lap.carNumber, lap.number]));
      const convert = (tables, officialLaps) =>
        openf1Laps(tables, 'race', { ...NOTHING_OFFICIAL, firstLapsMs, lapCounts }, officialLaps);
      const alone = convert(tablesOf(race.key));
      const checked = alone.isDoubtful ? convert(tablesOf(race.key), official) : alone;
      return { ...race, official, convert, alone, ...checked, byKey: indexBy(checked.laps, keyOf) };
    });
  });
  const race = (key) => races.find((one) => one.key === key);

  function report(name, verdicts) {
    const percent = (100 * verdicts.filter(Boolean).length) / verdicts.length;
    console.log(`${name}: ${percent.toFixed(2)}% of ${verdicts.length}`);
    return percent;
  }

  test('agree with FastF1 in every column', () => {
    const pairs = races.flatMap((one) =>
      fastf1Laps(one)
        .filter(({ LapTime }) => LapTime)
        .map((their) => [their, one.byKey.get(their.key), one]),
    );
    expect([races.length, pairs.length]).toEqual([32, 34_458]);
    const below = Object.entries(COLUMNS).filter(([name, [least, verdictOn]]) => {
      const verdicts = pairs.map(([their, our]) => verdictOn(their, our));
      return !(
        report(
          name,
          verdicts.filter((verdict) => verdict !== null),
        ) >= least
      );
    });
    expect(below.map(([name]) => name)).toEqual([]);
  });

  test('have the official times and positions', () => {
    const agreement = (name, field) =>
      report(
        name,
        races.flatMap(({ official, byKey }) =>
          official.map((lap) => byKey.get(keyOf(lap))?.[field] === lap[field]),
        ),
      );
    expect(agreement('official times', 'timeMs')).toBeGreaterThan(99.99);
    expect(agreement('official positions', 'position')).toBeGreaterThan(99.9);
  });

  test('Australia 2026 is renumbered from its own records, and no sound race is', () => {
    const doubtful = races.filter(({ alone }) => alone.warnings.length > 0);
    expect(doubtful.map(({ name }) => name)).toEqual(['Australian Grand Prix']);
    expect(doubtful[0].warnings).toEqual([
      expect.stringMatching(/misnumbers 9\d\d laps/),
      expect.stringMatching(/lost 23 laps: lap 2 of cars .*; laps 2 to 3 of cars 16, 44, 63/),
    ]);
    expect(race(11234).byKey.get('63 58')).toMatchObject({ position: 1, timeMs: 83_351 });
  });

  test.each([
    ['race control', { pit: [] }, false],
    ['the stops', { race_control: [] }, false],
    ['the official laps', { pit: [], race_control: [] }, true],
  ])('a race that has lost lap 2 and counts on is mended by %s', (_, without, isOfficial) => {
    const { convert, official, laps } = race(9582);
    const tables = { ...tablesOf(9582), ...without };
    const lower = (number) => (number > 2 ? number - 1 : number);
    tables.laps = tables.laps
      .filter(({ lapNumber }) => lapNumber !== 2)
      .map((row) => ({ ...row, lapNumber: lower(row.lapNumber) }));
    tables.stints = tables.stints.map((row) => ({
      ...row,
      firstLap: lower(row.firstLap),
      lastLap: lower(row.lastLap),
    }));
    const told = (all) =>
      all
        .filter(({ number }) => isOfficial || number !== 2)
        .map((lap) => [keyOf(lap), lap.timeMs, lap.tyre, isOfficial && lap.position]);
    expect(told(convert(tables, isOfficial ? official : []).laps)).toEqual(told(laps));
  });

  test("one lapped car's laps alone are not renumbered", () => {
    const tables = tablesOf(9582);
    tables.laps = tables.laps.filter(({ carNumber }) => carNumber === '24');
    expect(race(9582).convert(tables).warnings).toEqual([]);
  });

  test("the means of a car's samples give Albert Park's 5,278 m", () => {
    const { laps, zeroUtcMs } = race(11234);
    const own = laps.filter(({ carNumber }) => carNumber === '16');
    addMeans(own, rowsOf('car_data', recorded(11234, 'car_data_16')), zeroUtcMs);
    const flying = own.filter(
      (lap) => lap.timeMs && !lap.pitInMs && !lap.pitOutMs && lap.statusCodes === '1',
    );
    const errors = flying.map(({ means, timeMs }) =>
      Math.abs((means.avgSpeedKph * timeMs) / 3600 / 5278 - 1),
    );
    expect([flying.length > 35, Math.max(...errors) < 0.03, flying[0].means.drsPct]).toEqual([
      true,
      true,
      null,
    ]);
  });
});

describeReal("OpenF1's Singapore 2023 qualifying", () => {
  test("has every official time as the car's best kept lap of that part", () => {
    const { laps } = openf1Laps(tablesOf(9161), 'qualifying', NOTHING_OFFICIAL);
    const official = recorded(9161, 'session_result').flatMap(({ driver_number: car, duration }) =>
      duration.flatMap((seconds, before) =>
        seconds ? [[`${car}`, before + 1, Math.round(seconds * 1000)]] : [],
      ),
    );
    const best = (car, part) =>
      Math.min(
        ...laps
          .filter(
            (lap) =>
              lap.carNumber === car &&
              lap.qualifyingPart === part &&
              !lap.isDeleted &&
              !lap.pitInMs,
          )
          .map(({ timeMs }) => timeMs ?? Infinity),
      );
    expect(official).toHaveLength(44);
    expect(official.map(([car, part]) => [car, part, best(car, part)])).toEqual(official);
    expect(laps.filter(({ timeMs, pitOutMs }) => pitOutMs && timeMs > 200_000)).toEqual([]);
  });
});
