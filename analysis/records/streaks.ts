import { groupBy } from '../../common/collections.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factResult } from '../../schema/tables/history-facts.ts';
import type { OfficialList } from './official-list.ts';

type Result = RowOf<typeof factResult>;
type Streak = Extract<keyof Result, `${string}_streak`>;

const STREAKS: Record<
  Streak,
  [whose: 'driver_key' | 'team_key', goesOn: (result: Result) => boolean]
> = {
  win_streak: ['driver_key', ({ position }) => position === 1],
  pole_streak: ['driver_key', ({ is_pole }) => is_pole === true],
  podium_streak: ['driver_key', ({ podium_id }) => podium_id !== null],
  points_streak: ['driver_key', ({ points }) => (points ?? 0) > 0],
  finish_streak: ['driver_key', ({ position }) => position !== null],
  team_win_streak: ['team_key', ({ position }) => position === 1],
};

/**
 * Whether one race directly follows another. A streak cannot run across a race that is not loaded,
 * as its result is unknown.
 */
function follows(
  { session: now }: OfficialList,
  { session: before }: OfficialList,
  roundsOf: (season: number) => number,
): boolean {
  return now.season === before.season
    ? now.round === (before.round ?? NaN) + 1
    : now.season === before.season + 1 &&
        now.round === 1 &&
        before.round === roundsOf(before.season);
}

/**
 * `races` are Grands Prix, in order. Those before `fromSeason` are not changed, and only supply the
 * streaks that run on from them.
 */
export function writeStreaks(
  races: readonly OfficialList<Result>[],
  fromSeason: number,
  roundsOf: (season: number) => number,
): void {
  races.forEach((race, at) => {
    if (race.session.season < fromSeason) return;
    const before = races[at - 1];
    const earlier = before && follows(race, before, roundsOf) ? before.rows : [];
    for (const name of Object.keys(STREAKS) as Streak[]) {
      const [whose, goesOn] = STREAKS[name];
      const lengths = new Map(earlier.map((row) => [row[whose], row[name]]));
      for (const [key, own] of groupBy(race.rows, (row) => row[whose])) {
        const length = own.some(goesOn) ? (lengths.get(key) ?? 0) + 1 : 0;
        for (const row of own) row[name] = length;
      }
    }
  });
}
