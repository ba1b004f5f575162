// Qualifying and practice are judged by best laps, like for like.
import { groupBy, isKnown, minBy, unique } from '../../common/collections.ts';
import { least, median } from '../../common/statistics.ts';

/** The margin by which the regulations call a lap too slow. */
export const SLOW_RATIO = 1.07;
/** A lap that is this much worse than a driver's form in an earlier part went wrong. */
const BOTCHED_RATIO = 1.01;

export interface BestLap {
  /** 1 to 3 in qualifying, where that is known; else 0. */
  part: number;
  timeMs: number;
}

/** How much longer a lap took in each part than in the first, going by the drivers who ran in both. */
function trackRatios(drivers: readonly (readonly BestLap[])[]): Map<number, number> {
  const parts = unique(drivers.flat().map(({ part }) => part)).sort();
  const ratios = new Map<number, number>();
  parts.forEach((part, at) => {
    const before = parts[at - 1];
    const changes = drivers.flatMap((bests) => {
      const [now, then] = [part, before].map((wanted) =>
        bests.find((best) => best.part === wanted),
      );
      return now && then ? now.timeMs / then.timeMs : [];
    });
    ratios.set(part, (ratios.get(before ?? NaN) ?? 1) * (median(changes) ?? 1));
  });
  return ratios;
}

/**
 * From each driver's best lap of each part, the one that stands for the driver, and its gap to the
 * median driver. That is the last part's, as the quickest cars coast through the first. Undefined
 * for a driver who set no serious time, and for the only one who did.
 */
export function likeForLike<Best extends BestLap>(
  drivers: readonly (readonly Best[])[],
): ({ best: Best; gapPct: number } | undefined)[] {
  const ratios = trackRatios(drivers);
  const levelled = ({ part, timeMs }: BestLap): number => timeMs / (ratios.get(part) ?? 1);
  const chosen = drivers.map((bests) => {
    const last = minBy(bests, ({ part }) => -part);
    const quickest = minBy(bests, levelled);
    return last && quickest && levelled(last) > levelled(quickest) * BOTCHED_RATIO
      ? quickest
      : last;
  });
  const limitMs = (least(chosen.filter(isKnown).map(levelled)) ?? 0) * SLOW_RATIO;
  const serious = chosen.filter(isKnown).filter((best) => levelled(best) <= limitMs);
  const medianMs = median(serious.map(levelled)) ?? 0;
  return chosen.map((best) =>
    best && serious.length > 1 && serious.includes(best)
      ? { best, gapPct: (levelled(best) / medianMs - 1) * 100 }
      : undefined,
  );
}

/** The value that most of `values` have; of equals, the first. */
export function commonest<Value>(values: readonly Value[]): Value | undefined {
  return minBy(
    groupBy(values, (value) => value),
    ([, { length }]) => -length,
  )?.[0];
}
