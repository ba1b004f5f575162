// F1DB's races. For circuits and dates, Ergast and the built-in calendar outrank F1DB.
import { indexBy, isKnown } from '../../../../common/collections.ts';
import { knownWeekends } from '../../../../racing/calendar.ts';
import type { Circuit } from '../../../../racing/circuits.ts';
import { grandPrixLineage, officialGrandPrixName } from '../../../../racing/grand-prix-names.ts';
import type { CircuitLayout } from '../../../../racing/layouts.ts';
import type { MergedWeekend, WeekendListing } from '../../../identify/merged-weekend.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { RecordOf } from '../../../read/layout.ts';
import * as f1db from '../layouts/f1db.ts';
import type { SourceResults, SourceWeekend } from '../source-results.ts';
import { setAside } from './by-race.ts';
import type { F1dbMembers } from './f1db-members.ts';
import { listingOf } from './listing.ts';
import { onlyTable } from './only-table.ts';

export type F1dbRace = RecordOf<typeof f1db.f1dbRaces.fields>;

export interface ListedRace {
  race: F1dbRace;
  layout: CircuitLayout | null;
  listingFor: (results: { wasRun: boolean; hasSprint: boolean }) => WeekendListing;
}

/** F1DB has the Turkish Grand Prix of 2021 a week early. */
function withKnownDate(listing: WeekendListing): WeekendListing {
  const known = knownWeekends(listing.season).find(
    ({ round, name }) =>
      round === listing.round && grandPrixLineage(name) === grandPrixLineage(listing.name),
  );
  return known && known.raceDayMs !== listing.raceDayMs
    ? { ...listing, raceDayMs: known.raceDayMs, sessions: known.sessions }
    : listing;
}

export function listedRaces(input: Input, { countries }: F1dbMembers, log: IssueLog): ListedRace[] {
  const names = indexBy(onlyTable(input, f1db.f1dbGrandsPrix), ({ id }) => id);
  const circuits = indexBy(onlyTable(input, f1db.f1dbCircuits), ({ id }) => id);
  return onlyTable(input, f1db.f1dbRaces).flatMap((race) => {
    const grandPrix = names.get(race.grandPrixId);
    const circuit = circuits.get(race.circuitId);
    if (!grandPrix) {
      setAside(
        log,
        race,
        'the release has no such id. Use the files of one release.',
        'grandPrixId',
      );
      return [];
    }
    const { layoutId, lengthKm, turns, season } = race;
    const place = circuit && {
      ...circuit,
      reference: null,
      country: countries.get(circuit.countryId)?.name ?? null,
    };
    return {
      race,
      layout:
        layoutId === null
          ? null
          : { id: layoutId, lengthM: lengthKm && Math.round(lengthKm * 1000), turns },
      listingFor(results) {
        const name =
          season >= 2021 ? officialGrandPrixName(grandPrix.name, season) : grandPrix.name;
        const listing = listingOf({ ...race, name }, place, results);
        return withKnownDate(results.wasRun ? { ...listing, authority: 'records' } : listing);
      },
    };
  });
}

/**
 * Prefers other sources' circuits and session times to F1DB's. If any race at a circuit has an
 * Ergast circuit id, all races there use that circuit, so that it has one name in all seasons.
 */
export function yieldingToOthers(
  weekends: readonly SourceWeekend[],
): NonNullable<SourceResults['whereAndWhen']> {
  const withId = (merged?: MergedWeekend): Circuit | undefined =>
    merged?.listings
      .map(({ circuit }) => circuit)
      .filter(isKnown)
      .find(({ ergastId }) => ergastId !== null);
  let paired: Map<string | null | undefined, Circuit | undefined> | undefined;
  return ({ listing }, merged, calendar) => {
    // Weekends with Ergast's results sort last, so their circuit wins in the map. Planned races are
    // left out, as they may yet move to another circuit.
    paired ??= new Map(
      weekends
        .filter((other) => other.listing.authority === 'records')
        .map((other) => ({
          name: other.listing.circuit?.name,
          own: calendar.weekendOf(other.listing),
        }))
        .sort(
          (a, b) => Number(a.own?.authority === 'results') - Number(b.own?.authority === 'results'),
        )
        .flatMap(({ name, own }) => (withId(own) ? [[name, withId(own)]] : [])),
    );
    const official = merged.listings.filter(({ authority }) => authority === 'results');
    const sessions = [...official, listing, merged].flatMap((one) => one.sessions);
    const best = <Field extends 'startMs' | 'localDayMs'>(
      kind: string,
      field: Field,
    ): number | null =>
      sessions
        .filter((one) => one.kind === kind)
        .map((one) => one[field])
        .find(isKnown) ?? null;
    return {
      circuit:
        official[0]?.circuit ??
        paired.get(listing.circuit?.name) ??
        withId(merged) ??
        listing.circuit,
      sessions: listing.sessions.map(({ kind }) => ({
        kind,
        startMs: best(kind, 'startMs'),
        localDayMs: best(kind, 'localDayMs'),
      })),
    };
  };
}
