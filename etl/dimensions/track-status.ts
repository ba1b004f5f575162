import { STATUS, STATUS_NAMES } from '../../racing/track-status.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimTrackStatus } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN } from '../../schema/tables/shared-dimensions.ts';

export const TRACK_STATUS_ROWS: RowOf<typeof dimTrackStatus>[] = [
  { track_status_key: STATUS.unknown, name: UNKNOWN },
  ...Object.entries(STATUS_NAMES).map(([code, name]) => ({ track_status_key: Number(code), name })),
];
