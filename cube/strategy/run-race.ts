// A race that has been run, with its fitted parameters and its result.
import { USUAL_PIT_LOSS_MS, usualTyre } from '../../analysis/simulation/beliefs.ts';
import type { RunCar, RunRace } from '../../analysis/simulation/replay.ts';
import { lastLapOf, type SeenCar, type SeenPenalty } from '../../analysis/simulation/seen.ts';
import { groupBy, indexBy } from '../../common/collections.ts';
import { mean, median } from '../../common/statistics.ts';
import { hardnessOf } from '../../racing/compounds.ts';
import type { Row } from '../../schema/table.ts';
import { PACE_BASES, type PaceBasis } from '../../schema/tables/fact-lap.ts';
import type { CubeReader } from '../cube-reader.ts';
import type { Reason } from '../query/query.ts';
import { numberIn } from '../query/rows.ts';
import { earlierPitLossMs, msIn, readCars, readPenalties, type TimedRace } from './seen.ts';

export const declined = (message: string): Reason => ({ code: 'not_in_source', message });

/** From the softest. One that had no clean lap is put beside the others as such tyres usually are. */
function tyresOf(rows: readonly Row[]): RunRace['tyres'] {
  const all = rows.map((row) => ({ row, usual: usualTyre(String(row.tyre), 0) }));
  const shiftMs = mean(
    all.flatMap(({ row, usual }) =>
      row.new_gap === null ? [] : Number(msIn(row, 'new_gap')) - usual.offsetMs,
    ),
  );
  return all
    .map(({ row, usual }) => ({
      name: usual.name,
      offsetMs: msIn(row, 'new_gap') ?? usual.offsetMs + (shiftMs ?? 0),
      wearMs: msIn(row, 'tyre_wear') ?? usual.wearMs,
      oldestLaps: Number(row.oldest_age_max),
      cleanLaps: Number(row.clean_lap_count),
    }))
    .sort((a, b) => hardnessOf(a.name) - hardnessOf(b.name));
}

/** Without the result: a car took the flag if it crossed the line after the winner. */
function tookFlag(car: SeenCar, laps: number, lapMs: number): boolean {
  const last = lastLapOf(car);
  const behindLaps = laps - (last?.lapNumber ?? 0);
  return (last?.gapMs ?? null) === null
    ? behindLaps <= 2
    : Number(last?.gapMs) >= (behindLaps - 0.2) * lapMs;
}

function runCars(
  cars: readonly SeenCar[],
  stints: readonly Row[],
  drives: readonly Row[],
): RunCar[] {
  const stintsOf = groupBy(stints, ({ driver }) => driver);
  const driveOf = indexBy(drives, ({ driver }) => driver);
  const laps = Math.max(...cars.map((car) => lastLapOf(car)?.lapNumber ?? 0));
  const lapMs = median(stints.flatMap((row) => msIn(row, 'base_lap') ?? [])) ?? 0;
  return cars.map((car) => {
    const drive = driveOf.get(car.driver);
    const outcome = drive?.outcome ?? null;
    const hasFinished =
      outcome === null || outcome === 'disqualified'
        ? tookFlag(car, laps, lapMs)
        : outcome === 'finished';
    return {
      ...car,
      hasFinished,
      place: hasFinished ? numberIn(drive, outcome === null ? 'place' : 'position') : null,
      stints: (stintsOf.get(car.driver) ?? []).map((row) => ({
        tyre: row.tyre === 'Unknown' ? null : String(row.tyre),
        firstLap: Number(row.first_lap),
        startAgeLaps: numberIn(row, 'start_age') ?? 0,
        baseMs: msIn(row, 'base_lap'),
      })),
    };
  });
}

/** Time penalties come in steps of this, and a sum of lap times can be this far from the official gap. */
const PENALTY = { stepMs: 5000, toleranceMs: 300 };

/** Without race control's messages or F1DB, a penalty still shows as an official gap that is longer than the one on the road. */
async function penaltiesInResult(
  reader: CubeReader,
  { where }: TimedRace,
  drives: readonly Row[],
): Promise<SeenPenalty[]> {
  const official = await reader.data('results', {
    by: ['driver'],
    measures: ['gap_to_winner'],
    where,
  });
  const added = official.flatMap((row) => {
    const onRoadMs = msIn(
      drives.find(({ driver }) => driver === row.driver),
      'gap_to_leader',
    );
    const gapMs = msIn(row, 'gap_to_winner');
    return onRoadMs === null || gapMs === null
      ? []
      : { driver: String(row.driver), ms: gapMs - onRoadMs };
  });
  // If the first car on the road was penalised too, every other gap has shrunk alike.
  const usualMs = median(added.map(({ ms }) => ms)) ?? 0;
  return added.flatMap(({ driver, ms }) => {
    const penaltyMs = Math.round((ms - usualMs) / PENALTY.stepMs) * PENALTY.stepMs;
    const isPenalty = penaltyMs > 0 && Math.abs(ms - usualMs - penaltyMs) < PENALTY.toleranceMs;
    return isPenalty ? { driver, lapNumber: null, ms: penaltyMs } : [];
  });
}

/** Where a pass takes this advantage, the race was a procession. */
const PROCESSION_PASS_MS = 2500;

export interface Run {
  run: RunRace;
  /** Each driver's row of the drives cube. */
  drives: Row[];
  warnings: string[];
}

export async function readRun(reader: CubeReader, race: TimedRace): Promise<Run | Reason> {
  const { where } = race;
  const drives = await reader.data('drives', {
    by: ['driver', 'place', 'position', 'outcome', 'strategy', 'pace_basis'],
    measures: ['gap_to_leader'],
    where,
  });
  const [model] = await reader.data('race_models', {
    by: ['session'],
    measures: ['fuel_effect', 'pit_loss', 'passing_gap', 'traffic_loss', 'lap_error'],
    where,
  });
  const tyres = await reader.data('tyre_models', {
    by: ['tyre'],
    measures: ['new_gap', 'tyre_wear', 'oldest_age_max', 'clean_lap_count'],
    where,
  });
  if (!model || tyres.length === 0) {
    const why = PACE_BASES[drives[0]?.pace_basis as PaceBasis] ?? PACE_BASES.no_tyres;
    return declined(`This ${race.isSprint ? 'sprint' : 'race'} cannot be simulated: ${why}.`);
  }
  const stints = await reader.data('stints', {
    by: ['driver', 'first_lap', 'tyre', 'start_age'],
    measures: ['base_lap'],
    where,
  });
  const penalties = await readPenalties(reader, race);
  const ownLossMs = msIn(model, 'pit_loss');
  const pitLossMs = ownLossMs ?? (await earlierPitLossMs(reader, race)) ?? USUAL_PIT_LOSS_MS;
  const run: RunRace = {
    track: {
      pitLossMs,
      passMs: Number(msIn(model, 'passing_gap')),
      trafficMs: Number(msIn(model, 'traffic_loss')),
      noiseMs: Number(msIn(model, 'lap_error')),
    },
    fuelMs: Number(msIn(model, 'fuel_effect')),
    tyres: tyresOf(tyres),
    cars: runCars(await readCars(reader, race), stints, drives),
    penalties: penalties.length > 0 ? penalties : await penaltiesInResult(reader, race, drives),
  };
  const warnings = [
    ownLossMs === null &&
      `No stop on a clear track shows what one cost here, so it is taken as ${(pitLossMs / 1000).toFixed(1)} s.`,
    run.track.passMs >= PROCESSION_PASS_MS &&
      'Next to nobody passed in this race, so the cars ahead could afford to cruise. The simulator takes that for their pace, which flatters a plan that has to catch them.',
    drives.every(({ outcome }) => outcome === null) &&
      'The official result is not loaded, so places are those on the road, and the race ends with its last loaded lap.',
  ];
  return { run, drives, warnings: warnings.filter((warning) => warning !== false) };
}
