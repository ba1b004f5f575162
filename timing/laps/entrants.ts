// Who was in each car: the feed's list, completed and corrected by the results.
import { fillUnknown } from '../../common/collections.ts';
import { NOBODY, type Person } from '../../racing/drivers.ts';
import { knownTeam } from '../../racing/teams.ts';
import { fold } from '../../common/text.ts';

/** A car in the timing's own list of drivers. */
export interface ListedDriver {
  code: string | null;
  firstName: string | null;
  lastName: string | null;
  team: string | null;
  colour: string | null;
}

export interface Entry {
  /**
   * The number on the car at this event. A champion may carry 1 in place of his permanent number.
   */
  carNumber: string | null;
  person: Person;
  team: { name: string | null; ergastId: string | null; nationality: string | null };
  isNonStarter: boolean;
  /** The laps that the car completed in this session. */
  laps: number | null;
}

export interface Entrant {
  /** The code is the car's number if nothing better is known. */
  person: Person & { code: string };
  team: Entry['team'] & { colour: string | null };
}

export function colourOf(digits: string | null): string | null {
  return digits && /^[\da-f]{6}$/i.test(digits) ? `#${digits}` : null;
}

/**
 * Whether a person is the listed driver. Two people can share a code in one season's practice
 * sessions, so the surname must match too, if the list has one.
 */
function isListedAs({ code, lastName }: Person, listed?: ListedDriver): boolean {
  const names = fold(`${listed?.firstName} ${listed?.lastName}`);
  return (
    code !== null &&
    code === listed?.code &&
    (!listed.lastName ||
      fold(lastName ?? '')
        .split(' ')
        .some((word) => names.includes(word)))
  );
}

export function entrantsOf(
  carNumbers: readonly string[],
  list: ReadonlyMap<string, ListedDriver>,
  entries: readonly Entry[],
  people: readonly Person[],
): Map<string, Entrant> {
  const entryOf = (number: string): Entry | undefined => {
    const listed = list.get(number);
    // In practice, a stand-in can run under the number of the driver whose car it is.
    return entries.find(
      ({ carNumber, person }) =>
        carNumber === number &&
        (!listed?.code ||
          !person.code ||
          person.code === listed.code ||
          fold(person.lastName ?? '') === fold(listed.lastName ?? '')),
    );
  };

  function teamOf(number: string): Entrant['team'] {
    const { team: name = null, colour = null } = list.get(number) ?? {};
    const teammates = [...list]
      .filter(([, other]) => name !== null && other.team === name)
      .map(([other]) => entryOf(other));
    const official = (entryOf(number) ?? teammates.find(Boolean))?.team;
    const listedId = name === null ? undefined : knownTeam(name)?.ergastId;
    const isAnotherTeam = official?.ergastId && listedId && official.ergastId !== listedId;
    if (official && (name === null || isAnotherTeam)) {
      // The feed can have a driver under his old team. The results settle it, in the feed's spelling.
      const proper = [...list.values()].find(
        ({ team }) => team !== null && knownTeam(team)?.ergastId === official.ergastId,
      );
      return { ...official, name: proper?.team ?? official.name, colour: proper?.colour ?? null };
    }
    return {
      name,
      colour,
      ergastId: official?.ergastId ?? null,
      nationality: official?.nationality ?? null,
    };
  }

  function personOf(number: string): Entrant['person'] {
    const listed = list.get(number);
    const fromFeed = { ...NOBODY, ...listed };
    const person = fillUnknown(
      entryOf(number)?.person ?? people.find((known) => isListedAs(known, listed)) ?? fromFeed,
      fromFeed,
    );
    return { ...person, code: listed?.code ?? person.code ?? number };
  }

  return new Map(
    carNumbers.map((number) => [number, { person: personOf(number), team: teamOf(number) }]),
  );
}
