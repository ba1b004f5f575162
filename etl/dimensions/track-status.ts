import { STATUS } from '../../racing/track-status.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimTrackStatus } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN } from '../../schema/tables/shared-dimensions.ts';

export const TRACK_STATUS_ROWS: RowOf<typeof dimTrackStatus>[] = [
  { track_status_key: STATUS.unknown, name: UNKNOWN },
  { track_status_key: STATUS.clear, name: 'Clear' },
  { track_status_key: STATUS.yellow, name: 'Yellow' },
  { track_status_key: STATUS.safetyCar, name: 'Safety car' },
  { track_status_key: STATUS.red, name: 'Red' },
  { track_status_key: STATUS.vsc, name: 'VSC' },
  { track_status_key: STATUS.vscEnding, name: 'VSC ending' },
];
