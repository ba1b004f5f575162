import { fillUnknown, groupBy, isKnown, minBy } from '../../common/collections.ts';
import { fold, sameText } from '../../common/text.ts';
import { isNameOf, nameWords, NOBODY, type Person } from '../../racing/drivers.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import type { RowOf } from '../../schema/table.ts';
import { UNKNOWN, UNKNOWN_KEY, type dimDriver } from '../../schema/tables/shared-dimensions.ts';
import type { Members } from './members.ts';

export type Driver = RowOf<typeof dimDriver>;
type Career = Pick<Driver, 'first_season' | 'last_season' | 'has_timing'>;

/** For the constructors' standings, which have no driver. */
export const UNKNOWN_DRIVER: Driver = {
  driver_key: UNKNOWN_KEY,
  code: null,
  label: UNKNOWN,
  first_name: null,
  last_name: null,
  full_name: null,
  date_of_birth: null,
  nationality: null,
  ergast_id: null,
  first_season: null,
  last_season: null,
  has_timing: false,
  f1db_id: null,
};

/** Seasons between two careers; 0 if they overlap. */
function seasonsApart(a: Driver, b: Driver): number {
  if (a.first_season === null || b.first_season === null) return Infinity;
  return Math.max(0, a.first_season - (b.last_season ?? 0), b.first_season - (a.last_season ?? 0));
}

/**
 * Matches a driver between F1DB and Ergast, which share no ids. The careers must overlap or adjoin,
 * and either the full names agree, or the birth dates and part of a name do: JJ Lehto is Jyrki
 * Järvilehto.
 */
function isSameOnRecord(a: Driver, b: Driver): boolean {
  if (seasonsApart(a, b) > 1) return false;
  const own = nameWords(a.full_name);
  const other = nameWords(b.full_name);
  const isPart = (word: string, of: readonly string[]): boolean =>
    word.length > 2 && of.some((one) => one.includes(word));
  return a.date_of_birth !== null && a.date_of_birth === b.date_of_birth
    ? own.some((word) => isPart(word, other)) || other.some((word) => isPart(word, own))
    : own.length > 0 && own.join('') === other.join('');
}

/**
 * Decides by the strongest evidence that both rows have: ids, then birth dates, then codes and
 * names.
 */
function isSamePerson(a: Driver, b: Driver): boolean {
  if (a.ergast_id !== null && b.ergast_id !== null) return a.ergast_id === b.ergast_id;
  if (a.f1db_id !== null && b.f1db_id !== null) return a.f1db_id === b.f1db_id;
  if ((a.f1db_id ?? b.f1db_id) !== null && isSameOnRecord(a, b)) return true;
  const hasSameCode = sameText(a.code, b.code);
  if (a.date_of_birth !== null && b.date_of_birth !== null) {
    if (a.date_of_birth === b.date_of_birth)
      return hasSameCode || sameText(a.last_name, b.last_name);
    // The birth dates differ. If code and full name still agree, one source has the date wrong.
    return hasSameCode && sameText(a.full_name, b.full_name);
  }
  // Results list a reserve driver by name alone, with no code and no races.
  const isReserve = (row: Driver): boolean => row.code === null && row.first_season === null;
  if (!hasSameCode && (isReserve(a) || isReserve(b))) return sameText(a.full_name, b.full_name);
  if (!hasSameCode)
    return seasonsApart(a, b) <= 1 && (isKnownByNameAs(a, b) || isKnownByNameAs(b, a));
  if (a.last_name !== null && b.last_name !== null && !sharesName(a, b)) return false;
  // Since timing data began, no code has passed from one driver to another.
  const bothRecent = Math.min(a.last_season ?? 0, b.last_season ?? 0) >= FIRST_TIMED_SEASON;
  return bothRecent || seasonsApart(a, b) <= 1 || sameText(a.full_name, b.full_name);
}

/** A lap file may give nothing of a driver but a name. */
function isKnownByNameAs(
  named: Driver,
  { first_name: firstName, last_name: lastName }: Driver,
): boolean {
  return (
    named.has_timing &&
    named.code === null &&
    isNameOf(named.full_name ?? '', { ...NOBODY, firstName, lastName })
  );
}

/** Sources differ on middle names, and on which of Zhou Guanyu's names comes first. */
function sharesName(a: Driver, b: Driver): boolean {
  const words = ({ full_name }: Driver): string[] => fold(full_name ?? '').split(/[ -]/);
  return words(a).some((word) => words(b).includes(word));
}

/** Ergast's details outrank F1DB's, except for the date of birth. Timing data only fills gaps, or corrects its own. */
function merge(stored: Driver, wanted: Driver, isCorrection: boolean): Driver {
  const isOnRecord = (stored.ergast_id ?? stored.f1db_id) !== null;
  const isOutranked = wanted.has_timing
    ? isOnRecord || !isCorrection
    : wanted.f1db_id !== null && stored.ergast_id !== null;
  const merged = isOutranked ? fillUnknown(stored, wanted) : fillUnknown(wanted, stored);
  const recorded = [wanted, stored].find(({ f1db_id }) => f1db_id !== null);
  const seasons = [stored, wanted]
    .flatMap((row) => [row.first_season, row.last_season])
    .filter(isKnown);
  return {
    ...merged,
    ...(seasons.length > 0 && {
      first_season: Math.min(...seasons),
      last_season: Math.max(...seasons),
    }),
    date_of_birth: recorded?.date_of_birth ?? merged.date_of_birth,
    has_timing: stored.has_timing || wanted.has_timing,
  };
}

/** The career of one who raced in `seasons`. */
export function careerOf(seasons: readonly number[]): Career {
  const sorted = seasons.toSorted((a, b) => a - b);
  return { first_season: sorted[0] ?? null, last_season: sorted.at(-1) ?? null, has_timing: false };
}

export function resolveDriver(
  drivers: Members<Driver>,
  person: Person & { f1dbId?: string },
  career: Career,
): Driver {
  const fullName = [person.firstName, person.lastName].filter(isKnown).join(' ') || null;
  const wanted: Driver = {
    driver_key: 0,
    code: person.code,
    label: '',
    first_name: person.firstName,
    last_name: person.lastName,
    full_name: fullName,
    date_of_birth: person.dateOfBirth,
    nationality: person.nationality,
    ergast_id: person.ergastId,
    ...career,
    f1db_id: person.f1dbId ?? null,
  };
  return drivers.resolve(
    wanted,
    (rows) =>
      minBy(
        rows.filter((row) => isSamePerson(row, wanted)),
        (row) => seasonsApart(row, wanted) + Number(row.date_of_birth !== wanted.date_of_birth) / 2,
      ),
    (stored, isCorrection) => merge(stored, wanted, isCorrection),
  );
}

/** Gives each driver a label of his own, so that no query can add two people together. */
export function labelDrivers(drivers: readonly Driver[]): Driver[] {
  const byRightToCode = drivers.toSorted(
    (a, b) =>
      Number(b.has_timing) - Number(a.has_timing) ||
      (b.last_season ?? 0) - (a.last_season ?? 0) ||
      a.driver_key - b.driver_key,
  );
  const taken = new Set<string>();
  return [
    ...groupBy(
      byRightToCode,
      ({ code, full_name, ergast_id }) => code ?? full_name ?? ergast_id ?? 'Driver',
    ),
  ].flatMap(([short, holders]) =>
    holders.map((driver) => {
      const hints = [driver.code && driver.full_name, driver.date_of_birth].filter(isKnown);
      const choices = [short, ...hints.map((hint) => `${short} (${hint})`)];
      const label =
        choices.find((choice) => !taken.has(fold(choice))) ?? `${short} (${driver.driver_key})`;
      taken.add(fold(label));
      return { ...driver, label };
    }),
  );
}
