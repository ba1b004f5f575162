import type { Row } from '../../../../schema/table.ts';
import type { Session } from '../../../dimensions/session.ts';

export type EntryKeys = Record<'driver_key' | 'team_key', number>;

/** Copies the session's own key, Grand Prix key and schedule key into each row. */
export function inSession(
  rows: Row[],
  { session_key, grand_prix_key, schedule_key }: Session,
): Row[] {
  for (const row of rows) {
    row.session_key = session_key;
    row.grand_prix_key = grand_prix_key;
    row.schedule_key = schedule_key;
  }
  return rows;
}
