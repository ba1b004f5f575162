// Each driver's session in one row.
import { isKnown } from '../../common/collections.ts';
import { least, mean, sum } from '../../common/statistics.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import type { PaceModel } from '../pace/pace-model.ts';
import { PCT_DECIMALS, rounded, sharedKeys, type Drive, type Lookups } from './session.ts';
import type { Strategy } from './stints.ts';
import { flyingLaps } from './timed-pace.ts';

type DriveRow = RowOf<typeof factDrive>;
type Standing = Pick<DriveRow, 'place' | 'gap_to_leader_ms' | 'laps_behind'>;

const NO_STANDING: Standing = { place: null, gap_to_leader_ms: null, laps_behind: null };

/**
 * Places the drivers by laps and then time. Drivers whose order a missing time hides get no place.
 */
function raceStandings(drives: readonly Drive[]): Map<Drive, Standing> {
  const ends = drives.map((drive) => {
    const last = drive.laps.findLast((lap) => lap.lap_time_ms !== null || lap.position !== null);
    return {
      drive,
      laps: last?.lap_number_key ?? 0,
      gapMs: last?.gap_to_leader_ms ?? null,
      position: last?.position ?? null,
    };
  });
  type End = (typeof ends)[number];
  const between = (a: End, b: End): number =>
    b.laps - a.laps ||
    (a.gapMs ?? NaN) - (b.gapMs ?? NaN) ||
    (a.position ?? NaN) - (b.position ?? NaN);
  ends.sort((a, b) => between(a, b) || 0);
  return new Map(
    ends.map((end, ahead) => {
      const behind = (ends[0]?.laps ?? 0) - end.laps;
      const isOpen = ends.some((other) => other !== end && Number.isNaN(between(end, other)));
      return [
        end.drive,
        {
          place: isOpen ? null : ahead + 1,
          gap_to_leader_ms: behind === 0 ? end.gapMs : null,
          laps_behind: behind,
        },
      ];
    }),
  );
}

function timedStandings(drives: readonly Drive[], lookups: Lookups): Map<Drive, Standing> {
  const bests = drives.flatMap((drive) => {
    const laps = flyingLaps(drive, lookups);
    const part = Math.max(...drive.laps.map((lap) => lap.qualifying_part ?? 0));
    const inPartMs = least(
      laps.filter((lap) => (lap.qualifying_part ?? 0) === part).map((lap) => lap.lap_time_ms),
    );
    const bestMs = least(laps.map((lap) => lap.lap_time_ms));
    return bestMs === null ? [] : { drive, part, inPartMs: inPartMs ?? Number.MAX_VALUE, bestMs };
  });
  const quickestMs = least(bests.map(({ bestMs }) => bestMs)) ?? 0;
  bests.sort((a, b) => b.part - a.part || a.inPartMs - b.inPartMs || a.bestMs - b.bestMs);
  return new Map(
    bests.map(({ drive, bestMs }, ahead) => [
      drive,
      { ...NO_STANDING, place: ahead + 1, gap_to_leader_ms: bestMs - quickestMs },
    ]),
  );
}

const meanOfKnown = (values: readonly (number | null)[]): number | null =>
  mean(values.filter(isKnown));

/** Without `race`, the drivers are placed by their best laps. */
export function driveRows(
  drives: readonly Drive[],
  lookups: Lookups,
  race?: { strategies: readonly Strategy[]; model: PaceModel | undefined },
): DriveRow[] {
  const standings = race ? raceStandings(drives) : timedStandings(drives, lookups);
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
    const { place, gap_to_leader_ms, laps_behind } = standings.get(drive) ?? NO_STANDING;
    const { stops = null, letters = null } = race?.strategies[at] ?? {};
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
      ...sharedKeys(laps[0]),
    };
  });
}
