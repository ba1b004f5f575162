// The evidence for the session of one group of laps, and the errors for when it conflicts.
import { isoDate } from '../../common/time.ts';
import { driverCalled, driverWithId, isCarNumber } from '../../racing/drivers.ts';
import { FIRST_TIMED_SEASON, type SessionKind } from '../../racing/sessions.ts';
import type { WrittenDate } from '../read/dates.ts';
import type { Origin } from '../read/issues.ts';
import type { RecordOf } from '../read/layout.ts';
import type { EVENT_FIELDS } from '../read/racing-cells.ts';
import type { CsvTable } from '../read/table-body.ts';
import type { Calendar } from './calendar.ts';
import type { MergedWeekend } from './merged-weekend.ts';
import type { PathPart } from './path-clues.ts';

/** The flags by which the user names the session of files that do not name their own. */
export interface EventFlags {
  season?: number;
  grandPrix?: string;
  session?: SessionKind;
}

/** The columns by which a row can name its session. Each is null where it does not. */
export type EventColumns = Omit<RecordOf<typeof EVENT_FIELDS>, keyof Origin>;

interface ClueRow {
  line: number;
  driver: string;
  localDate: WrittenDate | null;
}

/** What a group of rows, such as laps or a car's samples, says of its session. */
export interface Clues extends EventColumns {
  table: Pick<CsvTable, 'file' | 'layout'>;
  laps: readonly [ClueRow, ...ClueRow[]];
  /** The earliest date in the rows. */
  startMs: number | null;
  /** Whether the dates are the rows' own, and not one for the whole session or weekend. */
  hasLapDates: boolean;
  isWholeFile: boolean;
}

export interface Evidence {
  group: Clues;
  flags: EventFlags;
  path: readonly PathPart[];
  calendar: Calendar;
  /** These warnings are logged only if the group is identified in the end. */
  warnings: string[];
  /** Whether anything had to be taken from the path. */
  isFromPath: boolean;
}

/** The evidence conflicts, or is not enough. The message says how to settle it. */
export class UnidentifiedError extends Error {
  /** True if evidence is missing, and false if two clues disagree. */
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

/**
 * Whether any driver is a real one. If none is, the laps are made up, and the weekend may be too.
 */
export function hasRealDrivers({ laps }: Clues): boolean {
  return [...new Set(laps.map(({ driver }) => driver))].some(
    (driver) =>
      isCarNumber(driver) || driverWithId(driver) || driverCalled(driver, FIRST_TIMED_SEASON),
  );
}
