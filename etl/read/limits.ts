import { getHeapStatistics } from 'node:v8';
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
  lapNumber: 1000,
  firstSeason: FIRST_SEASON,
  lastSeason: 2099,
  fileBytes: 1024 * MIB,
  /** JSON has a limit of its own, because a JSON file is parsed whole. */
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

/**
 * Refuses input at just under half of the heap. The rows stay in memory while their season is
 * transformed, which needs as much again.
 */
export function checkHeap(path: string, line: number): void {
  const { used_heap_size: usedBytes, heap_size_limit: limitBytes } = getHeapStatistics();
  if (usedBytes > limitBytes * 0.45)
    refuse(
      path,
      line,
      'from here on, the input would not fit in memory. Load it in parts, or raise --max-old-space-size in NODE_OPTIONS.',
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
