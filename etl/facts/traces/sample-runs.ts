// Sorts a file's samples into recordings: those of one car on one clock. One may be a lap, or a whole session.
import { groupBy, isKnown } from '../../../common/collections.ts';
import { median } from '../../../common/statistics.ts';
import { squash } from '../../../common/text.ts';
import { DRS_OPEN, type CarSample, type Fix } from '../../../racing/channels.ts';
import type { IssueLog } from '../../read/issues.ts';
import type { TelemetryRow, TelemetryTable } from './layout.ts';

const CLUES = ['season', 'round', 'grandPrix', 'place', 'session', 'driver', 'lapNumber'] as const;

/** How far from a lap's end its first or last sample can be. */
export const EDGE_MS = 1500;
/** Clocks that were started further apart are those of different laps. */
const SAME_ZERO_MS = 5000;
const SHORTEST_LAP_MS = 30_000;
/** So few rows are mistyped ones, and no lap. */
const MOST_STRAYS = 5;

export interface SampleRun {
  /** Its first row, which speaks for all. */
  head: TelemetryRow;
  /** On its own clock, in order. */
  car: CarSample[];
  fixes: Fix[];
  fromMs: number;
  toMs: number;
  /** When its clock read 0, if it has dates. */
  zeroUtcMs: number | null;
  /** Set if it is one lap, whose end it marks. */
  lapTimeMs: number | null;
}

const plain = (clue: string | number | null): unknown =>
  typeof clue === 'string' ? squash(clue) : clue;

const clockOf = (row: TelemetryRow): number => row.timeMs ?? row.sessionMs ?? row.utcMs ?? NaN;

/** Laps that were saved one under the other, each with a `Time` of its own. */
function byClock(rows: readonly TelemetryRow[]): TelemetryRow[][] {
  const outer = (['sessionMs', 'utcMs'] as const).find((name) =>
    rows.every((row) => row[name] !== null),
  );
  const zeroOf = (row: TelemetryRow): number => (row[outer ?? 'timeMs'] ?? 0) - clockOf(row);
  const isAnew = (row: TelemetryRow, before: TelemetryRow): boolean =>
    outer
      ? zeroOf(row) - zeroOf(before) > SAME_ZERO_MS
      : clockOf(row) < EDGE_MS && clockOf(before) > SHORTEST_LAP_MS;
  const timesMs = rows.map(clockOf).sort((a, b) => a - b);
  // Rows in no order jump back too, but no two of them have one time.
  const isOneLap = !outer && timesMs.every((ms, at) => ms !== timesMs[at - 1]) && timesMs[0] === 0;
  if (isOneLap || rows[0]?.lapNumber) return [[...rows]];
  const runs: TelemetryRow[][] = [];
  for (const row of outer ? rows.toSorted((a, b) => zeroOf(a) - zeroOf(b)) : rows) {
    const before = runs.at(-1)?.at(-1);
    if (before && !isAnew(row, before)) runs.at(-1)?.push(row);
    else runs.push([row]);
  }
  return runs;
}

/** get_telemetry() fills every channel on every row. Only `car` rows have measured speeds, and only `pos` rows positions. */
function sampleRunOf(
  rows: TelemetryRow[],
  drsOf: (code: number | null) => number | null,
): SampleRun {
  const [head] = rows as [TelemetryRow];
  rows.sort((a, b) => clockOf(a) - clockOf(b));
  const first = rows[0] ?? head;
  const last = rows.at(-1) ?? head;
  const statedMs = rows.find(({ lapTimeMs }) => lapTimeMs !== null)?.lapTimeMs ?? null;
  const originMs = clockOf(first) > SAME_ZERO_MS && statedMs === null ? clockOf(first) : 0;
  const hasSource = (name: string): boolean => rows.some(({ source }) => source === name);
  const from = (name: string): TelemetryRow[] =>
    hasSource(name) ? rows.filter(({ source }) => source === name) : rows;
  const timeOf = (row: TelemetryRow): number => clockOf(row) - originMs;
  const isClosed = last.source === 'interpolation' || (last.source === null && first.timeMs === 0);
  const zeroUtcMs = median(rows.map((row) => row.utcMs && row.utcMs - timeOf(row)).filter(isKnown));
  return {
    head,
    car: from('car').flatMap((row) => {
      const { speedKph, throttle, brake, gear, rpm } = row;
      return speedKph === null
        ? []
        : { timeMs: timeOf(row), speedKph, throttle, brake, gear, rpm, drs: drsOf(row.drs) };
    }),
    fixes: from('pos').flatMap((row) => {
      const { xDm, yDm } = row;
      return xDm === null || yDm === null ? [] : { timeMs: timeOf(row), xDm, yDm };
    }),
    fromMs: timeOf(first),
    toMs: timeOf(last),
    zeroUtcMs: zeroUtcMs && Math.round(zeroUtcMs),
    lapTimeMs: statedMs ?? (isClosed ? timeOf(last) : null),
  };
}

export function sampleRunsIn({ rows, columns }: TelemetryTable, log: IssueLog): SampleRun[] {
  const timed = rows.filter((row) =>
    columns.has('timeMs') ? row.timeMs !== null : clockOf(row) >= 0,
  );
  const alike = CLUES.filter((clue) => columns.has(clue)).reduce<TelemetryRow[][]>(
    (groups, clue) =>
      groups.flatMap((group) => [...groupBy(group, (row) => plain(row[clue])).values()]),
    timed.length > 0 ? [timed] : [],
  );
  // In the car's own codes 1 is a closed wing. In a column of only 0 and 1 that switches within a lap, it is an open one.
  const isYesOrNo =
    !columns.has('source') &&
    rows.every(({ drs }) => (drs ?? 0) <= 1) &&
    rows.some(({ drs }) => drs === 0);
  const [open = 0] = DRS_OPEN;
  const runs = alike.flatMap(byClock);
  // A lap of which `fetch` found nothing is one row without readings.
  const isStray = (run: readonly TelemetryRow[]): boolean =>
    runs.length > 1 &&
    run.length <= MOST_STRAYS &&
    run.some((row) => (row.speedKph ?? row.xDm) !== null);
  for (const row of runs.filter(isStray).flat())
    log.record(
      'set_aside',
      row,
      'its event, driver, lap or time fits no other samples. Correct or remove the row.',
    );
  return runs
    .filter((run) => !isStray(run))
    .map((run) => sampleRunOf(run, (code) => (isYesOrNo && code ? open : code)));
}
