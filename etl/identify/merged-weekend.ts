import { groupBy, isKnown } from '../../common/collections.ts';
import { DAY_MS, utcDayMs } from '../../common/time.ts';
import type { KnownWeekend, Weekend } from '../../racing/calendar.ts';
import { namesOf } from '../../racing/circuits.ts';
import { isRealName, mentionsCircuit, mentionsName } from '../../racing/mentions.ts';
import { authorityRank, type Authority } from '../../racing/precedence.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { WeekendNames } from '../../racing/weekend-names.ts';

/** What one source says of a weekend. */
export interface WeekendListing extends Weekend {
  authority: Authority;
  /** Two listings from the same source are never matched by date: they are different weekends. */
  source: unknown;
  /** The keys of the weekend's sessions that the warehouse already has. */
  storedKeys?: ReadonlyMap<SessionKind, number>;
}

/** Practice has begun as early as Wednesday, UTC. A night race in America ends on the next UTC day. */
const DAYS_BEFORE = 4;
const DAYS_AFTER = 1;

export function daysTo(raceDayMs: number, epochMs: number): number {
  return (raceDayMs - utcDayMs(epochMs)) / DAY_MS;
}

export function isWithin(raceDayMs: number, epochMs: number): boolean {
  return daysTo(raceDayMs, epochMs) >= -DAYS_AFTER && daysTo(raceDayMs, epochMs) <= DAYS_BEFORE;
}

/** One weekend with all its listings. Each attribute is from the highest authority that has it. */
export class MergedWeekend implements Weekend {
  readonly season: number;
  readonly known: KnownWeekend | undefined;
  readonly listings: WeekendListing[] = [];
  /** Set if a higher authority has given this weekend's round to another weekend. */
  hasLostRound = false;

  constructor(first: WeekendListing, known?: KnownWeekend) {
    this.season = first.season;
    this.known = known;
    this.add(first);
  }

  add(listing: WeekendListing): void {
    this.listings.push(listing);
    this.listings.sort((a, b) => authorityRank(b.authority) - authorityRank(a.authority));
  }

  /** The listing of highest authority that has a value for `fact`. */
  sourceOf(fact: 'round' | 'raceDayMs' | 'format' | 'circuit'): WeekendListing | undefined {
    return this.listings.find((listing) => listing[fact] !== null);
  }

  get authority(): Authority {
    return this.listings[0]?.authority ?? 'laps';
  }

  /**
   * The built-in name, unless the highest authority has a different name, not just another
   * spelling.
   */
  get name(): string {
    const { name = '' } = this.listings[0] ?? {};
    return this.known && mentionsName(name, this.known.name) ? this.known.name : name;
  }

  get round(): number | null {
    return this.hasLostRound ? null : (this.sourceOf('round')?.round ?? null);
  }

  get raceDayMs(): number | null {
    return this.sourceOf('raceDayMs')?.raceDayMs ?? null;
  }

  get format(): Weekend['format'] {
    return this.sourceOf('format')?.format ?? null;
  }

  get circuit(): Weekend['circuit'] {
    // A listing that names the circuit beats one that has only the town, whatever their authority.
    return (
      (this.listings.find(({ circuit }) => circuit?.name) ?? this.sourceOf('circuit'))?.circuit ??
      null
    );
  }

  /**
   * The built-in session times go first, as they are the fullest, but a built-in day without a
   * time yields to a listing that has one. A listing is ignored if the race has since moved from
   * its date.
   */
  get sessions(): Weekend['sessions'] {
    const current = this.listings.filter(
      ({ raceDayMs }) => !(Math.abs((raceDayMs ?? NaN) - (this.raceDayMs ?? NaN)) > DAY_MS),
    );
    const inOrder = current.toSorted(
      (a, b) => Number(b.authority === 'known') - Number(a.authority === 'known'),
    );
    return [
      ...groupBy(
        inOrder.flatMap(({ sessions }) => sessions),
        ({ kind }) => kind,
      ).values(),
    ].map((ofKind) => (this.known && ofKind.find(({ startMs }) => startMs !== null)) ?? ofKind[0]);
  }

  get isReal(): boolean {
    return this.known !== undefined || isRealName(this.name);
  }

  /** Every name that any source has for the weekend or its circuit. */
  get names(): WeekendNames {
    return {
      name: this.name,
      otherNames: this.listings.map(({ name }) => name),
      places: this.listings.flatMap(({ circuit }) => (circuit ? namesOf(circuit) : [])),
    };
  }

  /** Whether a text names its circuit, as any source has it. */
  isAt(text: string): boolean {
    return this.listings.some((listing) => mentionsCircuit(text, listing));
  }

  storedKey(kind: SessionKind): number | undefined {
    return this.listings.map(({ storedKeys }) => storedKeys?.get(kind)).find(isKnown);
  }

  /** Whether a moment falls on this weekend; null if its dates are unknown. */
  holds(epochMs: number): boolean | null {
    if (this.raceDayMs !== null) return isWithin(this.raceDayMs, epochMs);
    const daysMs = this.sessions.map(({ localDayMs }) => localDayMs).filter(isKnown);
    return daysMs.length === 0
      ? null
      : daysMs.some((dayMs) => Math.abs(daysTo(dayMs, epochMs)) < DAYS_BEFORE);
  }
}
