import type { TyreNews } from '../feed/topics.ts';
import { NO_TYRE, type Change, type Lap, type LapTyre } from '../laps/lap.ts';

type Stint = TyreNews & { announcedMs: number };

/** The starting tyres may be announced a lap or two late, and their age then counts from there. */
const OPENING_LAPS = 3;

/** If a race's first news of tyres comes late and tells of several stints, each goes to its own run. */
function spreadLateNews(
  news: readonly Change<TyreNews>[],
  runStartsMs: readonly number[],
  startMs: number | null,
): Change<TyreNews>[] {
  const firstMs = news[0]?.atMs ?? 0;
  const isBunched =
    startMs !== null &&
    firstMs > startMs &&
    news.some(({ atMs, value }) => atMs === firstMs && value.stint > 0);
  return news
    .map(({ atMs, value }) => ({
      value,
      atMs:
        isBunched && atMs === firstMs
          ? Math.min(atMs, (runStartsMs[value.stint] ?? atMs) + 1)
          : atMs,
    }))
    .sort((a, b) => a.atMs - b.atMs);
}

/**
 * Tyres change only in the pits, so a run between two visits brings one new stint at most. Where
 * the feed counts further, it is correcting the stint that it has just announced.
 */
function stintsOf(news: readonly Change<TyreNews>[], runStartsMs: readonly number[]): Stint[] {
  const stints: Stint[] = [];
  let [run, highest] = [0, 0];
  for (const { atMs, value } of news) {
    for (; atMs > (runStartsMs[run + 1] ?? Infinity); run++) highest = stints.length;
    const stint = Math.min(value.stint, highest);
    const known = stints[stint];
    stints[stint] = {
      stint,
      announcedMs: known?.announcedMs ?? atMs,
      compound: value.compound ?? known?.compound ?? null,
      startLaps: value.startLaps ?? known?.startLaps ?? null,
    };
  }
  return stints;
}

/** The tyres of each of one car's laps. `raceStartMs` is null outside races. */
export function tyresOf(
  laps: readonly Lap[],
  news: readonly Change<TyreNews>[],
  raceStartMs: number | null,
): LapTyre[] {
  const runStartsMs = [
    0,
    ...laps.filter(({ pitInMs }) => pitInMs !== null).map(({ endMs }) => endMs ?? 0),
  ];
  const stints = stintsOf(spreadLateNews(news, runStartsMs, raceStartMs), runStartsMs);
  const lapsOn = new Map<Stint, number>();
  const ofUnknownAge = new Set<Stint>();
  return laps.map(({ endMs, isGenerated, pitOutMs }, index) => {
    // A car that is out on lap 1 may be gone before its tyres are announced.
    const stint =
      stints.findLast(({ announcedMs }) => announcedMs <= (endMs ?? 0)) ??
      (isGenerated ? stints[0] : undefined);
    if (!stint) return NO_TYRE;
    // First heard of in mid-run, a set has done laps that nobody counted.
    if (raceStartMs !== null && lapsOn.size === 0 && index >= OPENING_LAPS && pitOutMs === null)
      ofUnknownAge.add(stint);
    const place = (lapsOn.get(stint) ?? 0) + 1;
    lapsOn.set(stint, place);
    return {
      stint: stint.stint + 1,
      compound: stint.compound,
      tyreLifeLaps:
        stint.startLaps === null || ofUnknownAge.has(stint) ? null : stint.startLaps + place,
    };
  });
}
