import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import { fold, sameText } from '../../common/text.ts';
import type { RowOf } from '../../schema/table.ts';
import { UNKNOWN, UNKNOWN_KEY, type dimDriver } from '../../schema/tables/shared-dimensions.ts';
import { mergeDescriptions, type Members } from './members.ts';

export type Driver = RowOf<typeof dimDriver>;
export type DriverDetails = Pick<
  Driver,
  'code' | 'first_name' | 'last_name' | 'date_of_birth' | 'nationality' | 'ergast_id'
>;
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
};

/** Seasons between two careers; 0 if they overlap. */
function seasonsApart(a: Driver, b: Driver): number {
  if (a.first_season === null || b.first_season === null) return Infinity;
  return Math.max(0, a.first_season - (b.last_season ?? 0), b.first_season - (a.last_season ?? 0));
}

/** By the strongest evidence that both sides have. */
function isSamePerson(a: Driver, b: Driver): boolean {
  if (a.ergast_id !== null && b.ergast_id !== null) return a.ergast_id === b.ergast_id;
  const hasSameCode = sameText(a.code, b.code);
  if (a.date_of_birth !== null && b.date_of_birth !== null) {
    if (a.date_of_birth === b.date_of_birth)
      return hasSameCode || sameText(a.last_name, b.last_name);
    // One source has the date wrong.
    return hasSameCode && sameText(a.full_name, b.full_name);
  }
  // Results list a reserve driver by name alone, with no code and no races.
  const isReserve = (row: Driver): boolean => row.code === null && row.first_season === null;
  if (!hasSameCode) return (isReserve(a) || isReserve(b)) && sameText(a.full_name, b.full_name);
  if (a.last_name !== null && b.last_name !== null && !sharesName(a, b)) return false;
  // Since timing data began, no code has passed from one driver to another.
  const bothRecent = Math.min(a.last_season ?? 0, b.last_season ?? 0) >= FIRST_TIMED_SEASON;
  return bothRecent || seasonsApart(a, b) <= 1 || sameText(a.full_name, b.full_name);
}

/** Sources differ on middle names, and on which of Zhou Guanyu's names comes first. */
function sharesName(a: Driver, b: Driver): boolean {
  const words = ({ full_name }: Driver): string[] => fold(full_name ?? '').split(/[ -]/);
  return words(a).some((word) => words(b).includes(word));
}

export function resolveDriver(
  drivers: Members<Driver>,
  details: DriverDetails,
  career: Career,
): Driver {
  const fullName = [details.first_name, details.last_name].filter(isKnown).join(' ') || null;
  const wanted: Driver = { ...details, ...career, driver_key: 0, label: '', full_name: fullName };
  return drivers.resolve(
    wanted,
    (rows) =>
      minBy(
        rows.filter((row) => isSamePerson(row, wanted)),
        (row) => seasonsApart(row, wanted),
      ),
    (stored) => {
      const seasons = [stored, wanted]
        .flatMap((row) => [row.first_season, row.last_season])
        .filter(isKnown);
      const span =
        seasons.length > 0
          ? { first_season: Math.min(...seasons), last_season: Math.max(...seasons) }
          : {};
      return { ...mergeDescriptions(stored, wanted), ...span };
    },
  );
}

/** Gives each driver a label of his own, so that no query can add two people together. */
export function labelDrivers(drivers: readonly Driver[]): Driver[] {
  const byClaim = drivers.toSorted(
    (a, b) =>
      Number(b.has_timing) - Number(a.has_timing) ||
      (b.last_season ?? 0) - (a.last_season ?? 0) ||
      a.driver_key - b.driver_key,
  );
  const taken = new Set<string>();
  return [...groupBy(byClaim, ({ code, full_name }) => code ?? full_name ?? 'Driver')].flatMap(
    ([short, holders]) =>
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
