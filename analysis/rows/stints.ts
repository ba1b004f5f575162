import { groupBy, minBy } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import type { RowOf } from '../../schema/table.ts';
import { STRATEGY_LENGTH, type factStint } from '../../schema/tables/pace-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { Gaps } from '../race/race-clock.ts';
import { undercutAt, type DuelLap, type DuelLaps } from '../race/undercuts.ts';
import { isClear, sharedKeys, type Drive, type LapRow, type Lookups } from './session.ts';

interface Stint {
  laps: [LapRow, ...LapRow[]];
  /** The compound of most of the stint's laps. */
  tyreKey: number;
}

/** How one driver ran a race. */
export interface Strategy {
  stints: Stint[];
  stops: number | null;
  /** The compounds in order, such as M-H-S. */
  letters: string | null;
}

/** These compounds of 2018 need two letters, as S and H stand for soft and hard. */
const LETTERS: Record<string, string> = {
  HYPERSOFT: 'HS',
  ULTRASOFT: 'US',
  SUPERSOFT: 'SS',
  SUPERHARD: 'SH',
};

function stintsOf({ laps }: Drive): Stint[] {
  const byNumber = groupBy(laps, ({ stint }) => stint);
  byNumber.delete(null);
  return [...byNumber.values()].map((own) => {
    const byTyre = groupBy(own, ({ tyre_key }) => tyre_key);
    byTyre.delete(UNKNOWN_KEY);
    return { laps: own, tyreKey: minBy(byTyre, ([, { length }]) => -length)?.[0] ?? UNKNOWN_KEY };
  });
}

export function strategyOf(drive: Drive, lookups: Lookups): Strategy {
  const stints = stintsOf(drive);
  const stops = drive.laps.filter(({ is_stop }) => is_stop).length;
  // If laps are missing and there are more stints than the stops explain, stops are missing too.
  const { lap_number_key: lastLap, stint: lastStint } = drive.laps.at(-1) ?? drive.laps[0];
  const hidesStops = drive.laps.length < lastLap && (lastStint ?? 0) > stops + 1;
  const counted = hidesStops
    ? Array.from({ length: lastStint ?? 0 }, (_, before) =>
        stints.find(({ laps }) => laps[0].stint === before + 1),
      )
    : stints;
  const letters = counted.map((stint) => {
    const { compound, type } = lookups.tyreOf(stint?.tyreKey ?? UNKNOWN_KEY);
    if (type === null) return '?';
    return LETTERS[compound] ?? (/^C\d$/.test(compound) ? compound : compound.charAt(0));
  });
  return {
    stints,
    stops: !hidesStops && drive.laps.some(({ is_stop }) => is_stop !== null) ? stops : null,
    letters: letters.some((letter) => letter !== '?')
      ? shorten(letters.join('-'), STRATEGY_LENGTH)
      : null,
  };
}

function duelLaps({ laps }: Drive, gaps: readonly Gaps[], lookups: Lookups): DuelLaps {
  const byNumber: DuelLap[] = [];
  laps.forEach((lap, at) => {
    byNumber[lap.lap_number_key] = {
      endMs: gaps[at]?.endMs ?? null,
      isStop: lap.is_stop ?? false,
      // A change between wet and dry tyres is a call on the weather, not on a rival.
      isClear: isClear(lap) && lookups.tyreOf(lap.tyre_key).type !== 'wet',
    };
  });
  return byNumber;
}

export function stintRows(
  drives: readonly Drive[],
  strategies: readonly Strategy[],
  gaps: readonly Gaps[][],
  lookups: Lookups,
): RowOf<typeof factStint>[] {
  const field = new Map(
    drives.map((drive, at) => [drive, duelLaps(drive, gaps[at] ?? [], lookups)]),
  );
  return [...field].flatMap(([, own], at) => {
    const { stints, stops, letters } = strategies[at]!;
    return stints.map(({ laps, tyreKey }) => {
      const first = laps[0];
      const last = laps.at(-1) ?? first;
      const undercut = last.is_stop ? undercutAt(last.lap_number_key, own, field) : null;
      return {
        stint: first.stint ?? 0,
        tyre_key: tyreKey,
        first_lap: first.lap_number_key,
        last_lap: last.lap_number_key,
        length_laps: last.lap_number_key - first.lap_number_key + 1,
        clean_laps: laps.filter(({ lap_kind }) => lap_kind === 'clean').length,
        start_age_laps: first.tyre_life_laps && first.tyre_life_laps - 1,
        tyre_wear_ms: laps.find(({ tyre_wear_ms }) => tyre_wear_ms !== null)?.tyre_wear_ms ?? null,
        is_stop: last.is_stop,
        pit_loss_ms: last.pit_loss_ms,
        stops,
        strategy: letters,
        undercut: undercut && (undercut.hasWorked ? ('worked' as const) : ('failed' as const)),
        undercut_rival: undercut && undercut.rival.driver,
        undercut_gain_ms: undercut && undercut.gainMs,
        ...sharedKeys(first),
      };
    });
  });
}
