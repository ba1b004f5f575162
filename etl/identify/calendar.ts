// Merges the built-in calendar, the input's weekends and the warehouse's into one calendar.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { DAY_MS, yearAt } from '../../common/time.ts';
import { knownWeekends, type Weekend } from '../../racing/calendar.ts';
import { grandPrixId, grandPrixLineage } from '../../racing/grand-prix-names.ts';
import { isRealName } from '../../racing/mentions.ts';
import { authorityRank } from '../../racing/precedence.ts';
import { weekendsCalled } from '../../racing/weekend-names.ts';
import { daysTo, isWithin, MergedWeekend, type WeekendListing } from './merged-weekend.ts';

/** A calendar row that lacks a name or a round. `countedRound` is its place in date order. */
export interface DatedListing extends Pick<Weekend, 'season' | 'round' | 'format'> {
  raceDayMs: number;
  countedRound: number | null;
}

const sameName = (a: string, b: string): boolean => grandPrixLineage(a) === grandPrixLineage(b);

/** Whether a listing is this weekend, going by date. A made-up race may share a real one's date. */
function sharesDate(weekend: MergedWeekend, listing: WeekendListing): boolean {
  const isSameCircuit =
    isKnown(listing.circuit?.ergastId) && listing.circuit.ergastId === weekend.circuit?.ergastId;
  const dayMs =
    listing.raceDayMs ?? listing.sessions.map(({ localDayMs }) => localDayMs).find(isKnown);
  const isOnIt =
    listing.raceDayMs === null
      ? weekend.holds(dayMs ?? NaN)
      : Math.abs(listing.raceDayMs - (weekend.raceDayMs ?? NaN)) <= DAY_MS;
  return (
    isOnIt === true &&
    listing.format !== 'testing' &&
    ((weekend.isReal && isRealName(listing.name)) ||
      (isSameCircuit && weekend.known !== undefined)) &&
    !weekend.listings.some(({ source }) => source === listing.source)
  );
}

function takeRounds(weekends: readonly MergedWeekend[]): void {
  const rounds = weekends.map((weekend) => ({ weekend, listing: weekend.sourceOf('round') }));
  for (const { weekend, listing } of rounds) {
    // Only a round from the built-in calendar or a planned race yields to a higher authority.
    if (listing?.authority !== 'known' && listing?.authority !== 'planned') continue;
    weekend.hasLostRound = rounds.some(
      (other) =>
        other.listing?.round === listing.round &&
        authorityRank(other.listing.authority) > authorityRank(listing.authority) &&
        // A made-up weekend does not lose its round to the built-in calendar.
        (weekend.isReal || other.listing.authority !== 'known'),
    );
  }
}

export class Calendar {
  private readonly listings: Map<number, WeekendListing[]>;
  private readonly dated: readonly DatedListing[];
  private readonly weekends = new Map<number, MergedWeekend[]>();
  private readonly weekendsOfListings = new Map<WeekendListing, MergedWeekend>();

  /** Between listings of equal authority, the earlier in `listings` wins. */
  constructor(listings: readonly WeekendListing[], dated: readonly DatedListing[] = []) {
    this.listings = groupBy(listings, ({ season }) => season);
    this.dated = dated;
  }

  season(season: number): MergedWeekend[] {
    const weekends = this.weekends.get(season) ?? this.build(season);
    this.weekends.set(season, weekends);
    return weekends;
  }

  /** Returns undefined for the listing of a stored session that duplicates another. */
  weekendOf(listing: WeekendListing): MergedWeekend | undefined {
    this.season(listing.season);
    return this.weekendsOfListings.get(listing);
  }

  /** The weekends of a season that a text can mean. */
  called(season: number, text: string): MergedWeekend[] {
    return weekendsCalled(text, this.season(season), ({ names }) => names).weekends;
  }

  around(epochMs: number): MergedWeekend[] {
    const near = this.season(yearAt(epochMs)).filter((weekend) => weekend.holds(epochMs));
    // A test that ends just before a Grand Prix weekend must not be matched to Friday practice.
    return near.some(({ format }) => format !== 'testing')
      ? near.filter(({ format }) => format !== 'testing')
      : near;
  }

  /** The dated listing nearest to a moment on its weekend. A race goes before a test. */
  datedAround(epochMs: number): DatedListing | undefined {
    return minBy(
      this.dated.filter(({ raceDayMs }) => isWithin(raceDayMs, epochMs)),
      ({ raceDayMs, format }) =>
        Math.abs(daysTo(raceDayMs, epochMs)) + (format === 'testing' ? 10 : 0),
    );
  }

  /** Adds a listing that comes from laps, to `weekend` or else as a new weekend. */
  extend(listing: WeekendListing, weekend = new MergedWeekend(listing)): MergedWeekend {
    const weekends = this.season(listing.season);
    if (weekends.includes(weekend)) weekend.add(listing);
    else weekends.push(weekend);
    this.addDated(weekend);
    return weekend;
  }

  private addDated(weekend: MergedWeekend): void {
    const dayMs =
      weekend.raceDayMs ?? weekend.sessions.map(({ localDayMs }) => localDayMs).find(isKnown);
    const dated = this.datedAround(dayMs ?? NaN);
    if (!dated || weekend.listings.some(({ source }) => source === dated)) return;
    // The counted round is a last resort, as the calendar file may lack some races.
    const round = dated.round ?? (weekend.round === null ? dated.countedRound : null);
    weekend.add({
      ...dated,
      round,
      name: weekend.name,
      circuit: null,
      sessions: [],
      authority: 'listed',
      source: dated,
    });
  }

  private build(season: number): MergedWeekend[] {
    const weekends = knownWeekends(season).map(
      (known) => new MergedWeekend({ ...known, authority: 'known', source: knownWeekends }, known),
    );
    const place = (listing: WeekendListing, weekend: MergedWeekend | undefined): void => {
      // A warehouse of the first release can hold one session twice. The second is left as it is.
      if (
        weekend &&
        [...(listing.storedKeys?.keys() ?? [])].some((kind) => weekend.storedKey(kind))
      )
        return;
      weekend?.add(listing);
      this.weekendsOfListings.set(
        listing,
        weekend ?? (weekends[weekends.push(new MergedWeekend(listing)) - 1] as MergedWeekend),
      );
    };
    const byName = ({ name }: WeekendListing): MergedWeekend | undefined =>
      weekends.find(({ listings }) => listings.some((other) => sameName(other.name, name)));
    const byDate = (listing: WeekendListing): MergedWeekend | undefined =>
      weekends.find((weekend) => sharesDate(weekend, listing));
    // If laps are named after one weekend but dated on another, the date wins.
    const isMisnamed = (listing: WeekendListing): boolean =>
      listing.authority === 'laps' &&
      listing.raceDayMs !== null &&
      byName(listing)?.holds(listing.raceDayMs) === false;

    const listings = this.listings.get(season) ?? [];
    const named = listings.filter((listing) => byName(listing) && !isMisnamed(listing));
    const isSpelledAlike = (listing: WeekendListing): number =>
      Number(grandPrixId(listing.name) === grandPrixId(byName(listing)?.name ?? ''));
    for (const listing of named.toSorted((a, b) => isSpelledAlike(b) - isSpelledAlike(a)))
      place(listing, byName(listing));
    for (const listing of listings.filter((other) => !named.includes(other))) {
      const atPlace =
        listing.authority === 'laps'
          ? weekends.filter((weekend) => weekend.isAt(listing.name))
          : [];
      place(
        listing,
        isMisnamed(listing)
          ? (byDate(listing) ?? byName(listing))
          : (byName(listing) ?? byDate(listing) ?? (atPlace.length === 1 ? atPlace[0] : undefined)),
      );
    }
    for (const weekend of weekends) this.addDated(weekend);
    takeRounds(weekends);
    return weekends;
  }
}
