import { expect, test } from 'vitest';
import { traceByDistance } from '../../analysis/traces/by-distance.ts';
import { cornerRows, lapsAtPace } from '../../analysis/traces/corner-rows.ts';
import { findCorners, profileOf } from '../../analysis/traces/find-corners.ts';
import { Gaps } from '../../analysis/traces/gaps.ts';
import { sum } from '../../common/statistics.ts';
import { samples, traced } from './made-up.ts';

/** The area under the made-up speeds. */
const LENGTH_M = 23_895 / 3.6;

const without = (fromMs, toMs) =>
  samples().filter(({ timeMs }) => timeMs < fromMs || timeMs > toMs);

test('a trace runs from the line to the finish, whatever the order of its samples', () => {
  const { lap, points } = traced(90_000);
  expect(Math.abs(lap.length_m - LENGTH_M)).toBeLessThan(1);
  expect(lap).toMatchObject({ min_speed_kph: 80, max_speed_kph: 300, hole_ms: 0 });
  expect(points.slice(0, 2)).toMatchObject([
    { distance_m: 0, time_ms: 0 },
    {
      distance_m: 5,
      time_ms: 60,
      speed_kph: 300,
      throttle_pct: 100,
      is_braking: false,
      is_drs_open: false,
    },
  ]);
  expect(points.at(-1)).toMatchObject({ distance_m: 6637, time_ms: 90_000 });
  expect(traced(90_000, { car: [...samples().reverse(), ...samples()] }).points).toEqual(points);
});

test('a hole is marked and has no channels, and the distance across it is still right', () => {
  const { lap, points } = traced(90_000, { car: without(10_500, 11_800) });
  const holes = points.filter(({ is_hole }) => is_hole);
  expect([lap.hole_ms, holes[0].time_ms > 10_350, holes.at(-1).time_ms <= 11_850]).toEqual([
    1500,
    true,
    true,
  ]);
  expect(
    new Set(
      holes.flatMap((point) => [
        point.speed_kph,
        point.throttle_pct,
        point.is_braking,
        point.gear,
        point.rpm,
      ]),
    ),
  ).toEqual(new Set([null]));
  expect(Math.abs(lap.length_m - LENGTH_M)).toBeLessThan(1);
});

test('samples that only repeat an old one are a hole, and a long run of them leaves no trace', () => {
  const frozenFor = (ms) => {
    const all = samples();
    const last = all.findLast(({ timeMs }) => timeMs <= 1000);
    const stuck = ({ timeMs }) => timeMs > 1000 && timeMs < 1000 + ms;
    const car = all.map((one) =>
      stuck(one) ? { ...last, timeMs: one.timeMs, throttle: 104, brake: 104 } : one,
    );
    return traceByDistance(car, [], 90_000);
  };
  expect(frozenFor(2000).points.some(({ is_hole }) => is_hole)).toBe(true);
  expect(frozenFor(9000)).toMatchObject({
    points: [],
    measured: { missing_reason: expect.stringMatching(/^the car's data is frozen for 9\.\d s$/) },
  });
});

test('104 is no reading, and 0, 0 no position', () => {
  const car = samples().map((sample) =>
    sample.timeMs < 5000 ? { ...sample, throttle: 104, brake: 104, rpm: sample.timeMs } : sample,
  );
  const fixes = car.map(({ timeMs }) =>
    timeMs < 5000 ? { timeMs, xDm: 0, yDm: 0 } : { timeMs, xDm: timeMs, yDm: 0 },
  );
  const trace = traced(90_000, { car, fixes });
  expect(trace.nearest(100)).toMatchObject({
    speed_kph: 300,
    throttle_pct: null,
    is_braking: null,
    x_dm: null,
    y_dm: null,
  });
  expect(trace.nearest(500)).toMatchObject({
    throttle_pct: 100,
    is_braking: false,
    x_dm: 6000,
    y_dm: 0,
  });
});

test.each([
  [[], 'the recording has no speeds of it'],
  [without(20_000, 24_000), 'the recording has a hole of 4.3 s'],
  [without(80_000, 90_000), 'the recording has a hole of 10.2 s'],
  [samples(90_000, { stepMs: 1000 }), '100% of it lies in holes of the recording'],
  [
    samples().map((sample) => ({ ...sample, speedKph: 200 })),
    'its speed never changes, so the sensor is stuck',
  ],
  [
    samples().map((sample, at) => (at === 9 ? { ...sample, speedKph: 0 } : sample)),
    'the car stands still in it',
  ],
  [
    samples().map((sample) => ({ ...sample, speedKph: sample.speedKph / 3.6 })),
    'its speeds add up to 1844 m, which is no lap',
  ],
])('too little data gives no trace, and a reason: %#', (car, missing_reason) => {
  expect(traceByDistance(car, [], 90_000)).toMatchObject({
    measured: { missing_reason, length_m: null },
    points: [],
  });
});

test('the corners are the dips in speed, classed by their apexes', () => {
  const corners = findCorners([traced(90_000), traced(90_300)]);
  expect(
    corners.map((corner) => [corner.corner, corner.corner_class, corner.apex_speed_kph]),
  ).toEqual([
    [1, 'low', 80],
    [2, 'medium_low', 130],
    [3, 'high', 230],
  ]);
  const { circuit_class, ...shares } = profileOf(corners);
  expect([circuit_class, shares.medium_high_corner_pct]).toEqual(['high_speed', 0]);
  expect(sum(Object.values(shares))).toBeCloseTo(100, 5);
  expect(new Set(Object.values(profileOf([])))).toEqual(new Set([null]));
});

test('an apex in a hole is unknown, and so is a braking point', () => {
  const quickest = traced(90_000);
  const rowOf = (car) => cornerRows(traced(90_000, { car }), quickest, findCorners([quickest]))[0];
  const whole = rowOf(samples());
  expect(whole).toMatchObject({ apex_speed_kph: 80, time_lost_ms: 0 });
  // From 300 to 80 km/h in 3 s is 158 m, and the apex is within the 22 m that follow.
  expect(whole.braking_m).toBeGreaterThan(140);
  expect(whole.braking_m).toBeLessThan(195);
  expect(rowOf(without(12_700, 14_300))).toMatchObject({
    apex_speed_kph: null,
    braking_m: expect.any(Number),
  });
  expect(rowOf(without(9500, 10_600))).toMatchObject({ apex_speed_kph: 80, braking_m: null });
});

test('corners are measured only on laps that were driven at pace', () => {
  const lap = (trace_id, changes) => ({
    trace_id,
    lap_time_ms: 90_000 + trace_id,
    missing_reason: null,
    is_clean: true,
    ...changes,
  });
  const laps = [
    lap(1, { is_deleted: true }),
    lap(2, { is_clean: false }),
    lap(3),
    lap(4, { is_clean: null }),
    lap(5, { lap_time_ms: 105_000 }),
    lap(6, { missing_reason: 'x' }),
  ];
  expect(lapsAtPace(laps).map(({ trace_id }) => trace_id)).toEqual([3, 4]);
});

test('the gap is exact at the sector lines, and the stretches add up to it', () => {
  const a = traced(90_000, { sector1_ms: 30_000, sector2_ms: 30_000 });
  const gaps = new Gaps(a, traced(90_600, { sector1_ms: 30_311, sector2_ms: 30_022 }));
  expect(gaps.sectors().map(({ gap }) => gap)).toEqual([0.311, 0.333, 0.6]);
  const lines = gaps.steps().filter(({ sector_line }) => sector_line);
  expect(lines.map(({ time, gap }) => [time, gap])).toEqual([
    [30, 0.311],
    [60, 0.333],
    [90, 0.6],
  ]);
  const stretches = gaps.stretches(findCorners([a]));
  expect(stretches.map(({ stretch }) => stretch).join()).toBe(
    'straight,C1,straight,C2,straight,C3,straight',
  );
  expect(stretches.map(({ from_m }) => from_m)).toEqual([
    0,
    ...stretches.slice(0, -1).map(({ to_m }) => to_m),
  ]);
  expect(sum(stretches.map(({ time_lost }) => time_lost))).toBeCloseTo(0.6, 9);
});

test('a sector time that cannot be right is not pinned', () => {
  const gaps = new Gaps(
    traced(90_000, { sector1_ms: 30_000, sector2_ms: 30_000 }),
    traced(90_000, { sector1_ms: 33_000, sector2_ms: 27_000 }),
  );
  expect(gaps.sectors().map(({ sector }) => sector)).toEqual([2, 3]);
});

test.each([-300, 0, 150])('one lap, with its start %i ms out, has no gap to itself', (lateMs) => {
  const gaps = new Gaps(traced(90_000), traced(90_000, { car: samples(90_000, { lateMs }) }));
  // Unmended, 150 ms would show as 0.4 s in the slow corner.
  expect(Math.max(...gaps.steps().map(({ gap }) => Math.abs(gap)))).toBeLessThan(0.08);
});
