// Qualifying and practice: best laps, long runs, and the rules that differ from a race's.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { least } from '../../common/statistics.ts';
import { commonest, likeForLike, SLOW_RATIO, type BestLap } from '../pace/best-laps.ts';
import { longRunLaps } from '../pace/long-runs.ts';
import { PCT_DECIMALS, rounded, type Drive, type LapRow, type Lookups } from './session.ts';

type Best = BestLap & { row: LapRow };

type Driven = { laps: readonly LapRow[] };

const timeOf = (lap: LapRow): number => lap.lap_time_ms ?? Infinity;

/** Whether a lap could stand in a classification. */
export function isFlying(lap: LapRow, lookups: Lookups): boolean {
  return (
    lap.lap_time_ms !== null &&
    lap.lap_kind !== 'pit_out' &&
    !lookups.isPitIn(lap) &&
    !lookups.isDeleted(lap) &&
    !lap.is_voided
  );
}

export function flyingLaps({ laps }: Driven, lookups: Lookups): LapRow[] {
  return laps.filter((lap) => isFlying(lap, lookups));
}

/**
 * The rules call a lap slow against the driver's best on that compound, so a compound's only lap is
 * never slow. Here such a lap is measured against the other laps on slicks, or on wets.
 */
function markLoneSlowLaps(drives: readonly Drive[], lookups: Lookups): void {
  const isWet = (lap: LapRow): boolean => lookups.tyreOf(lap.tyre_key).type === 'wet';
  const byDrive = drives.map(({ laps }) =>
    laps.filter(({ lap_kind }) => lap_kind === 'clean' || lap_kind === 'slow'),
  );
  for (const own of byDrive) {
    for (const [lap, another] of groupBy(own, ({ tyre_key }) => tyre_key).values()) {
      const bestMs = (laps: LapRow[]): number | null =>
        least(laps.filter((other) => other !== lap && isWet(other) === isWet(lap)).map(timeOf));
      if (
        !another &&
        timeOf(lap) > (least([bestMs(own), bestMs(byDrive.flat())]) ?? Infinity) * SLOW_RATIO
      )
        lap.lap_kind = 'slow';
    }
  }
}

function markLongRuns(drive: Drive, lookups: Lookups): void {
  const bestMs = least(flyingLaps(drive, lookups).map(timeOf));
  for (const stint of groupBy(drive.laps, (lap) => lap.stint).values()) {
    if (bestMs === null || stint[0].stint === null) continue;
    const timesMs = stint.map((lap) =>
      lap.lap_kind === 'clean' || lap.lap_kind === 'slow' ? lap.lap_time_ms : null,
    );
    longRunLaps(timesMs, bestMs).forEach((isLongRun, at) => (stint[at]!.is_long_run = isLongRun));
  }
}

function bestsOf(drive: Driven, lookups: Lookups, hasParts: boolean): Best[] {
  const laps = flyingLaps(drive, lookups).filter(
    (lap) => !hasParts || lap.qualifying_part !== null,
  );
  return [...groupBy(laps, (lap) => lap.qualifying_part ?? 0)].map(([part, ofPart]) => {
    const row = minBy(ofPart, timeOf) ?? ofPart[0];
    return { part, timeMs: timeOf(row), row };
  });
}

/**
 * Keeps the best laps on the commonest compound. In practice, another compound means another
 * programme, so its times do not compare.
 */
function onUsualCompound(drivers: readonly Best[][]): Best[][] {
  const usual = commonest(drivers.flat().map(({ row }) => row.tyre_key));
  return drivers.map((bests) => bests.filter(({ row }) => row.tyre_key === usual));
}

/** Keeps the best laps on whichever of slicks and wets more drivers ran. Slicks win a tie. */
function onUsualType(drives: readonly Drive[], lookups: Lookups): Best[][] {
  const [dry = [], wet = []] = [false, true].map((isWet) =>
    drives.map(({ laps }) =>
      bestsOf(
        { laps: laps.filter((lap) => (lookups.tyreOf(lap.tyre_key).type === 'wet') === isWet) },
        lookups,
        false,
      ),
    ),
  );
  return wet.flat().length > dry.flat().length ? wet : dry;
}

export function writeTimedPace(drives: readonly Drive[], lookups: Lookups): void {
  const isPractice = lookups.kind.startsWith('practice');
  for (const lap of drives.flatMap(({ laps }) => laps)) {
    lap.pace_basis = 'best_lap';
    // Outside a race, a car that pits goes into the garage, and that is no pit stop.
    lap.is_stop &&= false;
    if (isPractice) lap.is_long_run = false;
  }
  markLoneSlowLaps(drives, lookups);
  if (isPractice) for (const drive of drives) markLongRuns(drive, lookups);

  const hasParts = drives.some(({ laps }) => laps.some((lap) => lap.qualifying_part !== null));
  const drivers = drives.map((drive) => bestsOf(drive, lookups, hasParts));
  for (const ofPart of groupBy(drivers.flat(), ({ part }) => part).values()) {
    const quickestMs = least(ofPart.map(({ timeMs }) => timeMs)) ?? 0;
    for (const { row, timeMs } of ofPart) row.gap_to_leader_ms = timeMs - quickestMs;
  }

  const alike = hasParts
    ? drivers
    : isPractice
      ? onUsualCompound(drivers)
      : onUsualType(drives, lookups);
  for (const { best, gapPct } of likeForLike(alike).filter(isKnown))
    best.row.pace_gap_pct = rounded(gapPct, PCT_DECIMALS);
}
