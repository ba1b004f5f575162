// Each driver's session in one row.
import { isKnown } from '../../common/collections.ts';
import { least, lesser, Mean, sum } from '../../common/statistics.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import type { PaceModel } from '../pace/pace-model.ts';
import { PCT_DECIMALS, rounded, sharedKeys, type Lookups, type DriverLaps } from './session.ts';
import type { Strategy } from './stints.ts';
import { flyingLaps, isFlying } from './timed-pace.ts';

type DriveRow = RowOf<typeof factDrive>;
type Standing = Pick<DriveRow, 'place' | 'gap_to_leader_ms' | 'laps_behind'>;

const NO_STANDING: Standing = { place: null, gap_to_leader_ms: null, laps_behind: null };

/** Where a missing lap time leaves the order on one lap unknown, so are the places. */
function raceStandings(runs: readonly DriverLaps[]): Map<DriverLaps, Standing> {
  const ends = runs.map((run) => {
    const last = run.laps.findLast((lap) => lap.lap_time_ms !== null || lap.position !== null);
    return {
      run,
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
        end.run,
        {
          place: isOpen ? null : ahead + 1,
          gap_to_leader_ms: behind === 0 ? end.gapMs : null,
          laps_behind: behind,
        },
      ];
    }),
  );
}

function timedStandings(runs: readonly DriverLaps[], lookups: Lookups): Map<DriverLaps, Standing> {
  const bests = runs.flatMap((run) => {
    const laps = flyingLaps(run, lookups);
    const part = Math.max(...run.laps.map((lap) => lap.qualifying_part ?? 0));
    const inPartMs = least(
      laps.filter((lap) => (lap.qualifying_part ?? 0) === part).map((lap) => lap.lap_time_ms),
    );
    const bestMs = least(laps.map((lap) => lap.lap_time_ms));
    return bestMs === null ? [] : { run, part, inPartMs: inPartMs ?? Number.MAX_VALUE, bestMs };
  });
  const quickestMs = least(bests.map(({ bestMs }) => bestMs)) ?? 0;
  bests.sort((a, b) => b.part - a.part || a.inPartMs - b.inPartMs || a.bestMs - b.bestMs);
  return new Map(
    bests.map(({ run, bestMs }, ahead) => [
      run,
      { ...NO_STANDING, place: ahead + 1, gap_to_leader_ms: bestMs - quickestMs },
    ]),
  );
}

interface Figures {
  cleanLaps: number;
  cleanMs: Mean;
  correctedMs: Mean;
  gapPct: Mean;
  bestMs: number | null;
  bestSectorsMs: [number | null, number | null, number | null];
}

function figuresOf({ laps }: DriverLaps, lookups: Lookups): Figures {
  const cleanMs = new Mean();
  const correctedMs = new Mean();
  const gapPct = new Mean();
  const bestSectorsMs: Figures['bestSectorsMs'] = [null, null, null];
  const figures: Figures = {
    cleanLaps: 0,
    cleanMs,
    correctedMs,
    gapPct,
    bestMs: null,
    bestSectorsMs,
  };
  laps.forEach((lap) => {
    correctedMs.add(lap.corrected_lap_ms);
    gapPct.add(lap.pace_gap_pct);
    if (lap.lap_kind === 'clean') {
      figures.cleanLaps++;
      cleanMs.add(lap.lap_time_ms);
    }
    if (!isFlying(lap, lookups)) return;
    figures.bestMs = lesser(figures.bestMs, lap.lap_time_ms);
    bestSectorsMs[0] = lesser(bestSectorsMs[0], lap.sector1_ms);
    bestSectorsMs[1] = lesser(bestSectorsMs[1], lap.sector2_ms);
    bestSectorsMs[2] = lesser(bestSectorsMs[2], lap.sector3_ms);
  });
  return figures;
}

/** Without `race`, the drivers are placed by their best laps. */
export function driveRows(
  runs: readonly DriverLaps[],
  lookups: Lookups,
  race?: { strategies: readonly Strategy[]; model: PaceModel | undefined },
): DriveRow[] {
  const standings = race ? raceStandings(runs) : timedStandings(runs, lookups);
  const figures = new Map(runs.map((run) => [run, figuresOf(run, lookups)]));
  const teammates = teammatesOf(runs, ({ team }) => team);
  const model = race?.model;
  return [...figures].map(([run, own], at) => {
    const { laps } = run;
    const sectorsMs = own.bestSectorsMs;
    const correctedMs = rounded(own.correctedMs.value);
    const gapPct = own.gapPct.value;
    const teammate = teammates.get(run);
    const otherPct = (teammate && figures.get(teammate)?.gapPct.value) ?? null;
    const duelPct = gapPct === null || otherPct === null ? null : gapPct - otherPct;
    const { place, gap_to_leader_ms, laps_behind } = standings.get(run) ?? NO_STANDING;
    const { stops = null, letters = null } = race?.strategies[at] ?? {};
    return Object.assign(sharedKeys(laps[0]), {
      place,
      laps: laps.length,
      clean_laps: own.cleanLaps,
      gap_to_leader_ms,
      laps_behind,
      best_lap_ms: own.bestMs,
      best_sector1_ms: sectorsMs[0],
      best_sector2_ms: sectorsMs[1],
      best_sector3_ms: sectorsMs[2],
      ideal_lap_ms: sectorsMs.every(isKnown) ? sum(sectorsMs) : null,
      pace_ms: rounded(own.cleanMs.value),
      pace_basis: laps[0].pace_basis ?? 'few_laps',
      corrected_pace_ms: correctedMs,
      corrected_error_ms:
        correctedMs && runs.length > 1 ? rounded(model?.errorsMs.get(run.driver)) : null,
      pace_gap_pct: rounded(gapPct, PCT_DECIMALS),
      teammate_gap_pct: rounded(duelPct, PCT_DECIMALS),
      is_quicker: duelPct === null ? null : duelPct < 0,
      fuel_effect_ms: rounded(model?.fuelMs, 1),
      stops,
      strategy: letters,
    });
  });
}
