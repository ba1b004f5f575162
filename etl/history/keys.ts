import type { Session } from '../dimensions/session.ts';

export type SharedKeys = Record<
  'session_key' | 'driver_key' | 'team_key' | 'grand_prix_key' | 'schedule_key',
  number
>;

export function sharedKeys(
  { session_key, grand_prix_key, schedule_key }: Session,
  driver_key: number,
  team_key: number,
): SharedKeys {
  return { session_key, driver_key, team_key, grand_prix_key, schedule_key };
}
