// Chooses what can honestly be said of a race's pace, and writes it on the laps.
import { groupBy, joined } from '../../common/collections.ts';
import { mean, median } from '../../common/statistics.ts';
import type { PaceBasis } from '../../schema/tables/fact-lap.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import { fitPace, type PaceModel, type RaceLap } from '../pace/pace-model.ts';
import { sameLapRatios } from '../pace/same-lap.ts';
import { WET_SHARE } from '../race/conditions.ts';
import type { Gaps } from '../race/race-clock.ts';
import {
  isClear,
  PCT_DECIMALS,
  rounded,
  type Drive,
  type LapRow,
  type Lookups,
} from './session.ts';

/** A stop that costs this much more than the race's usual one had a penalty or a repair in it. */
const PENALTY_MS = 5000;
/**
 * The gap to the car ahead that is assumed for an out-lap, which starts in the pit lane in free
 * air.
 */
const FAR_MS = 60_000;
const FEWEST = { laps: 30, lapNumbers: 8, lapsOfDriver: 5 };

interface Placed extends RaceLap {
  row: LapRow;
  isOnWetTyres: boolean;
  hasTyres: boolean;
}

function placed({ driver, team, laps }: Drive, gaps: readonly Gaps[], lookups: Lookups): Placed[] {
  let firstOfStint = laps[0];
  return laps.map((row, at) => {
    if (row.stint !== firstOfStint.stint) firstOfStint = row;
    const { compound, type } = lookups.tyreOf(row.tyre_key);
    return {
      driver,
      team,
      lapNumber: row.lap_number_key,
      stint: row.stint ?? 0,
      compound,
      tyreAgeLaps: row.tyre_life_laps ?? row.lap_number_key - firstOfStint.lap_number_key + 1,
      onRoadMs: gaps[at]?.onRoadMs ?? null,
      timeMs: row.lap_time_ms ?? 0,
      row,
      isOnWetTyres: type === 'wet',
      hasTyres: row.stint !== null && row.tyre_key !== UNKNOWN_KEY,
    };
  });
}

function basisOf(all: readonly Placed[], clean: readonly Placed[]): PaceBasis {
  if (all.filter(({ isOnWetTyres }) => isOnWetTyres).length > all.length * WET_SHARE) return 'wet';
  if (
    clean.length < FEWEST.laps ||
    new Set(clean.map(({ lapNumber }) => lapNumber)).size < FEWEST.lapNumbers
  )
    return 'few_laps';
  return clean.filter(({ hasTyres }) => hasTyres).length * 2 < clean.length ? 'no_tyres' : 'model';
}

/** A lap, and what stands for its pace: a corrected time, or a ratio to the field's time. */
interface RatedLap {
  lap: Placed;
  pace: number;
}

/**
 * Writes each lap's gap to the median driver. Returns the laps of drivers with at least
 * `fewestLaps`.
 */
function writeGaps<Rated extends RatedLap>(laps: readonly Rated[], fewestLaps: number): Rated[] {
  const drivers = [...groupBy(laps, ({ lap }) => lap.driver).values()].filter(
    (own) => own.length >= fewestLaps,
  );
  const usualPace = median(drivers.map((own) => mean(own.map(({ pace }) => pace)) ?? 0)) ?? 0;
  const judged = joined(drivers);
  if (drivers.length < 2) return judged;
  for (const { lap, pace } of judged)
    lap.row.pace_gap_pct = rounded((pace / usualPace - 1) * 100, PCT_DECIMALS);
  return judged;
}

/**
 * The time that each in-lap and out-lap lost against the model's prediction. Stops under a flag are
 * left out, as they cost much less.
 */
function pitLosses(
  drive: readonly Placed[],
  model: PaceModel,
  lookups: Lookups,
): { row: LapRow; lossMs: number }[] {
  return drive
    .filter(({ row }) => row.is_stop)
    .flatMap((inLap) => {
      const at = drive.indexOf(inLap);
      const before = drive[at - 1];
      const outLap = drive[at + 1];
      if (!before || !outLap || outLap.lapNumber !== before.lapNumber + 2) return [];
      if (
        ![before, inLap, outLap].every(({ row }) => isClear(row)) ||
        lookups.isPitIn(before.row) ||
        lookups.isPitIn(outLap.row)
      )
        return [];
      const usualMs =
        (model.predictMs(inLap) ?? NaN) + (model.predictMs({ ...outLap, onRoadMs: FAR_MS }) ?? NaN);
      const lossMs = (inLap.row.lap_time_ms ?? NaN) + (outLap.row.lap_time_ms ?? NaN) - usualMs;
      return lossMs > 0 ? { row: inLap.row, lossMs } : [];
    });
}

/** The drivers who were in unknown traffic on most of their laps. A file of one driver has no traffic to know. */
function withoutGaps(laps: readonly Placed[]): Set<string> {
  const drivers = [...groupBy(laps, ({ driver }) => driver)];
  const lacking = drivers.filter(
    ([, own]) => own.filter(({ onRoadMs }) => onRoadMs === null).length > own.length / 2,
  );
  return new Set(drivers.length > 1 ? lacking.map(([driver]) => driver) : []);
}

/** Returns the model, if the race could be fitted. */
export function writeRacePace(
  drives: readonly Drive[],
  gaps: readonly Gaps[][],
  lookups: Lookups,
): PaceModel | undefined {
  const byDrive = drives.map((drive, at) => placed(drive, gaps[at] ?? [], lookups));
  const all = joined(byDrive);
  const clean = all.filter(({ row }) => row.lap_kind === 'clean' && !row.is_stoppage);
  const basis = basisOf(all, clean);
  for (const { row } of all) row.pace_basis = basis;
  if (basis !== 'model') {
    const rated = sameLapRatios(clean).flatMap((pace, at) =>
      pace === null ? [] : { lap: clean[at]!, pace },
    );
    writeGaps(rated, basis === 'few_laps' ? 1 : FEWEST.lapsOfDriver);
    return undefined;
  }

  const fitted = clean.filter(({ hasTyres, isOnWetTyres }) => hasTyres && !isOnWetTyres);
  const model = fitPace(fitted);
  const rated = model.laps.map((corrected, at) => ({
    lap: fitted[at]!,
    pace: corrected.correctedMs,
    corrected,
  }));
  const uncorrected = withoutGaps(fitted);
  for (const { row, driver } of all) if (uncorrected.has(driver)) row.pace_basis = 'no_gaps';
  for (const { lap, corrected } of writeGaps(rated, FEWEST.lapsOfDriver)) {
    const { row } = lap;
    const { correctedMs, wearMs, tyreMs, trafficLossMs } = corrected;
    row.corrected_lap_ms = uncorrected.has(lap.driver) ? null : correctedMs;
    row.tyre_effect_ms = tyreMs;
    row.tyre_wear_ms = rounded(wearMs, 1);
    // A file of one driver shows no traffic, which is not to say that there was none.
    row.traffic_loss_ms = drives.length > 1 ? trafficLossMs : null;
  }
  const stops = byDrive.flatMap((drive) => pitLosses(drive, model, lookups));
  const usualMs = median(stops.map(({ lossMs }) => lossMs)) ?? 0;
  for (const { row, lossMs } of stops)
    if (lossMs <= usualMs + PENALTY_MS) row.pit_loss_ms = rounded(lossMs);
  return model;
}
