import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { shorten } from '../../common/text.ts';
import { tyreLetter } from '../../racing/compounds.ts';
import type { RowOf } from '../../schema/table.ts';
import { STRATEGY_LENGTH, type factStint } from '../../schema/tables/pace-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { PaceModel } from '../pace/pace-model.ts';
import type { Gaps } from '../race/race-clock.ts';
import { undercutAt, type DuelLap, type DuelLaps } from '../race/undercuts.ts';
import { isClear, rounded, sharedKeys, type Drive, type LapRow, type Lookups } from './session.ts';
import { mayHideStops } from './stops.ts';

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
  redFlagChanges: number | null;
}

function stintsOf({ laps }: Drive): Stint[] {
  const byNumber = groupBy(laps, ({ stint }) => stint);
  byNumber.delete(null);
  return [...byNumber.values()].map((own) => {
    const byTyre = groupBy(own, ({ tyre_key }) => tyre_key);
    byTyre.delete(UNKNOWN_KEY);
    return { laps: own, tyreKey: minBy(byTyre, ([, { length }]) => -length)?.[0] ?? UNKNOWN_KEY };
  });
}

/** A stop for tyres takes about this close to the race's usual time. A penalty takes less, and a repair more. */
const LIKE_A_TYRE_STOP_MS = 2500;

/** The time in the pit lane of a race's usual stop. */
export function usualPitTimeMs(drives: readonly Drive[]): number | null {
  const stops = drives.flatMap(({ laps }) => laps.filter(({ is_stop }) => is_stop));
  return median(stops.map(({ pit_time_ms }) => pit_time_ms).filter(isKnown));
}

/** The compound of each set of tyres in turn, with the unknown one for a set that the source has lost. */
function setsOf({ laps }: Drive, stints: readonly Stint[], usualPitMs: number | null): number[] {
  const tyreKeys = new Map(stints.map(({ laps: [first], tyreKey }) => [first.stint, tyreKey]));
  const sets: number[] = [];
  let lastStint = 0;
  laps.forEach((lap, at) => {
    const before = laps[at - 1];
    if (lap.stint !== null && lap.stint !== lastStint) {
      // Stints may have begun and ended on laps that are missing.
      const isAfterHole = lap.lap_number_key > (before?.lap_number_key ?? 0) + 1;
      while (isAfterHole && ++lastStint < lap.stint) sets.push(UNKNOWN_KEY);
      if (sets.length === 0 && before?.stop_kind) sets.push(UNKNOWN_KEY);
      sets.push(tyreKeys.get(lap.stint) ?? UNKNOWN_KEY);
      lastStint = lap.stint;
    } else if (before?.is_stop) {
      const offUsualMs = Math.abs((before.pit_time_ms ?? NaN) - (usualPitMs ?? NaN));
      if (lap.stint === null || offUsualMs <= LIKE_A_TYRE_STOP_MS) sets.push(UNKNOWN_KEY);
    }
  });
  return sets;
}

export function strategyOf(drive: Drive, usualPitMs: number | null, lookups: Lookups): Strategy {
  const stints = stintsOf(drive);
  const stops = drive.laps.filter(({ is_stop }) => is_stop).length;
  const knowsStops = !mayHideStops(drive) && drive.laps.some(({ is_stop }) => is_stop !== null);
  const endedByRedFlag = stints
    .slice(0, -1)
    .filter(({ laps }) => laps.at(-1)?.stop_kind === 'red_flag');
  const letters = setsOf(drive, stints, usualPitMs).map((tyreKey) => {
    const { compound, type } = lookups.tyreOf(tyreKey);
    return type === null ? '?' : tyreLetter(compound);
  });
  return {
    stints,
    stops: knowsStops ? stops : null,
    redFlagChanges: knowsStops && stints.length > 0 ? endedByRedFlag.length : null,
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
  model: PaceModel | undefined,
): RowOf<typeof factStint>[] {
  const field = new Map(
    drives.map((drive, at) => [drive, duelLaps(drive, gaps[at] ?? [], lookups)]),
  );
  return [...field].flatMap(([{ driver }, own], at) => {
    const { stints, stops, letters } = strategies[at]!;
    return stints.map(({ laps, tyreKey }) => {
      const first = laps[0];
      const last = laps.at(-1) ?? first;
      const undercut = last.is_stop ? undercutAt(last.lap_number_key, own, field) : null;
      const isTold = last.is_stop !== null && laps.some((lap) => own[lap.lap_number_key]?.endMs);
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
        stop_kind: last.stop_kind,
        is_undercut: isTold ? undercut !== null : null,
        pace_basis: last.pace_basis,
        pirelli_compound: lookups.compoundOf(tyreKey),
        base_lap_ms: rounded(model?.baseMs(driver, first.stint ?? 0)),
        ...sharedKeys(first),
      };
    });
  });
}
