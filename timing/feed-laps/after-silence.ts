// Tyres and positions after a silence in a recording. They are usually worked out from all earlier
// laps; where some of those were missed, the values that the feed states are used instead.
import { groupBy } from '../../common/collections.ts';
import type { CarTiming } from '../feed/timing.ts';
import type { TyreNews } from '../feed/topics.ts';
import { MOST_LAPS, NO_TYRE, type Change, type LapTyre, type SessionLap } from '../laps/lap.ts';
import { POSITION_DELAY_MS } from './align.ts';
import type { FeedLap } from './feed-lap.ts';

/**
 * The feed raises a tyre set's lap count within this window around the car's crossing of the line.
 */
const COUNTED_WITHIN_MS = { before: 10_000, after: 30_000 };

type News = Change<TyreNews>;

/**
 * Each lap's tyres in a race, from the last length that the feed gave for each stint. Null unless
 * those lengths add up to the car's laps.
 */
function byStintLengths(news: readonly News[], laps: readonly FeedLap[]): LapTyre[] | null {
  const tyres: LapTyre[] = [];
  const stints = [...groupBy(news, ({ value }) => value.stint)].sort(([a], [b]) => a - b);
  for (const [, own] of stints) {
    const last = <Name extends keyof TyreNews>(name: Name): TyreNews[Name] | null =>
      own.findLast(({ value }) => value[name] !== null)?.value[name] ?? null;
    const compound = last('compound');
    const startLaps = last('startLaps');
    const totalLaps = last('totalLaps');
    if (startLaps === null || totalLaps === null || totalLaps > MOST_LAPS) return null;
    const stint = (tyres.at(-1)?.stint ?? 0) + 1;
    // The feed's lap count for the last set can be one lap behind.
    const lastAge = totalLaps + Number(own === stints.at(-1)?.[1]);
    for (let age = Math.max(0, startLaps) + 1; age <= lastAge; age++)
      tyres.push({ stint, compound, tyreLifeLaps: age });
  }
  const countedMs = news.findLast(({ value }) => value.totalLaps !== null)?.atMs ?? 0;
  const last = laps.at(-1);
  const isBehind = !last || last.isEndGuessed || countedMs < (last.endMs ?? 0);
  const spare = tyres.length - laps.length;
  return spare >= Number(!isBehind) && spare <= 2 ? tyres : null;
}

/**
 * A lap's tyres, from the feed's count of laps on the set: the count that came as the lap ended, or
 * else the previous count plus one.
 */
function byCount(lap: FeedLap, news: readonly News[], isRace: boolean): LapTyre {
  const counts = news.filter(({ value }) => value.totalLaps !== null);
  const tyreOf = ({ value: { stint, totalLaps } }: News, moreLaps = 0): LapTyre => ({
    stint: stint + 1,
    compound:
      news.findLast(({ value }) => value.stint === stint && value.compound)?.value.compound ?? null,
    tyreLifeLaps: (totalLaps ?? 0) + moreLaps,
  });
  const endMs = lap.rejoinMs ?? lap.pitInMs ?? lap.endMs ?? 0;
  const risen = counts.find(
    ({ atMs, value }) =>
      value.startLaps === null &&
      atMs > endMs - COUNTED_WITHIN_MS.before &&
      atMs < endMs + COUNTED_WITHIN_MS.after,
  );
  if (risen && lap.rejoinMs === null) return tyreOf(risen);
  const known = counts.filter(({ atMs }) => atMs <= endMs);
  const highest = Math.max(...known.map(({ value }) => value.stint));
  const latest = known.findLast(({ value }) => value.stint === highest);
  // A race gets here only if its stints do not add up, so the feed's count may have stalled.
  if (!latest || (isRace && latest.value.startLaps !== null)) return NO_TYRE;
  if (lap.rejoinMs !== null)
    return latest.atMs === endMs && !lap.pitInMs ? tyreOf(latest) : NO_TYRE;
  return latest.atMs > (lap.startMs ?? 0) - COUNTED_WITHIN_MS.before ? tyreOf(latest, 1) : NO_TYRE;
}

/**
 * One car's tyres. `deduce` works them out up to the first lap that ended in a silence, and from
 * there on the feed's own counts are used.
 */
export function withCountedTyres(
  deduce: (news: readonly News[]) => LapTyre[],
  laps: readonly FeedLap[],
  news: readonly News[],
  isRace: boolean,
): LapTyre[] {
  const first = laps.findIndex(({ rejoinMs }) => rejoinMs !== null);
  const deduced = deduce(news.filter(({ atMs }) => atMs < (laps[first]?.rejoinMs ?? Infinity)));
  if (first < 0) return deduced;
  const listed = isRace ? byStintLengths(news, laps) : null;
  return laps.map((lap, index) => {
    const tyre = deduced[index];
    if (index < first) return tyre?.stint ? tyre : (listed?.[index] ?? NO_TYRE);
    return listed?.[index] ?? (lap.isLost ? NO_TYRE : byCount(lap, news, isRace));
  });
}

/** In a race, a change of tyres proves a pit stop, even one that fell in a silence. */
export function markUnheardStops(laps: readonly FeedLap[], tyres: readonly LapTyre[]): void {
  laps.forEach((inLap, index) => {
    const outLap = laps[index + 1];
    const stint = tyres[index]?.stint;
    const next = tyres[index + 1]?.stint;
    if (!outLap || !stint || !next || stint === next) return;
    if (inLap.isPatchy && inLap.pitInMs === null) {
      inLap.pitInMs = inLap.endMs;
      inLap.isPitGuessed = true;
    }
    if (outLap.isPatchy && outLap.pitOutMs === null) {
      outLap.pitOutMs = outLap.startMs;
      outLap.isPitGuessed = true;
    }
  });
}

/**
 * Clears the track status of laps whose start or end is only guessed. In a race, a lap time does
 * not help to place the lap: a retired car keeps showing its last time, however old.
 */
export function forgetUnplaced(laps: readonly (FeedLap & SessionLap)[], isRace: boolean): void {
  laps.forEach((lap, index) => {
    if ((isRace && lap.isEndGuessed) || (lap.timeMs === null && laps[index - 1]?.isEndGuessed))
      lap.statusCodes = null;
  });
}

/**
 * Uses the feed's own positions on any lap where some car's crossing of the line was missed, since
 * the order at the line cannot be worked out there.
 */
export function takeToldPositions(
  laps: readonly (FeedLap & SessionLap)[],
  cars: ReadonlyMap<string, CarTiming>,
  finishMs: number,
): void {
  for (const sameLap of groupBy(laps, ({ number }) => number).values()) {
    if (!sameLap.some(({ isEndGuessed, isLost, isPatchy }) => isEndGuessed || (isLost && isPatchy)))
      continue;
    for (const lap of sameLap.filter(({ position }) => position !== null)) {
      const byMs = (lap.rejoinMs ?? lap.endMs ?? 0) + POSITION_DELAY_MS;
      const { positions = [], signals = [] } = cars.get(lap.carNumber) ?? {};
      const told = positions.findLast(({ atMs }) => atMs <= byMs)?.value ?? null;
      // A snapshot shows the order when it was taken, which is a lap's order only after the flag.
      const isFinal = byMs > finishMs && !signals.some(({ kind }) => kind === 'stop');
      lap.position = lap.rejoinMs === null || isFinal ? told : null;
    }
  }
}
