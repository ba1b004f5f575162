// A book is one source's history: its calendar, and what it claims each session's official lists to be.
import { groupBy } from '../../common/collections.ts';
import type { CircuitLayout } from '../../racing/layouts.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { ResultSource } from '../../racing/sources.ts';
import type { Row, Table } from '../../schema/table.ts';
import { NO_DETAILS, resolveSession, withCircuit, type Session } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import type { Calendar } from '../identify/calendar.ts';
import type { Entry, Slot } from '../identify/slot.ts';
import type { Origin } from '../read/issues.ts';
import { checkSeason, refuse } from '../read/limits.ts';

export interface Claim {
  source: ResultSource;
  table: Table;
  session: Session;
  origins: readonly Origin[];
  rowCount: number;
  /** With the keys of driver and team. Those of the session can still change, and are added last. */
  rows(): Row[];
}

/** What a book has of one list of a weekend. */
export interface List extends Pick<Claim, 'table' | 'origins' | 'rows'> {
  kind: SessionKind;
}

export interface BookWeekend {
  entry: Entry;
  origin: Origin;
  layout?: CircuitLayout | null;
  /** Called in the order of the calendar. It resolves every member that the lists have. */
  lists(): List[];
}

export interface Book {
  source: ResultSource;
  weekends: BookWeekend[];
  /** Where and when a weekend was, if that is not simply as its entry has it. */
  whereAndWhen?: (
    weekend: BookWeekend,
    slot: Slot,
    calendar: Calendar,
  ) => Pick<Entry, 'circuit' | 'sessions'>;
}

/** What results only planned gives way to any better calendar, but names a circuit that only F1DB has named. */
function asListed({ entry }: BookWeekend, slot: Slot): Pick<Entry, 'circuit' | 'sessions'> {
  if (entry.authority !== 'planned' || slot.authority === 'planned') return entry;
  const isF1dbs = slot.authority === 'records' && !slot.circuit?.ergastId;
  return { circuit: (isF1dbs && entry.circuit) || slot.circuit, sessions: slot.sessions };
}

function refuseDoubles(placed: readonly { weekend: BookWeekend; slot: Slot }[]): void {
  for (const [slot, [first, second]] of groupBy(placed, (one) => one.slot)) {
    const earlier = first.weekend.origin;
    const later = second?.weekend.origin;
    if (later?.file === earlier.file)
      refuse(
        later.file.path,
        later.line,
        `the ${slot.season} ${first.weekend.entry.name} is on line ${earlier.line} too. Rename or remove one.`,
      );
  }
}

export function claimsOf(book: Book, calendar: Calendar, star: Star): Claim[] {
  const placed = book.weekends
    .toSorted(
      ({ entry: a }, { entry: b }) => a.season - b.season || (a.round ?? 0) - (b.round ?? 0),
    )
    .map((weekend) => {
      checkSeason(weekend.entry.season, weekend.origin.file.path, weekend.origin.line);
      return { weekend, slot: calendar.slotOf(weekend.entry) as Slot };
    });
  refuseDoubles(placed);
  return placed.flatMap(({ weekend, slot }) => {
    const { circuit, sessions } = (book.whereAndWhen ?? asListed)(weekend, slot, calendar);
    function sessionOf(kind: SessionKind): Session {
      const { startMs = null, localDayMs = null } = sessions.find((one) => one.kind === kind) ?? {};
      const details = withCircuit({ name: slot.name, ...NO_DETAILS }, circuit);
      return resolveSession(
        star,
        { weekend: slot, kind, startMs, localDayMs },
        details,
        false,
        weekend.layout,
      );
    }
    // A race that is yet to be run has no facts, but belongs in the calendar.
    const race = sessionOf('race');
    return weekend
      .lists()
      .filter(({ origins }) => origins.length > 0)
      .map(({ kind, ...list }) => ({
        ...list,
        source: book.source,
        session: kind === 'race' ? race : sessionOf(kind),
        rowCount: list.origins.length,
      }));
  });
}
