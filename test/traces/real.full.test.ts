import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { align } from '../../analysis/traces/align.ts';
import { minBy } from '../../common/collections.ts';
import { median, sum } from '../../common/statistics.ts';
import { load } from '../../etl/load.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { readTracedLaps, readTraces } from '../../warehouse/traces.ts';
import {
  answers,
  column,
  describeReal,
  f1dw,
  newDb,
  newFolder,
  realData,
  sql,
} from '../support/index.ts';
import { recorded } from '../support/openf1.ts';
import { startStandIn } from '../support/stand-in.ts';

const table = (...path) => parse(readFileSync(realData(...path)), { columns: true, cast: true });
const written = (file) => parse(gunzipSync(readFileSync(file)), { columns: true, cast: true });

describeReal('real telemetry', () => {
  describe("Mexico 2025's qualifying, from the archive", () => {
    const [out, db] = [newFolder(), newDb()];
    const folder = join(out, '2025/mexico-city-grand-prix/qualifying');
    const update = (...flags) =>
      f1dw([
        ...'update 2025 --round 20 --session qualifying --mirror'.split(' '),
        realData('mirror'),
        '--out',
        out,
        '--db',
        db,
        ...flags,
      ]);
    const compare = async (...args) =>
      JSON.parse(
        (
          await f1dw([
            'compare',
            ...args,
            ...'--season 2025 --grand-prix Mexico --format json --db'.split(' '),
            db,
          ])
        ).stdout,
      );
    beforeAll(() => update());

    test.each([
      ['NOR', 20, 55_206, 68, 4246.7],
      ['LEC', 19, 56_291, 62, 4243.4],
    ])(
      "%s's lap %i has the known samples, speeds and distance",
      async (driver, lap, speedSum, lowest, lengthM) => {
        const rows = written(join(folder, 'traces-best.csv.gz')).filter(
          (row) => row.Driver === driver,
        );
        const known = (kind) =>
          table('telemetry/2025-mexico-qualifying', `${driver}-lap${lap}.${kind}.csv`);
        const [car, positions] = ['car', 'pos'].map((source) =>
          rows.filter((row) => row.Source === source),
        );
        expect(car.map((row) => [row.Time, row.Speed, row.Throttle])).toEqual(
          known('car').map((row) => [expect.closeTo(row.time_s, 2), row.kmh, row.throttle]),
        );
        expect(positions.map((row) => [row.X, row.Y])).toEqual(
          known('position').map((row) => [row.x, row.y]),
        );
        expect(sum(car.map((row) => row.Speed))).toBe(speedSum);
        const [[number, low, top, length]] = await answers(db, 'traces', {
          by: ['lap_number'],
          measures: ['low_speed_min', 'top_speed_max', 'length_avg'],
          where: { driver },
        });
        expect([number, low, top, Math.abs(length - lengthM) < 0.2]).toEqual([
          lap,
          lowest,
          351,
          true,
        ]);
      },
    );

    test("Leclerc's gap is the true one at the three lines, and Norris's hole is marked", async () => {
      const steps = await compare('NOR', 'Leclerc', '--trace');
      expect(steps.filter((row) => row.sector_line).map((row) => row.gap)).toEqual([
        0.029, 0.1, 0.262,
      ]);
      expect(steps.find((row) => row.distance_m === 1950)).toMatchObject({
        speed_kph: null,
        is_estimate: true,
      });
    });

    test('laid over each other, the laps are within 3 m by their positions, which the method does not use', async () => {
      const [base, ...others] = await withWarehouse(db, (warehouse) =>
        warehouse.read(async (reader) =>
          readTraces(
            reader,
            (await readTracedLaps(reader, 1))
              .filter((lap) => lap.is_best)
              .sort((a, b) => a.lap_time_ms - b.lap_time_ms),
          ),
        ),
      );
      const missesM = others.map((other) => {
        const { otherM } = align(base, other);
        const alongM = base.points.slice(0, -2).flatMap((point, at) => {
          const [ahead, there] = [base.points[at + 2], other.nearest(otherM(point.distance_m))];
          const [dx, dy] = [ahead.x_dm - point.x_dm, ahead.y_dm - point.y_dm];
          if (point.speed_kph > 150 || [point, ahead, there].some(({ x_dm }) => x_dm === null))
            return [];
          return (
            ((there.x_dm - point.x_dm) * dx + (there.y_dm - point.y_dm) * dy) /
            (10 * Math.hypot(dx, dy) || 1)
          );
        });
        return Math.abs(median(alongM));
      });
      console.log(
        `Miss along the track in slow corners: median ${median(missesM).toFixed(1)} m, at most ${Math.max(...missesM).toFixed(1)} m`,
      );
      expect([missesM.length, median(missesM) < 3]).toEqual([19, true]);
    });

    test('--traces all takes the place of the best laps, and a plain update keeps them all', async () => {
      const before = await compare('NOR', 'LEC');
      await update('--traces', 'all');
      await update('--refresh');
      expect(readdirSync(folder).filter((name) => name.startsWith('traces'))).toEqual([
        'traces-all.csv.gz',
      ]);
      expect(await column(db, 'SELECT COUNT(*) FROM fact_trace')).toEqual(
        await column(
          db,
          "SELECT COUNT(*) FROM fact_lap WHERE lap_kind NOT IN ('no_time', 'pit_in', 'pit_out') AND NOT is_lap_time_filled",
        ),
      );
      expect((await compare('NOR:20', 'LEC')).at(-1).gap).toBe(before.at(-1).gap);
      expect((await compare('NOR', 'NOR:17')).at(-1).gap).toBeGreaterThan(0);
    });
  });

  describe("2023's front rows, as get_telemetry() gave them", () => {
    const db = newDb();
    beforeAll(() => load({ db, paths: [realData('telemetry/2023-qualifying')], strict: true }));

    test('every lap has its time, speeds and length', async () => {
      const laps = await answers(db, 'traces', {
        by: ['round', 'driver'],
        measures: ['lap_time_min', 'low_speed_min', 'top_speed_max', 'length_avg'],
      });
      const expected = table('telemetry/2023-qualifying/expected.csv');
      expect(laps).toHaveLength(40);
      for (const { round, driver, lap_ms, min_kmh, max_kmh, distance_m } of expected) {
        const [, , ...figures] = laps.find((lap) => lap[0] === round && lap[1] === driver);
        expect(figures.slice(0, 3)).toEqual([lap_ms / 1000, min_kmh, max_kmh]);
        expect(Math.abs(figures[3] / distance_m - 1)).toBeLessThan(0.006);
      }
    });

    test('the published slow stretches hold our corners, in the same class', async () => {
      const corners = await sql(
        db,
        'SELECT s.round, c.* FROM layout_corner c JOIN dim_session s ON s.layout = c.layout',
      );
      const stretches = table('circuits/corner-classes.csv')
        .filter(
          ({ season, round }) =>
            season === 2023 && corners.some((corner) => corner.round === round),
        )
        .map(({ round, class: name, from_m, to_m }) => ({
          published: name.toLowerCase().replace('-', '_'),
          ours: minBy(
            corners.filter(
              (corner) => corner.round === round && corner.apex_m > from_m && corner.apex_m <= to_m,
            ),
            (corner) => corner.apex_speed_kph,
          )?.corner_class,
        }));
      const [slow, fast] = [true, false].map((isSlow) => {
        const all = stretches.filter(({ published }) => published.endsWith('low') === isSlow);
        return [
          all.length,
          all.filter(({ ours }) => ours).length,
          all.filter(({ ours, published }) => ours === published).length,
        ];
      });
      console.log(
        `Published stretches, with a corner, in its class: slow ${slow.join(', ')}; fast ${fast.join(', ')}`,
      );
      expect([slow[0], slow[1] / slow[0] >= 0.9, slow[2] / slow[1] >= 0.85]).toEqual([
        79,
        true,
        true,
      ]);
    });

    test('Monaco and Monza are in opposite classes', async () => {
      expect(
        await answers(db, 'corners', {
          by: ['grand_prix', 'circuit_class'],
          where: { grand_prix: ['Monaco', 'Monza'] },
        }),
      ).toEqual([
        ['Monaco Grand Prix', 'low_speed'],
        ['Italian Grand Prix', 'high_speed'],
      ]);
    });

    test("Japan 2025's exports are placed by their dates, and can be laid over 2023's", async () => {
      const paths = ['VER', 'NOR'].map((code) =>
        realData('telemetry/formats', `get-telemetry.2025-japan-race.${code}.csv`),
      );
      await load({ db, paths, strict: true });
      expect(
        await answers(db, 'traces', {
          by: ['grand_prix', 'session', 'driver'],
          measures: ['lap_time_min', 'low_speed_min', 'top_speed_max'],
          where: { season: 2025 },
        }),
      ).toEqual([
        ['Japanese Grand Prix', 'race', 'NOR', 91.116, 65, 312],
        ['Japanese Grand Prix', 'race', 'VER', 91.041, 66, 313],
      ]);
      const { stdout } = await f1dw([
        ...'compare VER VER --season 2023 --grand-prix Suzuka --other-season 2025 --other-session race --format json --db'.split(
          ' ',
        ),
        db,
      ]);
      expect(JSON.parse(stdout).at(-1).gap).toBe(2.164);
    });
  });

  test("from OpenF1 without telemetry, only the best laps' samples are asked for", async () => {
    const rowsOf = (endpoint, key) =>
      /car_data|location/.test(endpoint)
        ? [16, 44].flatMap((car) => recorded(key, `${endpoint}_${car}`))
        : recorded(key ?? '.', endpoint).filter(
            (row) => !key || [16, 44, undefined, null].includes(row.driver_number),
          );
    const files = {
      'schedule/schedule_2026.json': readFileSync(realData('mirror/schedule/schedule_2026.json')),
    };
    const [server, out, db] = [await startStandIn({ files, openf1: rowsOf }), newFolder(), newDb()];
    const { code, stderr } = await f1dw([
      ...'update 2026 --round 1 --source openf1 --no-telemetry --traces best --mirror'.split(' '),
      server.url,
      '--out',
      out,
      '--db',
      db,
    ]);
    expect(code, stderr).toBe(0);
    const asked = server.asked(/car_data|location/).map(({ path }) => path);
    expect([
      asked.length,
      asked.every((path) => /driver_number=\d+&date>=.*&date</.test(path)),
    ]).toEqual([4, true]);
    expect(
      statSync(join(out, '2026/australian-grand-prix/race/traces-best.csv.gz')).size,
    ).toBeLessThan(20_000);
    const laps = await answers(db, 'traces', {
      by: ['driver', 'is_best'],
      measures: ['length_avg'],
    });
    // Albert Park is 5,278 m, and the racing line a little shorter.
    expect(
      laps.map(([driver, isBest, lengthM]) => [driver, isBest, lengthM > 5180 && lengthM < 5290]),
    ).toEqual([
      ['HAM', true, true],
      ['LEC', true, true],
    ]);
    expect(await column(db, 'SELECT COUNT(x_dm) > 0.95 * COUNT(*) FROM fact_trace_point')).toEqual([
      true,
    ]);
  });
});
