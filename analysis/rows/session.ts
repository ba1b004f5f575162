// A session's stored laps, as the analysis reads them.
import { groupBy } from '../../common/collections.ts';
import { roundedTo } from '../../common/statistics.ts';
import { compareText } from '../../common/text.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { Fact } from '../../schema/fact.ts';
import type { Row, RowOf } from '../../schema/table.ts';
import type { factLap } from '../../schema/tables/fact-lap.ts';
import type { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';

export type LapRow = RowOf<typeof factLap>;

/** A session's rows of each fact that an analysis reads. */
export type RowsOf = <Declared extends Fact>(fact: Declared) => RowOf<Declared>[];

/** The rows of each fact that an analysis derives. It leaves out a fact that the session's data cannot show. */
export type Derived = [fact: Fact, rows: Row[]][];

/** What the keys in a session's rows stand for. */
export interface Lookups {
  kind: SessionKind;
  driverOf(driverKey: number): string;
  tyreOf(tyreKey: number): RowOf<typeof dimTyre>;
  /** Pirelli's compound behind a tyre, at this weekend. */
  compoundOf(tyreKey: number): string | null;
  isDeleted(lap: LapRow): boolean;
  /** Whether its time is known not to have been deleted. */
  isKept(lap: LapRow): boolean;
  isPitIn: (lap: LapRow) => boolean;
}

export interface Drive {
  driver: string;
  team: number | null;
  /** The driver's laps, by lap number. */
  laps: [LapRow, ...LapRow[]];
}

/**
 * Groups laps by driver, sorted by label and lap, so that no figure depends on row order or keys.
 */
export function drivesOf(laps: readonly LapRow[], lookups: Lookups): Drive[] {
  return [...groupBy(laps, (lap) => lap.driver_key)]
    .map(([key, own]) => ({
      driver: lookups.driverOf(key),
      team: own[0].team_key === UNKNOWN_KEY ? null : own[0].team_key,
      laps: own.sort((a, b) => a.lap_number_key - b.lap_number_key),
    }))
    .sort((a, b) => compareText(a.driver, b.driver));
}

export function isClear({ track_status_key: status }: LapRow): boolean {
  return status === STATUS.clear || status === STATUS.unknown;
}

/** Rounds away the floating-point noise in a sum's last digits. Never returns a negative zero. */
export function rounded(value: number | null | undefined, decimals = 0): number | null {
  return value === null || value === undefined ? null : roundedTo(value, decimals);
}

export const PCT_DECIMALS = 5;

export type Keyed = Pick<
  LapRow,
  'session_key' | 'driver_key' | 'team_key' | 'grand_prix_key' | 'schedule_key'
>;

export function sharedKeys({
  session_key,
  driver_key,
  team_key,
  grand_prix_key,
  schedule_key,
}: Keyed): Keyed {
  return { session_key, driver_key, team_key, grand_prix_key, schedule_key };
}
