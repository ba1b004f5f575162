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
  /** Two listings of one source are two weekends, whatever their dates. */
  source: unknown;
  /** Its sessions in the warehouse. */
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

/** A place in the calendar, with all that is said of it. Each fact is from the weightiest source that has it. */
export class MergedWeekend implements Weekend {
  readonly season: number;
  readonly known: KnownWeekend | undefined;
  readonly listings: WeekendListing[] = [];
  /** Set where a weightier source has given this weekend's round to another. */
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

  /** Who gives a fact. */
  sourceOf(fact: 'round' | 'raceDayMs' | 'format' | 'circuit'): WeekendListing | undefined {
    return this.listings.find((listing) => listing[fact] !== null);
  }

  get authority(): Authority {
    return this.listings[0]?.authority ?? 'laps';
  }

  /** Ours, unless the weightiest source means another by its name and does not merely spell it otherwise. */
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
    // A source that knows only the town says nothing against one that knows the circuit.
    return (
      (this.listings.find(({ circuit }) => circuit?.name) ?? this.sourceOf('circuit'))?.circuit ??
      null
    );
  }

  /** Our own times first, as they are the fullest. Those of a date that has since moved are void. */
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
    ].map(([first]) => first);
  }

  get isReal(): boolean {
    return this.known !== undefined || isRealName(this.name);
  }

  /** All that any source calls it and its circuit. */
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
