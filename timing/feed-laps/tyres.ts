// Works out each lap's stint, compound and tyre age from the feed's tyre messages.
import type { TyreNews } from '../feed/topics.ts';
import { NO_TYRE, type Change, type Lap, type LapTyre } from '../laps/lap.ts';

interface Stint extends Omit<TyreNews, 'totalLaps'> {
  announcedMs: number;
  /** The laps that the set had done in this stint when it was announced, if the feed says. */
  lapsBefore: number | null;
}

/**
 * If the feed gives no `lapsBefore`, starting tyres that it announces within this many laps are
 * aged from the announcement. The age of later ones is unknown.
 */
const OPENING_LAPS = 3;

/**
 * If a race's first tyre message comes late and lists several stints, each stint is dated back to
 * the start of its own run between pit stops.
 */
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
 * Tyres change only in the pits, so a run between two stops brings at most one new stint. A higher
 * stint number from the feed is a correction of the stint that it has just announced.
 */
function stintsOf(news: readonly Change<TyreNews>[], runStartsMs: readonly number[]): Stint[] {
  const stints: Stint[] = [];
  let run = 0;
  let highest = 0;
  for (const { atMs, value } of news) {
    for (; atMs > (runStartsMs[run + 1] ?? Infinity); run++) highest = stints.length;
    const stint = Math.min(value.stint, highest);
    const known = stints[stint];
    const { startLaps, totalLaps } = value;
    const lapsBefore = startLaps === null || totalLaps === null ? null : totalLaps - startLaps;
    stints[stint] = {
      stint,
      lapsBefore: known ? known.lapsBefore : lapsBefore,
      announcedMs: known?.announcedMs ?? atMs,
      compound: value.compound ?? known?.compound ?? null,
      startLaps: value.startLaps ?? known?.startLaps ?? null,
    };
  }
  return stints;
}

/**
 * Dates a set that was announced late back to where it was fitted: the start or a pit exit, as near
 * as can be to the laps that the feed has counted on it.
 */
function datedBack(stint: Stint, previous: Stint | undefined, laps: readonly Lap[]): Stint {
  const announced = laps.findIndex(({ endMs }) => stint.announcedMs <= (endMs ?? 0));
  if (announced < 0 || (stint.lapsBefore ?? 0) <= 0) return stint;
  const counted = announced - (stint.lapsBefore ?? 0);
  // The count and the lap's end are separate messages, so the count may be one out.
  const fitted = [counted, counted - 1, counted + 1].find((index) => {
    const before = laps[index - 1];
    if (!before) return index === 0 && !previous;
    return (
      (before.isLost || before.pitInMs !== null) &&
      (before.endMs ?? 0) >= (previous?.announcedMs ?? 0)
    );
  });
  const lap = laps[fitted ?? -1];
  return lap ? { ...stint, announcedMs: Math.min(stint.announcedMs, lap.endMs ?? 0) } : stint;
}

/** The tyres of each of one car's laps. `raceStartMs` is null outside races. */
export function tyresOf(
  laps: readonly Lap[],
  news: readonly Change<TyreNews>[],
  raceStartMs: number | null,
): LapTyre[] {
  // A lost lap is taken to have ended in the pits if new tyres are announced on the next lap.
  const endsInNewTyres = ({ endMs }: Lap, next?: Lap): boolean =>
    news.some(
      ({ atMs, value }) => value.compound && atMs > (endMs ?? 0) && atMs <= (next?.endMs ?? 0),
    );
  const inLaps = laps.filter(
    (lap, index) => lap.pitInMs !== null || (lap.isLost && endsInNewTyres(lap, laps[index + 1])),
  );
  const runStartsMs = [0, ...inLaps.map(({ endMs }) => endMs ?? 0)];
  const stints = stintsOf(spreadLateNews(news, runStartsMs, raceStartMs), runStartsMs);
  if (raceStartMs !== null)
    stints.forEach((stint, index) => (stints[index] = datedBack(stint, stints[index - 1], laps)));
  const lapsOn = new Map<Stint, number>();
  const agesBefore = new Map<Stint, number | null>();
  return laps.map(({ endMs, isGenerated, pitOutMs }, index) => {
    // A car that retires on lap 1 may be gone before its tyres are announced.
    const stint =
      stints.findLast(({ announcedMs }) => announcedMs <= (endMs ?? 0)) ??
      (isGenerated ? stints[0] : undefined);
    if (!stint) return NO_TYRE;
    if (!agesBefore.has(stint)) {
      const isMidRun = raceStartMs !== null && lapsOn.size === 0 && index > 0 && pitOutMs === null;
      // A set first announced in mid-run has already done laps, which only the feed has counted.
      const uncounted = isMidRun ? stint.lapsBefore || (index < OPENING_LAPS ? 0 : null) : 0;
      agesBefore.set(
        stint,
        uncounted === null || stint.startLaps === null ? null : stint.startLaps + uncounted,
      );
    }
    const place = (lapsOn.get(stint) ?? 0) + 1;
    lapsOn.set(stint, place);
    const ageBefore = agesBefore.get(stint) ?? null;
    return {
      stint: stint.stint + 1,
      compound: stint.compound,
      tyreLifeLaps: ageBefore === null ? null : ageBefore + place,
    };
  });
}
