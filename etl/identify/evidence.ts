// All that is said about one group of laps, and how a disagreement is put to the user.
import { isoDate } from '../../common/time.ts';
import { driverCalled, driverWithId } from '../../racing/drivers.ts';
import { FIRST_TIMED_SEASON, type SessionKind } from '../../racing/sessions.ts';
import { isCarNumber } from '../facts/laps/layouts/fastf1.ts';
import type { SourceLap } from '../facts/laps/layouts/laps.ts';
import type { CsvTable } from '../read/read-table.ts';
import type { Calendar } from './calendar.ts';
import type { LapGroup } from '../facts/laps/sessions/lap-groups.ts';
import type { PathPart } from './path-clues.ts';
import type { MergedWeekend } from './merged-weekend.ts';

/** What the user says of files that do not say it themselves. */
export interface EventFlags {
  season?: number;
  grandPrix?: string;
  session?: SessionKind;
}

type ClueRow = Pick<SourceLap, 'driver' | 'line' | 'localDate'>;

/** What a group of laps, or a car's samples, say of their session. */
export interface Clues extends Omit<LapGroup, 'table' | 'laps'> {
  table: Pick<CsvTable, 'file' | 'layout'>;
  laps: readonly [ClueRow, ...ClueRow[]];
}

export interface Evidence {
  group: Clues;
  flags: EventFlags;
  path: readonly PathPart[];
  calendar: Calendar;
  /** Told only if the group is identified in the end. */
  warnings: string[];
  /** Whether anything had to be taken from the path. */
  isFromPath: boolean;
}

/** The evidence conflicts, or is not enough. The message says how to settle it. */
export class UnidentifiedError extends Error {
  /** Whether nothing tells, as opposed to two things that disagree. */
  readonly isUntold: boolean;

  constructor(message: string, isUntold = false) {
    super(message);
    this.isUntold = isUntold;
  }
}

export function conflict(one: string, other: string): UnidentifiedError {
  const remedy = [one, other].some((side) => side.startsWith('--'))
    ? 'Correct or drop the flag, or mend the file'
    : 'Correct the one that is wrong';
  return new UnidentifiedError(`${one}, but ${other}. ${remedy}.`);
}

export function titleOf(weekend: MergedWeekend): string {
  const dayMs = weekend.raceDayMs ?? weekend.sessions[0]?.localDayMs ?? null;
  const details = [weekend.round && `round ${weekend.round}`, dayMs && isoDate(dayMs)].filter(
    Boolean,
  );
  return `the ${weekend.season} ${weekend.name}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
}

/** Laps of drivers who never raced are made up, and so may their weekend be. */
export function hasRealDrivers({ laps }: Clues): boolean {
  return [...new Set(laps.map(({ driver }) => driver))].some(
    (driver) =>
      isCarNumber(driver) || driverWithId(driver) || driverCalled(driver, FIRST_TIMED_SEASON),
  );
}
