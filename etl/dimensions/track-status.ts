import type { RowOf } from '../../schema/table.ts';
import type { dimTrackStatus } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';

/** F1's own codes, which are the keys too. */
export const STATUS = {
  unknown: UNKNOWN_KEY,
  clear: 1,
  yellow: 2,
  safetyCar: 4,
  red: 5,
  vsc: 6,
  vscEnding: 7,
} as const;

export const TRACK_STATUS_ROWS: RowOf<typeof dimTrackStatus>[] = [
  { track_status_key: STATUS.unknown, name: UNKNOWN },
  { track_status_key: STATUS.clear, name: 'Clear' },
  { track_status_key: STATUS.yellow, name: 'Yellow' },
  { track_status_key: STATUS.safetyCar, name: 'Safety car' },
  { track_status_key: STATUS.red, name: 'Red' },
  { track_status_key: STATUS.vsc, name: 'VSC' },
  { track_status_key: STATUS.vscEnding, name: 'VSC ending' },
];
