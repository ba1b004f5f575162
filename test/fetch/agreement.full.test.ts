// Our laps beside FastF1's, on every recorded session.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { groupBy, indexBy } from '../../common/collections.ts';
import { SESSION_KINDS, sessionKindOf } from '../../racing/sessions.ts';
import { load } from '../../etl/load.ts';
import { fetchSeasons } from '../../fetch/fetch-seasons.ts';
import { folderUpstream } from '../../fetch/upstream/folder.ts';
import { describeReal, newDb, newFolder, realData } from '../support/index.ts';
import { officialRace } from '../support/official.ts';

const COLUMNS = {
  LapTime: 'Lap_time',
  Sector1Time: 'Sector_1',
  Sector2Time: 'Sector_2',
  Sector3Time: 'Sector_3',
  SpeedI1: 'Speed_S1',
  SpeedI2: 'Speed_S2',
  SpeedFL: 'Speed_FL',
  SpeedST: 'Speed_LS',
  Compound: 'Tyre',
  TyreLife: 'Tyrelife',
  Stint: 'Stint',
  PitInTime: 'Pit_In',
  PitOutTime: 'Pit_Out',
  TrackStatus: 'Track_status',
  Deleted: 'Lap_deleted',
  DeletedReason: 'Deleted_Reason',
  Driver: 'Driver',
  Team: 'Team',
};

/** Where FastF1 is wrong; docs/fetching.md shows why. */
const THEIR_FAULTS = {
  '2022_Saudi_Arabian_Grand_Prix_Qualifying': [13, 14, 15].flatMap((lap) =>
    ['TyreLife', 'Stint', 'TrackStatus'].map((column) => `18 ${lap}: ${column}`),
  ),
  '2026_Australian_Grand_Prix_Race': ['27 1: not ours'],
  '2025_Emilia_Romagna_Grand_Prix_Qualifying': ['87 8: Deleted'],
  '2025_Qatar_Grand_Prix_Sprint': ['12 12: Deleted', '12 12: DeletedReason'],
};

const read = (path) => parse(readFileSync(path), { columns: true });
const value = (cell) =>
  /^(NaT|nan|None|Sin datos|)$/.test(cell)
    ? null
    : Number.isNaN(Number(cell))
      ? cell.trim()
      : Number(cell);
const theirs = (name) =>
  indexBy(
    read(realData('fastf1-laps', name)),
    (lap) => `${lap.DriverNumber ?? lap.Driver} ${Number(lap.LapNumber ?? lap.NumberOfLaps)}`,
  );
const isLongLap = (column, their, our) =>
  column === 'LapTime' && their === null && our >= '0 days 00:02:30';

/** FastF1 ages starting tyres from their announcement, which in Azerbaijan 2018 came after lap 1. The feed's own count is ours. */
function withTrueAges(reference) {
  for (const own of groupBy(reference.values(), ({ Driver }) => Driver).values()) {
    const late = own.findIndex(({ Stint }) => Stint);
    if (late < 1) continue;
    const { Compound, TyreLife, Stint } = own[late];
    own
      .filter((lap, index) => index < late || lap.Stint === Stint)
      .forEach((lap, index) =>
        Object.assign(lap, { Compound, Stint, TyreLife: `${Number(TyreLife) + index}` }),
      );
  }
}

function differences(reference, laps, columns) {
  return [...new Set([...reference.keys(), ...laps.keys()])].flatMap((key) => {
    const [their, our] = [reference.get(key), laps.get(key)];
    if (!their || !our) return `${key}: not ${our ? 'theirs' : 'ours'}`;
    const differing = Object.entries(columns).filter(([column, header]) => {
      const [a, b] = [value(their[column]), value(our[header])];
      return a !== b && !isLongLap(column, a, b);
    });
    return differing.map(([column]) => `${key}: ${column}`);
  });
}

describeReal('the recorded sessions', () => {
  const names = existsSync(realData('fastf1-laps'))
    ? readdirSync(realData('fastf1-laps')).flatMap((file) => /^([^.]+)\.csv$/.exec(file)?.[1] ?? [])
    : [];
  let out, written;
  beforeAll(async () => {
    out = newFolder();
    const seasons = Array.from({ length: 9 }, (_, later) => 2018 + later);
    ({ written } = await fetchSeasons(folderUpstream(realData('mirror')), {
      seasons,
      kinds: SESSION_KINDS,
      out,
      withTelemetry: true,
      source: 'archive',
      nowMs: Date.UTC(2027, 0),
    }));
  });

  const kindOf = (name) => sessionKindOf(name.split('Prix_')[1]);
  function ours(name) {
    const event = name
      .normalize()
      .replace(/Prix_.*/, 'Prix')
      .replaceAll('_', ' ');
    const { folder } = written.find(
      ({ session }) => session.startsWith(event) && session.endsWith(`, ${kindOf(name)}`),
    );
    return indexBy(
      read(join(folder, 'laps.csv')),
      (lap) => `${lap.Driver_Number} ${Number(lap.Lap_Number)}`,
    );
  }

  test.each(names)('%s agrees with FastF1', (name) => {
    const reference = theirs(`${name}.csv`);
    if (name.startsWith('2018')) withTrueAges(reference);
    const found = differences(reference, ours(name), COLUMNS);
    const share = (faults) =>
      100 * (1 - new Set(faults.map((fault) => fault.split(':')[0])).size / reference.size);
    const byColumn = Object.keys(COLUMNS).map(
      (column) =>
        `${column} ${share(found.filter((fault) => fault.endsWith(` ${column}`))).toFixed(1)}`,
    );
    console.log(
      `${name}: ${share(found).toFixed(2)}% of ${reference.size} laps. ${byColumn.join(', ')}`,
    );
    expect(found).toEqual(THEIR_FAULTS[name] ?? []);
  });

  test.each(names.filter((name) => existsSync(realData('fastf1-laps', `${name}.weather.csv`))))(
    '%s has the same weather',
    (name) => {
      const found = differences(theirs(`${name}.weather.csv`), ours(name), {
        Rainfall: 'Weather',
        TrackTemp: 'Track_Temperature',
      });
      expect(found).toEqual(
        (THEIR_FAULTS[name] ?? []).filter((fault) => fault.endsWith('not ours')),
      );
    },
  );

  test("Qatar 2023, from TimingDataF1 alone, agrees with FastF1's first stage", () => {
    const columns = Object.fromEntries(
      Object.entries(COLUMNS).filter(([column]) => /^(Lap|Sector.|PitIn)Time$/.test(column)),
    );
    expect(
      differences(
        theirs('2023_Qatar_Grand_Prix_Race.api-timing-data.csv'),
        ours('2023_Qatar_Grand_Prix_Race'),
        columns,
      ),
    ).toEqual([]);
  });

  /** FastF1's and our version of each lap whose telemetry was recorded from start to end. */
  function recordedLaps(name) {
    const laps = ours(name);
    return [...theirs(`${name}.car.csv`)]
      .filter(([, lap]) => lap.FullyCovered === 'True')
      .map(([key, lap]) => [lap, laps.get(key)]);
  }
  const errorsIn = (pairs, column, header, scale) =>
    pairs.map(([their, our]) => Math.abs(our[header] - their[column]) / (scale ?? their[column]));

  test("Miami's sprint has the same telemetry, within a hundredth", () => {
    const pairs = recordedLaps('2025_Miami_Grand_Prix_Sprint');
    const worst = [
      ['MeanSpeed', 'Avg_Speed'],
      ['MeanRPM', 'Avg_RPM'],
      ['MeanGear', 'Avg_Gear'],
      ['BrakePct', 'Brake_percent', 100],
      ['DrsOpenPct', 'DRS_On_Percent', 100],
    ].map((columns) => Math.max(...errorsIn(pairs, ...columns)));
    console.log(
      `Miami: ${pairs.length} laps; largest differences ${worst.map((error) => `${(100 * error).toFixed(2)}%`).join(', ')}`,
    );
    expect([pairs.length > 50, Math.max(...worst) < 0.01]).toEqual([true, true]);
  });

  test("China's sprint has no DRS, and no means of the frozen samples that FastF1 takes in", () => {
    const pairs = recordedLaps('2026_Chinese_Grand_Prix_Sprint');
    const kept = pairs.filter(([, our]) => Number(our.Avg_Speed) > 0);
    expect(new Set(pairs.map(([, our]) => our.DRS_On_Percent))).toEqual(new Set(['Sin datos']));
    expect([kept.length, pairs.length]).toEqual([117, 397]);

    // A true mean speed, held for the lap's time, covers the circuit.
    const CIRCUIT_M = 5451;
    const worstM = (speedOf) =>
      Math.max(
        ...kept.flatMap(([their, our]) => {
          const [, minutes, seconds] = /00:(\d+):([\d.]+)/.exec(our.Lap_time) ?? [];
          const lengthM = (speedOf(their, our) / 3.6) * (60 * minutes + Number(seconds));
          return minutes ? Math.abs(lengthM - CIRCUIT_M) : [];
        }),
      );
    expect(worstM((_, our) => our.Avg_Speed)).toBeLessThan(worstM((their) => their.MeanSpeed));
  });

  test('positions in Azerbaijan 2018 are the official ones', () => {
    const { laps: official, entries } = officialRace(2018, 4);
    const codes = new Map(entries.map(({ driver }) => [driver.driverRef, driver.code]));
    const positions = new Map(
      [...ours('2018_Azerbaijan_Grand_Prix_Race').values()].map((lap) => [
        `${lap.Driver} ${Number(lap.Lap_Number)}`,
        lap.Position,
      ]),
    );
    const wrong = official.filter(
      (lap) => positions.get(`${codes.get(lap.ergastId)} ${lap.number}`) !== `${lap.position}`,
    );
    expect([official.length, wrong]).toEqual([841, []]);
  });

  test('all that was fetched loads without a fault', async () => {
    const { rowsLoaded, warnings, timedSessions } = await load({
      db: newDb(),
      paths: [out],
      strict: true,
    });
    expect([rowsLoaded.fact_lap, timedSessions.length, warnings]).toEqual([
      written.reduce((total, { laps }) => total + laps, 0),
      written.length,
      [],
    ]);
  });
});
