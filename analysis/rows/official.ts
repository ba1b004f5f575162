// Derives gaps, margins and teammate duels from the official results.
import { groupBy } from '../../common/collections.ts';
import { least } from '../../common/statistics.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factQualifying, factRaceLap, factResult } from '../../schema/tables/history-facts.ts';
import { likeForLike } from '../pace/best-laps.ts';
import { raceGaps, usualTimesMs } from '../race/race-clock.ts';
import { stoppages } from '../race/stoppages.ts';
import { PCT_DECIMALS, rounded } from './session.ts';

type ClassifiedCar = Pick<
  RowOf<typeof factQualifying>,
  'driver_key' | 'team_key' | 'position' | 'is_ahead_of_teammate'
>;

/** A car that is not classified is behind one that is. */
function writeDuels(entries: readonly ClassifiedCar[]): void {
  const teammates = teammatesOf(entries, ({ team_key }) => team_key || null);
  for (const own of entries) {
    const other = teammates.get(own);
    const isDuel = other && own.driver_key !== other.driver_key && own.position !== other.position;
    own.is_ahead_of_teammate = isDuel
      ? (own.position ?? Infinity) < (other.position ?? Infinity)
      : null;
  }
}

/** Unknown for a start from the pit lane, and for a car that did not finish the first lap. */
export function startGain(grid?: number | null, position?: number | null): number | null {
  return grid && position ? grid - position : null;
}

export function analyseResults(results: readonly RowOf<typeof factResult>[]): void {
  // When drivers shared a car, the race time may be on only one of their rows.
  const placed = (place: number): (typeof results)[number] | undefined =>
    results.find(({ position, race_time_ms }) => position === place && race_time_ms !== null);
  const winner = placed(1);
  for (const result of results) {
    const { race_time_ms, timed_laps, timed_laps_ms, fastest_lap_ms } = result;
    const gapMs = (race_time_ms ?? NaN) - (winner?.race_time_ms ?? NaN);
    // Jolpica gives lapped cars a time too, for fewer laps.
    result.gap_to_winner_ms = result.laps === winner?.laps && gapMs >= 0 ? gapMs : null;
    result.start_gain = startGain(result.grid, result.first_lap_position);
    result.winning_margin_ms = result.is_ahead_of_teammate = null;
    result.lap_gap_pct =
      timed_laps && timed_laps_ms && fastest_lap_ms
        ? (timed_laps_ms / timed_laps / fastest_lap_ms - 1) * 100
        : null;
  }
  if (winner) winner.winning_margin_ms = placed(2)?.gap_to_winner_ms ?? null;
  writeDuels(results.filter(({ is_start }) => is_start));
}

export function analyseRaceLaps(laps: readonly RowOf<typeof factRaceLap>[]): void {
  const drives = [...groupBy(laps, (lap) => lap.driver_key).values()].map((drive) =>
    drive.sort((a, b) => a.lap_number - b.lap_number),
  );
  const clues = drives.map((drive) =>
    drive.map((lap) => ({
      lapNumber: lap.lap_number,
      timeMs: lap.lap_time_ms,
      position: lap.position,
    })),
  );
  const gaps = raceGaps(clues, false);
  const stopped = stoppages(clues);
  const usualMs = usualTimesMs(clues);
  drives.forEach((drive, driver) =>
    drive.forEach((lap, at) => {
      lap.is_stoppage = stopped[driver]![at]!;
      lap.gap_to_leader_ms = gaps[driver]![at]!.toLeaderMs;
      lap.field_gap_ms =
        lap.is_stoppage || lap.lap_time_ms === null
          ? null
          : lap.lap_time_ms - Math.round(usualMs[lap.lap_number]!);
    }),
  );
}

export function analyseQualifying(entries: readonly RowOf<typeof factQualifying>[]): void {
  const parts = [1, 2, 3] as const;
  // The time of a car that was excluded is nobody's yardstick.
  const classified = entries.filter(({ position }) => position !== null);
  for (const part of parts) {
    const quickestOf = (cars: typeof entries): number | null =>
      least(cars.map((entry) => entry[`q${part}_ms`]));
    const quickestMs = quickestOf(classified) ?? quickestOf(entries) ?? 0;
    for (const entry of entries) {
      const timeMs = entry[`q${part}_ms`];
      entry[`q${part}_gap_ms`] = timeMs && timeMs - quickestMs;
    }
  }
  const bests = entries.map((entry) =>
    parts.flatMap((part) => {
      const timeMs = entry[`q${part}_ms`];
      return timeMs === null ? [] : { part, timeMs };
    }),
  );
  const gapsPct = likeForLike(bests).map((found) => found?.gapPct);
  const polePct = gapsPct[entries.findIndex(({ position }) => position === 1)] ?? least(gapsPct);
  entries.forEach((entry, at) => {
    const gapPct = gapsPct[at];
    entry.pace_gap_pct = rounded(gapPct, PCT_DECIMALS);
    // The allowance for the track is an estimate, and cannot put anyone ahead of pole.
    entry.qualifying_gap_pct =
      gapPct === undefined || polePct === null
        ? null
        : rounded(Math.max(0, ((100 + gapPct) / (100 + polePct) - 1) * 100), PCT_DECIMALS);
  });
  const lastMs = (entry?: (typeof entries)[number]): number | null =>
    entry?.q3_ms ?? entry?.q2_ms ?? entry?.q1_ms ?? null;
  const poleMs = lastMs(entries.find(({ position }) => position === 1));
  for (const entry of entries) {
    const timeMs = lastMs(entry);
    entry.gap_to_pole_ms = timeMs && poleMs && timeMs - poleMs;
    entry.gap_to_pole_pct = timeMs && poleMs && rounded((timeMs / poleMs - 1) * 100, PCT_DECIMALS);
  }
  writeDuels(entries);
}
