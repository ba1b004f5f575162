// How much one version of a session has, so that a poorer one cannot pass for a richer.
import { groupBy } from '../../../../common/collections.ts';
import { counted } from '../../../../common/text.ts';
import type { Row, RowOf } from '../../../../schema/table.ts';
import type { factLap } from '../../../../schema/tables/fact-lap.ts';
import type { SourceLap } from '../layouts/laps.ts';

/** What laps can lose: its field in a file, and a stored column that is above 0 where it is known. */
export const LOSABLE = {
  teams: ['team', 'team_key'],
  'sector times': ['sector2Ms', 'sector2_ms'],
  'speeds at the line': ['speedFlKph', 'speed_fl_kph'],
  tyres: ['compound', 'tyre_key'],
  'track status': ['statusCodes', 'track_status_key'],
  weather: ['isRaining', 'weather_key'],
  deletions: ['isDeleted', 'lap_deleted_key'],
  telemetry: ['avgSpeedKph', 'avg_speed_kph'],
} satisfies Record<string, [keyof SourceLap, keyof RowOf<typeof factLap>]>;

export interface LapContents {
  laps: readonly Pick<SourceLap, 'lapNumber' | 'lapTimeMs'>[];
  /** Those of `LOSABLE` that any lap has. */
  known: string[];
}

export function contentsOf(laps: readonly SourceLap[]): LapContents {
  const known = Object.entries(LOSABLE).filter(([, [field]]) =>
    laps.some((lap) => lap[field] !== null),
  );
  return { laps, known: known.map(([what]) => what) };
}

/** Those of `LOSABLE` that any of some rows of fact_lap has. */
export function knownInRows(rows: readonly Row[]): string[] {
  const known = Object.entries(LOSABLE).filter(([, [, column]]) => rows.some((row) => row[column]));
  return known.map(([what]) => what);
}

/** What `held` has and `other` lacks. Sources differ on a few laps' numbers and times, but not on both. */
export function lackedBy(other: LapContents, held: LapContents): string[] {
  const timesMs = new Set(other.laps.map(({ lapTimeMs }) => lapTimeMs));
  const byNumber = groupBy(other.laps, ({ lapNumber }) => lapNumber);
  const timed = held.laps.filter(({ lapTimeMs }) => lapTimeMs !== null);
  let lost = 0;
  for (const [number, laps] of groupBy(timed, ({ lapNumber }) => lapNumber)) {
    const unmatched = laps.filter(({ lapTimeMs }) => !timesMs.has(lapTimeMs)).length;
    lost += Math.max(0, Math.min(unmatched, laps.length - (byNumber.get(number)?.length ?? 0)));
  }
  return [
    ...(lost > 0 ? [counted(lost, 'lap')] : []),
    ...held.known.filter((what) => !other.known.includes(what)),
  ];
}
