// What every source of results comes down to: a calendar, and the official lists of each weekend.
import { groupBy } from '../../../common/collections.ts';
import type { CircuitLayout } from '../../../racing/layouts.ts';
import type { SessionKind } from '../../../racing/sessions.ts';
import type { ResultSource } from '../../../racing/sources.ts';
import type { Fact } from '../../../schema/fact.ts';
import type { Row } from '../../../schema/table.ts';
import { NO_DETAILS, resolveSession, withCircuit, type Session } from '../../dimensions/session.ts';
import type { Star } from '../../dimensions/star.ts';
import type { Calendar } from '../../identify/calendar.ts';
import type { MergedWeekend, WeekendListing } from '../../identify/merged-weekend.ts';
import type { Origin } from '../../read/issues.ts';
import { checkSeason, refuse } from '../../read/limits.ts';

/** A source's list that has found its session. */
export interface PlacedList {
  source: ResultSource;
  table: Fact;
  session: Session;
  origins: readonly Origin[];
  /** With the keys of driver and team. Those of the session can still change, and are added last. */
  rows(): Row[];
}

/** One official list of a weekend, such as its qualifying, as one source has it. */
export interface SourceList extends Pick<PlacedList, 'table' | 'origins' | 'rows'> {
  kind: SessionKind;
}

export interface SourceWeekend {
  listing: WeekendListing;
  origin: Origin;
  layout?: CircuitLayout | null;
  /** Called in the order of the calendar. It resolves every member that the lists have. */
  lists(): SourceList[];
}

export interface SourceResults {
  source: ResultSource;
  weekends: SourceWeekend[];
  /** Where and when a weekend was, if that is not simply as its listing has it. */
  whereAndWhen?: (
    weekend: SourceWeekend,
    merged: MergedWeekend,
    calendar: Calendar,
  ) => Pick<WeekendListing, 'circuit' | 'sessions'>;
}

/** What results only planned gives way to any better calendar, but names a circuit that only F1DB has named. */
function asListed(
  { listing }: SourceWeekend,
  merged: MergedWeekend,
): Pick<WeekendListing, 'circuit' | 'sessions'> {
  if (listing.authority !== 'planned' || merged.authority === 'planned') return listing;
  const isF1dbs = merged.authority === 'records' && !merged.circuit?.ergastId;
  return { circuit: (isF1dbs && listing.circuit) || merged.circuit, sessions: merged.sessions };
}

function refuseDoubles(placed: readonly { weekend: SourceWeekend; merged: MergedWeekend }[]): void {
  for (const [merged, [first, second]] of groupBy(placed, (one) => one.merged)) {
    const earlier = first.weekend.origin;
    const later = second?.weekend.origin;
    if (later?.file === earlier.file)
      refuse(
        later.file.path,
        later.line,
        `the ${merged.season} ${first.weekend.listing.name} is on line ${earlier.line} too. Rename or remove one.`,
      );
  }
}

export function placeLists(results: SourceResults, calendar: Calendar, star: Star): PlacedList[] {
  const placed = results.weekends
    .toSorted(
      ({ listing: a }, { listing: b }) => a.season - b.season || (a.round ?? 0) - (b.round ?? 0),
    )
    .map((weekend) => {
      checkSeason(weekend.listing.season, weekend.origin.file.path, weekend.origin.line);
      return { weekend, merged: calendar.weekendOf(weekend.listing) as MergedWeekend };
    });
  refuseDoubles(placed);
  return placed.flatMap(({ weekend, merged }) => {
    const { circuit, sessions } = (results.whereAndWhen ?? asListed)(weekend, merged, calendar);
    function sessionOf(kind: SessionKind): Session {
      const { startMs = null, localDayMs = null } = sessions.find((one) => one.kind === kind) ?? {};
      const details = withCircuit({ name: merged.name, ...NO_DETAILS }, circuit);
      return resolveSession(
        star,
        { weekend: merged, kind, startMs, localDayMs },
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
        source: results.source,
        session: kind === 'race' ? race : sessionOf(kind),
      }));
  });
}
