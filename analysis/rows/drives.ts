// Each driver's session in one row.
import { isKnown } from '../../common/collections.ts';
import { least, mean, sum } from '../../common/statistics.ts';
import { isRace } from '../../racing/sessions.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import type { PaceModel } from '../pace-model.ts';
import {
  PCT_DECIMALS,
  rounded,
  sharedKeys,
  type LapRow,
  type Lookups,
  type Run,
} from './session.ts';
import { strategyOf } from './stints.ts';
import { flyingLaps } from './timed-pace.ts';

type Drive = RowOf<typeof factDrive>;
type Standing = Pick<Drive, 'place' | 'gap_to_leader_ms' | 'laps_behind'>;

const NO_STANDING: Standing = { place: null, gap_to_leader_ms: null, laps_behind: null };

/** Where a missing lap time leaves the order on one lap unknown, so are the places. */
function raceStandings(runs: readonly Run[]): Map<Run, Standing> {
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

function timedStandings(runs: readonly Run[], lookups: Lookups): Map<Run, Standing> {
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

const SECTORS = ['sector1_ms', 'sector2_ms', 'sector3_ms'] as const;

type Figure = 'lap_time_ms' | (typeof SECTORS)[number] | 'corrected_lap_ms' | 'pace_gap_pct';

function valuesOf(laps: readonly LapRow[], column: Figure): number[] {
  const values: number[] = [];
  for (const lap of laps) {
    const value = lap[column];
    if (value !== null) values.push(value);
  }
  return values;
}

export function driveRows(
  runs: readonly Run[],
  model: PaceModel | undefined,
  lookups: Lookups,
): Drive[] {
  const standings = isRace(lookups.kind) ? raceStandings(runs) : timedStandings(runs, lookups);
  const gaps = new Map(runs.map((run) => [run, mean(valuesOf(run.laps, 'pace_gap_pct'))]));
  const teammates = teammatesOf(runs, ({ team }) => team);
  return runs.map((run) => {
    const { laps } = run;
    const [flying, clean] = [
      flyingLaps(run, lookups),
      laps.filter(({ lap_kind }) => lap_kind === 'clean'),
    ];
    const sectorsMs = SECTORS.map((sector) => least(valuesOf(flying, sector)));
    const [best_sector1_ms = null, best_sector2_ms = null, best_sector3_ms = null] = sectorsMs;
    const correctedMs = rounded(mean(valuesOf(laps, 'corrected_lap_ms')));
    const [gapPct = null, otherPct = null] = [run, teammates.get(run)].map(
      (one) => one && gaps.get(one),
    );
    const duelPct = gapPct === null || otherPct === null ? null : gapPct - otherPct;
    const { place, gap_to_leader_ms, laps_behind } = standings.get(run) ?? NO_STANDING;
    const { stops = null, strategy = null } = isRace(lookups.kind) ? strategyOf(run, lookups) : {};
    return Object.assign(sharedKeys(laps[0]), {
      place,
      laps: laps.length,
      clean_laps: clean.length,
      gap_to_leader_ms,
      laps_behind,
      best_lap_ms: least(valuesOf(flying, 'lap_time_ms')),
      best_sector1_ms,
      best_sector2_ms,
      best_sector3_ms,
      ideal_lap_ms: sectorsMs.every(isKnown) ? sum(sectorsMs) : null,
      pace_ms: rounded(mean(valuesOf(clean, 'lap_time_ms'))),
      pace_basis: laps[0].pace_basis ?? 'few_laps',
      corrected_pace_ms: correctedMs,
      corrected_error_ms:
        correctedMs && runs.length > 1 ? rounded(model?.errorsMs.get(run.driver)) : null,
      pace_gap_pct: rounded(gapPct, PCT_DECIMALS),
      teammate_gap_pct: rounded(duelPct, PCT_DECIMALS),
      is_quicker: duelPct === null ? null : duelPct < 0,
      fuel_effect_ms: rounded(model?.fuelMs, 1),
      stops,
      strategy,
    });
  });
}
