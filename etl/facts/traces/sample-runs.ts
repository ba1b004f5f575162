// Sorts a file's samples into runs. A run is one car on one clock, for a lap or a whole session.
import { groupBy, isKnown } from '../../../common/collections.ts';
import { median } from '../../../common/statistics.ts';
import { squash } from '../../../common/text.ts';
import { DRS_OPEN, type CarSample, type Fix } from '../../../racing/channels.ts';
import type { IssueLog } from '../../read/issues.ts';
import type { TelemetryRow, TelemetryTable } from './layout.ts';

const CLUES = ['season', 'round', 'grandPrix', 'place', 'session', 'driver', 'lapNumber'] as const;

/** How far a lap's first or last sample can be from the timing line. */
export const EDGE_MS = 1500;
/** Samples whose clocks started further apart than this belong to different laps. */
const SAME_ZERO_MS = 5000;
const SHORTEST_LAP_MS = 30_000;
/** Longer than any lap that is driven without a stop. */
export const LONGEST_LAP_MS = 240_000;
/** A run of no more rows than this comes from mistyped cells, and is not a lap. */
const MOST_STRAYS = 5;

export interface SampleRun {
  /** The run's first row, which gives the event, driver and lap number for all its rows. */
  head: TelemetryRow;
  /** The car's samples in order, timed on the run's own clock. */
  car: CarSample[];
  fixes: Fix[];
  fromMs: number;
  toMs: number;
  /** The moment at which the run's clock read 0. Null if the rows have no dates. */
  zeroUtcMs: number | null;
  /** What the session's clock then read. Null if the rows are on a lap's clock alone. */
  zeroClockMs: number | null;
  /** Set only if the run is one lap and shows where that lap ends. */
  lapTimeMs: number | null;
}

const plain = (clue: string | number | null): unknown =>
  typeof clue === 'string' ? squash(clue) : clue;

const clockOf = (row: TelemetryRow): number => row.timeMs ?? row.sessionMs ?? row.utcMs ?? NaN;

/** Splits laps that were saved one under the other, each with a `Time` that restarts at 0. */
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
  // Time also jumps back in the shuffled rows of a single lap, but there no time occurs twice.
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
  // In FastF1's low-level table, Time is the session's clock.
  const isOnSessionClock = first.timeMs !== null && (originMs > 0 || timeOf(last) > LONGEST_LAP_MS);
  const sessionZeroMs = first.sessionMs === null ? null : first.sessionMs - timeOf(first);
  return {
    head,
    zeroClockMs: sessionZeroMs ?? (isOnSessionClock ? originMs : null),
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
  // In the feed's DRS codes, 1 means closed. In a column with 0s and nothing above 1, it means
  // open.
  const isYesOrNo =
    !columns.has('source') &&
    rows.every(({ drs }) => (drs ?? 0) <= 1) &&
    rows.some(({ drs }) => drs === 0);
  const [open = 0] = DRS_OPEN;
  const runs = alike.flatMap(byClock);
  // `fetch` writes one row without readings for a lap that has no samples. That row is no stray.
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
