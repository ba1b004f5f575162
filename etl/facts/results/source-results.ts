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

/** One source's official list, with its session resolved. */
export interface PlacedList {
  source: ResultSource;
  table: Fact;
  session: Session;
  origins: readonly Origin[];
  /** The rows have driver and team keys. Session keys can still change, so they are added last. */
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
  /** Resolves every driver and team in the weekend's lists. Must be called in calendar order. */
  lists(): SourceList[];
}

export interface SourceResults {
  source: ResultSource;
  weekends: SourceWeekend[];
  /** Chooses a weekend's circuit and session times. The default is `asListed`. */
  whereAndWhen?: (
    weekend: SourceWeekend,
    merged: MergedWeekend,
    calendar: Calendar,
  ) => Pick<WeekendListing, 'circuit' | 'sessions'>;
}

/**
 * A weekend that is only planned takes its circuit and sessions from any better calendar. It keeps
 * its own circuit if the better calendar is F1DB's and has no Ergast id for it.
 */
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
    star.listed.add(race);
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
