// Each driver's session in one row.
import { isKnown } from '../../common/collections.ts';
import { least, mean, sum } from '../../common/statistics.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import type { PaceModel } from '../pace/pace-model.ts';
import { startGain } from './official.ts';
import type { Standing } from './race-field.ts';
import { PCT_DECIMALS, rounded, sharedKeys, type Drive, type Lookups } from './session.ts';
import type { Strategy } from './stints.ts';
import { flyingLaps } from './timed-pace.ts';

type DriveRow = RowOf<typeof factDrive>;
/** What a drive shows of the official result. A qualifying has only the position. */
type Official = Partial<Pick<DriveRow, 'position' | 'grid' | 'outcome' | 'points'>>;

export interface Classification {
  /** By driver key, as is `official`. */
  standings: ReadonlyMap<number, Standing>;
  official: ReadonlyMap<number, Official>;
}

const NO_STANDING: Standing = { place: null, gap_to_leader_ms: null, laps_behind: null };
/** Sorts after every position and time. */
const LAST = Number.MAX_VALUE;

/** Outside races: in the official order where there is one, and else by the part reached and the best lap. */
export function timedStandings(
  drives: readonly Drive[],
  official: Classification['official'],
  lookups: Lookups,
): Map<number, Standing> {
  const bests = drives.map((drive) => {
    const driverKey = drive.laps[0].driver_key;
    const laps = flyingLaps(drive, lookups);
    const part = Math.max(...drive.laps.map((lap) => lap.qualifying_part ?? 0));
    const inPart = laps.filter((lap) => (lap.qualifying_part ?? 0) === part);
    return {
      driverKey,
      position: official.get(driverKey)?.position ?? LAST,
      part,
      inPartMs: least(inPart.map((lap) => lap.lap_time_ms)) ?? LAST,
      bestMs: least(laps.map((lap) => lap.lap_time_ms)),
    };
  });
  const quickestMs = least(bests.map(({ bestMs }) => bestMs)) ?? 0;
  bests.sort(
    (a, b) =>
      a.position - b.position ||
      b.part - a.part ||
      a.inPartMs - b.inPartMs ||
      (a.bestMs ?? LAST) - (b.bestMs ?? LAST),
  );
  return new Map(
    bests.map(({ driverKey, bestMs }, ahead) => [
      driverKey,
      { ...NO_STANDING, place: ahead + 1, gap_to_leader_ms: bestMs && bestMs - quickestMs },
    ]),
  );
}

const meanOfKnown = (values: readonly (number | null)[]): number | null =>
  mean(values.filter(isKnown));

export function driveRows(
  drives: readonly Drive[],
  { standings, official }: Classification,
  lookups: Lookups,
  race?: { strategies: readonly Strategy[]; model: PaceModel | undefined },
): DriveRow[] {
  const gapsPct = new Map(
    drives.map((drive) => [drive, meanOfKnown(drive.laps.map((lap) => lap.pace_gap_pct))]),
  );
  const teammates = teammatesOf(drives, ({ team }) => team);
  const model = race?.model;
  return [...gapsPct].map(([drive, gapPct], at) => {
    const { laps } = drive;
    const clean = laps.filter((lap) => lap.lap_kind === 'clean');
    const flying = flyingLaps(drive, lookups);
    const sector1Ms = least(flying.map((lap) => lap.sector1_ms));
    const sector2Ms = least(flying.map((lap) => lap.sector2_ms));
    const sector3Ms = least(flying.map((lap) => lap.sector3_ms));
    const sectorsMs = [sector1Ms, sector2Ms, sector3Ms];
    const correctedMs = rounded(meanOfKnown(laps.map((lap) => lap.corrected_lap_ms)));
    const teammate = teammates.get(drive);
    const otherPct = (teammate && gapsPct.get(teammate)) ?? null;
    const duelPct = gapPct === null || otherPct === null ? null : gapPct - otherPct;
    const driverKey = laps[0].driver_key;
    const { place, gap_to_leader_ms, laps_behind } = standings.get(driverKey) ?? NO_STANDING;
    const { stops = null, letters = null, redFlagChanges = null } = race?.strategies[at] ?? {};
    const result = official.get(driverKey);
    return {
      place,
      laps: laps.length,
      clean_laps: clean.length,
      gap_to_leader_ms,
      laps_behind,
      best_lap_ms: least(flying.map((lap) => lap.lap_time_ms)),
      best_sector1_ms: sector1Ms,
      best_sector2_ms: sector2Ms,
      best_sector3_ms: sector3Ms,
      ideal_lap_ms: sectorsMs.every(isKnown) ? sum(sectorsMs) : null,
      pace_ms: rounded(meanOfKnown(clean.map((lap) => lap.lap_time_ms))),
      pace_basis: laps[0].pace_basis ?? 'few_laps',
      corrected_pace_ms: correctedMs,
      corrected_error_ms:
        correctedMs && drives.length > 1 ? rounded(model?.errorsMs.get(drive.driver)) : null,
      pace_gap_pct: rounded(gapPct, PCT_DECIMALS),
      teammate_gap_pct: rounded(duelPct, PCT_DECIMALS),
      is_quicker: duelPct === null ? null : duelPct < 0,
      fuel_effect_ms: rounded(model?.fuelMs, 1),
      stops,
      strategy: letters,
      red_flag_changes: redFlagChanges,
      position: result?.position ?? null,
      grid: result?.grid ?? null,
      outcome: result?.outcome ?? null,
      points: result?.points ?? null,
      start_gain: startGain(result?.grid, laps[0].lap_number_key === 1 ? laps[0].position : null),
      ...sharedKeys(laps[0]),
    };
  });
}
