import { unique } from '../../common/collections.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimLapDeleted } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';

const KEPT_KEY = 1;
const DELETED_KEY = 2;
/** The key of a lap that was deleted at a turn is this plus the turn: 110 for turn 10. */
const TURN_KEYS_FROM = 100;

/** Race control writes "TRACK LIMITS AT TURN 10 LAP 13"; only the corner is worth grouping by. */
export function lapDeletedKey(isDeleted: boolean | null, reason: string | null): number {
  if (isDeleted === null) return UNKNOWN_KEY;
  if (!isDeleted) return KEPT_KEY;
  const turn = /\bTURNS? ?(\d{1,3})(?!\d)/i.exec(reason ?? '')?.[1];
  return turn === undefined ? DELETED_KEY : TURN_KEYS_FROM + Number(turn);
}

export function lapDeletedRows(keys: Iterable<number>): RowOf<typeof dimLapDeleted>[] {
  return unique([UNKNOWN_KEY, KEPT_KEY, DELETED_KEY, ...keys]).map((key) => ({
    lap_deleted_key: key,
    name: key === UNKNOWN_KEY ? UNKNOWN : key === KEPT_KEY ? 'Kept' : 'Deleted',
    is_deleted: key === UNKNOWN_KEY ? null : key !== KEPT_KEY,
    reason: key >= TURN_KEYS_FROM ? `TURN ${key - TURN_KEYS_FROM}` : 'N/A',
  }));
}
