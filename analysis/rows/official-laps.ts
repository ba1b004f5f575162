// A race's timed laps take what they lack from its official laps, and give it back when those change.
import { groupBy, indexBy } from '../../common/collections.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factRaceLap } from '../../schema/tables/history-facts.ts';
import { lapKinds } from '../race/lap-kind.ts';
import type { Drive, LapRow, Lookups } from './session.ts';

export type OfficialLap = RowOf<typeof factRaceLap>;

/** By driver key, and then by lap number. */
export type OfficialLaps = Map<number, Map<number, OfficialLap>>;

/** A spreadsheet may have rounded the times to a tenth. */
const SAME_WITHIN_MS = 50;
/** Sources differ on a few laps around a red flag. If they differ on more, they count the laps differently. */
const AGREEING_SHARE = 0.8;

function agrees({ laps }: Drive, official: ReadonlyMap<number, OfficialLap>): boolean {
  const differencesMs = laps
    .filter(({ is_lap_time_official }) => !is_lap_time_official)
    .map((lap) => (lap.lap_time_ms ?? NaN) - (official.get(lap.lap_number_key)?.lap_time_ms ?? NaN))
    .filter((ms) => !Number.isNaN(ms));
  const agreeing = differencesMs.filter((ms) => Math.abs(ms) <= SAME_WITHIN_MS);
  return agreeing.length >= differencesMs.length * AGREEING_SHARE;
}

/**
 * The official laps that are known to be of the same cars as the timed ones. Cars that were not timed
 * are kept only if every timed car was found, as otherwise one car could stand there twice.
 */
export function matchOfficialLaps(
  drives: readonly Drive[],
  laps: readonly OfficialLap[],
): OfficialLaps {
  const all: OfficialLaps = new Map(
    [...groupBy(laps, (lap) => lap.driver_key)].map(([key, own]) => [
      key,
      indexBy(own, (lap) => lap.lap_number),
    ]),
  );
  const matched: OfficialLaps = new Map();
  let isEveryCarFound = true;
  for (const drive of drives) {
    const official = all.get(drive.laps[0].driver_key);
    if (official && agrees(drive, official)) matched.set(drive.laps[0].driver_key, official);
    else if (official || drive.laps.length > 1) isEveryCarFound = false;
  }
  return isEveryCarFound ? all : matched;
}

/** Returns whether the lap's time was, or now is, the official one. */
function fillLap(lap: LapRow, official: OfficialLap | undefined): boolean {
  if (lap.is_position_official || lap.position === null) {
    lap.position = official?.position ?? null;
    lap.is_position_official = lap.position !== null;
  }
  const wasOfficial = lap.is_lap_time_official === true;
  if (!wasOfficial && lap.lap_time_ms !== null) return false;
  lap.lap_time_ms = official?.lap_time_ms ?? null;
  lap.is_lap_time_official = lap.is_lap_time_filled = lap.lap_time_ms !== null;
  return wasOfficial || lap.is_lap_time_official;
}

function kindsOf({ laps }: Drive, lookups: Lookups): LapRow['lap_kind'][] {
  const clues = laps.map((lap, at) => {
    const before = laps[at - 1];
    const followsInLap =
      before?.lap_number_key === lap.lap_number_key - 1 && lookups.isPitIn(before);
    return {
      lapNumber: lap.lap_number_key,
      lapTimeMs: lap.lap_time_ms,
      isPitIn: lookups.isPitIn(lap),
      isPitOut: followsInLap || lap.lap_kind === 'pit_out',
      status: lap.track_status_key,
      compound: lookups.tyreOf(lap.tyre_key).compound,
    };
  });
  return lapKinds(clues, true);
}

function compareWithTeammate(lap: LapRow, other: LapRow): void {
  const areTimed = lap.lap_time_ms !== null && other.lap_time_ms !== null;
  lap.teammate_lap_delta_ms = areTimed ? Number(lap.lap_time_ms) - Number(other.lap_time_ms) : null;
  lap.is_clean_for_both = lap.lap_kind === 'clean' && other.lap_kind === 'clean';
}

export function fillFromOfficialLaps(
  drives: readonly Drive[],
  official: OfficialLaps,
  lookups: Lookups,
): void {
  const retimed = drives.map((drive) => {
    const own = official.get(drive.laps[0].driver_key);
    const laps = drive.laps.filter((lap) => fillLap(lap, own?.get(lap.lap_number_key)));
    const kinds = laps.length > 0 ? kindsOf(drive, lookups) : [];
    for (const lap of laps) lap.lap_kind = kinds[drive.laps.indexOf(lap)] ?? lap.lap_kind;
    return { drive, laps };
  });
  const teammates = teammatesOf(drives, ({ team }) => team);
  for (const { drive, laps } of retimed) {
    for (const lap of laps) {
      const other = teammates
        .get(drive)
        ?.laps.find(({ lap_number_key }) => lap_number_key === lap.lap_number_key);
      if (!other) continue;
      compareWithTeammate(lap, other);
      compareWithTeammate(other, lap);
    }
  }
}
