// F1DB's races. On where and when they were, Ergast and our own calendar go first.
import { indexBy, isKnown } from '../../common/collections.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import type { Circuit } from '../../racing/circuits.ts';
import { grandPrixLineage, officialGrandPrixName } from '../../racing/grand-prix-names.ts';
import type { CircuitLayout } from '../../racing/layouts.ts';
import type { Slot, Entry } from '../identify/slot.ts';
import * as f1db from '../layouts/f1db.ts';
import type { Input } from '../layouts/input.ts';
import type { RecordOf } from '../read/layout.ts';
import type { Book, BookWeekend } from './book.ts';
import { setAside } from './by-race.ts';
import { entryOf } from './events.ts';
import type { F1dbMembers } from './f1db-members.ts';
import type { IssueLog } from '../read/issues.ts';
import { onlyTable } from './only-table.ts';

export type F1dbRace = RecordOf<typeof f1db.f1dbRaces.fields>;

export interface ListedRace {
  race: F1dbRace;
  layout: CircuitLayout | null;
  entryFor: (results: { wasRun: boolean; hasSprint: boolean }) => Entry;
}

/** F1DB has the Turkish Grand Prix of 2021 a week early. */
function withKnownDate(entry: Entry): Entry {
  const known = knownWeekends(entry.season).find(
    ({ round, name }) =>
      round === entry.round && grandPrixLineage(name) === grandPrixLineage(entry.name),
  );
  return known && known.raceDayMs !== entry.raceDayMs
    ? { ...entry, raceDayMs: known.raceDayMs, sessions: known.sessions }
    : entry;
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
      entryFor(results) {
        const name =
          season >= 2021 ? officialGrandPrixName(grandPrix.name, season) : grandPrix.name;
        const entry = entryOf({ ...race, name }, place, results);
        return withKnownDate(results.wasRun ? { ...entry, authority: 'records' } : entry);
      },
    };
  });
}

/** A circuit is the one that any of its races has under Ergast's id, so that it has one name in all seasons. */
export function yieldingToOthers(
  weekends: readonly BookWeekend[],
): NonNullable<Book['whereAndWhen']> {
  const withId = (slot?: Slot): Circuit | undefined =>
    slot?.entries
      .map(({ circuit }) => circuit)
      .filter(isKnown)
      .find(({ ergastId }) => ergastId !== null);
  let paired: Map<string | null | undefined, Circuit | undefined> | undefined;
  return ({ entry }, slot, calendar) => {
    // Ergast's go last, and so count. A race that is only planned may yet be moved.
    paired ??= new Map(
      weekends
        .filter((other) => other.entry.authority === 'records')
        .map((other) => ({ name: other.entry.circuit?.name, own: calendar.slotOf(other.entry) }))
        .sort(
          (a, b) => Number(a.own?.authority === 'results') - Number(b.own?.authority === 'results'),
        )
        .flatMap(({ name, own }) => (withId(own) ? [[name, withId(own)]] : [])),
    );
    const official = slot.entries.filter(({ authority }) => authority === 'results');
    const sessions = [...official, entry, slot].flatMap((one) => one.sessions);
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
        official[0]?.circuit ?? paired.get(entry.circuit?.name) ?? withId(slot) ?? entry.circuit,
      sessions: entry.sessions.map(({ kind }) => ({
        kind,
        startMs: best(kind, 'startMs'),
        localDayMs: best(kind, 'localDayMs'),
      })),
    };
  };
}
