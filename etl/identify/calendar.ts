// One calendar from all that speak of weekends: our own table, the input, and the warehouse.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { DAY_MS, yearAt } from '../../common/time.ts';
import { weightOf } from '../../racing/calendar-authority.ts';
import { knownWeekends, type Weekend } from '../../racing/calendar.ts';
import { grandPrixId, grandPrixLineage } from '../../racing/grand-prix-names.ts';
import { isRealName, mentionsName } from '../../racing/mentions.ts';
import { daysTo, isWithin, Slot, type Entry } from './slot.ts';

/** A calendar's line that has only a date. `countedRound` is its place among the others. */
export interface DatedEntry extends Pick<Weekend, 'season' | 'round' | 'format'> {
  raceDayMs: number;
  countedRound: number | null;
}

const sameName = (a: string, b: string): boolean => grandPrixLineage(a) === grandPrixLineage(b);

/** A made-up race can have the date of a real one, and is not that race. */
function sharesDate(slot: Slot, entry: Entry): boolean {
  const isSameCircuit =
    isKnown(entry.circuit?.ergastId) && entry.circuit.ergastId === slot.circuit?.ergastId;
  const dayMs = entry.raceDayMs ?? entry.sessions.map(({ localDayMs }) => localDayMs).find(isKnown);
  const isOnIt =
    entry.raceDayMs === null
      ? slot.holds(dayMs ?? NaN)
      : Math.abs(entry.raceDayMs - (slot.raceDayMs ?? NaN)) <= DAY_MS;
  return (
    isOnIt === true &&
    entry.format !== 'testing' &&
    ((slot.isReal && isRealName(entry.name)) || (isSameCircuit && slot.known !== undefined)) &&
    !slot.entries.some(({ source }) => source === entry.source)
  );
}

function takeRounds(slots: readonly Slot[]): void {
  const claims = slots.map((slot) => ({ slot, entry: slot.sourceOf('round') }));
  for (const { slot, entry } of claims) {
    // Only a round that nobody has confirmed gives way.
    if (entry?.authority !== 'known' && entry?.authority !== 'planned') continue;
    slot.hasLostRound = claims.some(
      (other) =>
        other.entry?.round === entry.round &&
        weightOf(other.entry.authority) > weightOf(entry.authority) &&
        // A made-up calendar owes nothing to ours.
        (slot.isReal || other.entry.authority !== 'known'),
    );
  }
}

export class Calendar {
  private readonly entries: Map<number, Entry[]>;
  private readonly dated: readonly DatedEntry[];
  private readonly slots = new Map<number, Slot[]>();
  private readonly slotsOfEntries = new Map<Entry, Slot>();

  /** Of entries with one authority, the earlier counts. */
  constructor(entries: readonly Entry[], dated: readonly DatedEntry[] = []) {
    this.entries = groupBy(entries, ({ season }) => season);
    this.dated = dated;
  }

  season(season: number): Slot[] {
    const slots = this.slots.get(season) ?? this.build(season);
    this.slots.set(season, slots);
    return slots;
  }

  /** Undefined for a stored session that only doubles another. */
  slotOf(entry: Entry): Slot | undefined {
    this.season(entry.season);
    return this.slotsOfEntries.get(entry);
  }

  /** The weekends that a text can mean: by their names, else by their circuits. */
  called(season: number, text: string): Slot[] {
    const slots = this.season(season);
    const exact = slots.filter(({ entries }) => entries.some(({ name }) => sameName(name, text)));
    if (exact.length > 0) return exact;
    const named = slots.filter((slot) => slot.isReal && mentionsName(text, slot.name));
    const placed = slots.filter((slot) => slot.isAt(text));
    const both = named.filter((slot) => placed.includes(slot));
    return [both, named, placed].find(({ length }) => length > 0) ?? [];
  }

  around(epochMs: number): Slot[] {
    const near = this.season(yearAt(epochMs)).filter((slot) => slot.holds(epochMs));
    // A test that ends just before a Grand Prix weekend must not claim its practice.
    return near.some(({ format }) => format !== 'testing')
      ? near.filter(({ format }) => format !== 'testing')
      : near;
  }

  /** The race days that the calendars without names have around a moment. */
  datedAround(epochMs: number): DatedEntry | undefined {
    return minBy(
      this.dated.filter(({ raceDayMs }) => isWithin(raceDayMs, epochMs)),
      ({ raceDayMs, format }) =>
        Math.abs(daysTo(raceDayMs, epochMs)) + (format === 'testing' ? 10 : 0),
    );
  }

  /** Makes room for a weekend that only laps speak of. */
  extend(entry: Entry, slot = new Slot(entry)): Slot {
    const slots = this.season(entry.season);
    if (slots.includes(slot)) slot.add(entry);
    else slots.push(slot);
    this.addDated(slot);
    return slot;
  }

  private addDated(slot: Slot): void {
    const dayMs = slot.raceDayMs ?? slot.sessions.map(({ localDayMs }) => localDayMs).find(isKnown);
    const dated = this.datedAround(dayMs ?? NaN);
    if (!dated || slot.entries.some(({ source }) => source === dated)) return;
    // Counting is a last resort, as the list may be incomplete.
    const round = dated.round ?? (slot.round === null ? dated.countedRound : null);
    slot.add({
      ...dated,
      round,
      name: slot.name,
      circuit: null,
      sessions: [],
      authority: 'listed',
      source: dated,
    });
  }

  private build(season: number): Slot[] {
    const slots = knownWeekends(season).map(
      (known) => new Slot({ ...known, authority: 'known', source: knownWeekends }, known),
    );
    const place = (entry: Entry, slot: Slot | undefined): void => {
      // A warehouse of the first release can hold one session twice. The second is left as it is.
      if (slot && [...(entry.storedKeys?.keys() ?? [])].some((kind) => slot.storedKey(kind)))
        return;
      slot?.add(entry);
      this.slotsOfEntries.set(entry, slot ?? (slots[slots.push(new Slot(entry)) - 1] as Slot));
    };
    const byName = ({ name }: Entry): Slot | undefined =>
      slots.find(({ entries }) => entries.some((other) => sameName(other.name, name)));
    const byDate = (entry: Entry): Slot | undefined =>
      slots.find((slot) => sharesDate(slot, entry));
    // What laps were called counts for less than when they were driven.
    const isMisnamed = (entry: Entry): boolean =>
      entry.authority === 'laps' &&
      entry.raceDayMs !== null &&
      byName(entry)?.holds(entry.raceDayMs) === false;

    const entries = this.entries.get(season) ?? [];
    const named = entries.filter((entry) => byName(entry) && !isMisnamed(entry));
    const isSpelledAlike = (entry: Entry): number =>
      Number(grandPrixId(entry.name) === grandPrixId(byName(entry)?.name ?? ''));
    for (const entry of named.toSorted((a, b) => isSpelledAlike(b) - isSpelledAlike(a)))
      place(entry, byName(entry));
    for (const entry of entries.filter((other) => !named.includes(other))) {
      const atPlace =
        entry.authority === 'laps' ? slots.filter((slot) => slot.isAt(entry.name)) : [];
      place(
        entry,
        isMisnamed(entry)
          ? (byDate(entry) ?? byName(entry))
          : (byName(entry) ?? byDate(entry) ?? (atPlace.length === 1 ? atPlace[0] : undefined)),
      );
    }
    for (const slot of slots) this.addDated(slot);
    takeRounds(slots);
    return slots;
  }
}
