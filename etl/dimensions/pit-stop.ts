import type { RowOf } from '../../schema/table.ts';
import type { dimPitStop } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';

export function pitStopKey(endedInPitLane: boolean | null): number {
  return endedInPitLane === null ? UNKNOWN_KEY : endedInPitLane ? 2 : 1;
}

export const PIT_STOP_ROWS: RowOf<typeof dimPitStop>[] = [
  { pit_stop_key: pitStopKey(null), name: UNKNOWN, is_pit_stop: null },
  { pit_stop_key: pitStopKey(false), name: 'No stop', is_pit_stop: false },
  { pit_stop_key: pitStopKey(true), name: 'Pit stop', is_pit_stop: true },
];
