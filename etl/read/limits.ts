import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { UserError } from '../../common/errors.ts';
import { sum } from '../../common/statistics.ts';
import { thousands } from '../../common/text.ts';
import { FIRST_SEASON } from '../../racing/sessions.ts';

const MIB = 1024 * 1024;

/**
 * These limits are far above any real file. Larger input is refused before it can fill the memory.
 */
export const LIMITS = {
  rowChars: 65_536,
  columns: 500,
  /** A record with a list in it, in a list, under a key, has four levels. */
  nesting: 32,
  lapNumber: 1000,
  firstSeason: FIRST_SEASON,
  lastSeason: 2099,
  fileBytes: 1024 * MIB,
  jsonChars: 200_000_000,
  /** Real CSV inflates about 5 times. Small files may inflate as they like. */
  inflation: 100,
  inflationFreeBytes: 16 * MIB,
  rowsPerLoad: 5_000_000,
  issuesPerLoad: 200_000,
} as const;

export function refuse(path: string, line: number | null, problem: string): never {
  throw new UserError(`${path}${line === null ? '' : `, line ${line}`}: ${problem}`);
}

/** The rows stay in memory while their season is transformed, which needs as much again. */
const HEAP_SHARE = 0.45;

function isHeapFull(): boolean {
  const { used_heap_size: usedBytes, heap_size_limit: limitBytes } = getHeapStatistics();
  return usedBytes > limitBytes * HEAP_SHARE;
}

/** What earlier files and parts have left behind counts as used until it is collected. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

export function checkHeap(path: string, line: number): void {
  if (!isHeapFull()) return;
  collectGarbage();
  if (isHeapFull())
    refuse(
      path,
      line,
      'from here on, the input would not fit in memory. Load it in parts, or raise --max-old-space-size in NODE_OPTIONS.',
    );
}

/** For a file that can only be parsed whole, which would take `bytes` of the heap. */
export function checkRoom(path: string, bytes: number): void {
  if (bytes > getHeapStatistics().heap_size_limit * HEAP_SHARE)
    refuse(
      path,
      null,
      'it must be read whole, and would not fit in memory. Save it as CSV, or raise --max-old-space-size in NODE_OPTIONS.',
    );
}

export function checkWidth(path: string, columns: number): void {
  if (columns > LIMITS.columns)
    refuse(
      path,
      null,
      `it is beyond the limit of ${LIMITS.columns} columns. Remove the columns that you added.`,
    );
}

export function checkSeason(season: number, path: string, line: number): void {
  if (season >= LIMITS.firstSeason && season <= LIMITS.lastSeason) return;
  refuse(
    path,
    line,
    `the year ${season} is beyond the limit of ${LIMITS.firstSeason} to ${LIMITS.lastSeason}. Correct the date or the season.`,
  );
}

export function checkLapNumber(lapNumber: number, path: string, line: number): void {
  if (lapNumber <= LIMITS.lapNumber) return;
  refuse(
    path,
    line,
    `lap number ${lapNumber} is beyond the limit of ${thousands(LIMITS.lapNumber)}. Correct or remove the row.`,
  );
}

export function checkSize(path: string, bytes: number, storedBytes: number): void {
  if (bytes > LIMITS.fileBytes) {
    refuse(
      path,
      null,
      `it holds more than the limit of ${thousands(LIMITS.fileBytes / MIB)} MiB. Split it by season.`,
    );
  }
  if (bytes > Math.max(LIMITS.inflationFreeBytes, storedBytes * LIMITS.inflation)) {
    refuse(
      path,
      null,
      `it inflates to more than the limit of ${LIMITS.inflation} times its size, which no table of laps does. If it is one, unpack it first.`,
    );
  }
}

/** More input than this is worked through a season at a time. */
const LARGE_BYTES = 32 * MIB;
/** More telemetry than this is read a file, and within a file a car, at a time. In memory it takes seven times as much. */
export const LARGE_SAMPLES_BYTES = 8 * MIB;
/** How much a gzipped or Parquet file is taken to inflate. */
const USUAL_INFLATION = 8;

export function isLarge(
  files: Iterable<{ path: string; sizeBytes: number }>,
  largeBytes = LARGE_BYTES,
): boolean {
  const sizes = [...files].map(
    ({ path, sizeBytes }) => sizeBytes * (/\.(gz|parquet|pq)$/i.test(path) ? USUAL_INFLATION : 1),
  );
  return sum(sizes) > largeBytes;
}
