// Drivers and teams have pages of their own, which any of their names leads to.
import { indexBy } from '../common/collections.ts';
import { useQuery, type Loaded, type Row } from './api.ts';
import { shortDriver } from './events.ts';
import type { Changes } from './url-state.ts';

export type Profile = 'driver' | 'team';

export const profileOf = (page: Profile, name: Row[string] | undefined): Changes | null =>
  typeof name === 'string' && name !== 'Unknown' ? { page, name } : null;

/**
 * The profile that a table's cell links to. A row with a shortened `driver` has the full label in
 * `driver_label`.
 */
export function profileIn(row: Row, column: string): Changes | null {
  if (row[column] === null) return null;
  if (column === 'team') return profileOf('team', row.team);
  if (column === 'teammate' || column === 'undercut_rival') return profileOf('driver', row[column]);
  return /^driver(_name|_title)?$/.test(column)
    ? profileOf('driver', row.driver_label ?? row.driver ?? row.driver_name)
    : null;
}

/**
 * The profile that a chart's label links to, for labels such as "3 LEC", "DEV · AlphaTauri", "2021
 * Mercedes" and "Aston Ma…".
 */
export function profileCalled(label: string, rows: readonly Row[]): Changes | null {
  const [name = ''] = label.replace(/^\d+ +/, '').split(' · ');
  const is = (text: Row[string] | undefined): boolean =>
    typeof text === 'string' &&
    (name.endsWith('…')
      ? text.startsWith(name.slice(0, -1))
      : text.replace(/ (Racing|F1 Team)$/, '') === name || text === name);
  const driver = rows.find(
    (row) => (row.driver && is(shortDriver(row.driver))) || is(row.driver_name),
  );
  return driver
    ? profileOf('driver', driver.driver ?? driver.driver_name)
    : profileOf('team', rows.find((row) => is(row.team))?.team);
}

const BY: Record<Profile, string[]> = {
  driver: ['driver', 'driver_name', 'driver_nationality'],
  team: ['team', 'team_nationality'],
};

/** Everyone with a result or a lap, those with the most races first. */
export function useEveryone(
  profile: Profile,
  isWanted = true,
): { rows: Row[]; needs: Loaded<unknown>[] } {
  const by = BY[profile];
  const needs = [
    useQuery(isWanted ? { by, order: ['-races'] } : null, 'results'),
    useQuery(isWanted ? { by } : null, 'qualifying'),
    useQuery(isWanted ? { by } : null, 'drives'),
  ];
  const all = needs.flatMap(({ reply }) => reply?.data ?? []);
  const firsts = indexBy(all.toReversed(), (row) => row[profile]);
  return {
    rows: all.filter((row) => firsts.get(row[profile]) === row && row[profile] !== 'Unknown'),
    needs,
  };
}
