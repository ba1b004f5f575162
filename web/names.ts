// Drivers and teams have pages of their own, which any of their names leads to.
import type { Competitors } from '../cube/competitors.ts';
import { useApi, type Loaded, type Row } from './api.ts';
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

export function useCompetitors(isWanted = true): Loaded<Competitors> {
  return useApi(isWanted ? 'competitors' : null);
}
