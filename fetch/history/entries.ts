// Jolpica's dump is finely normalised: a result reaches its driver through three tables.
import { groupBy, indexBy } from '../../common/collections.ts';
import type { DumpRow, DumpTables } from './jolpica-dump.ts';

const ENTRY_COLUMNS = [
  'session_id',
  'round_entry_id',
  'position',
  'grid',
  'points',
  'laps_completed',
  'time',
  'status',
  'detail',
  'is_classified',
  'fastest_lap_rank',
] as const;
const LAP_COLUMNS = [
  'session_entry_id',
  'number',
  'position',
  'time',
  'average_speed',
  'is_entry_fastest_lap',
] as const;

export type DumpLap = DumpRow<(typeof LAP_COLUMNS)[number]>;

/** One car in one session. */
export interface DumpEntry {
  /** R, SR, Q1 and so on. */
  type: string;
  ids: { raceId: string; driverId: string; constructorId: string; number: string };
  own: DumpRow<(typeof ENTRY_COLUMNS)[number]>;
  laps: DumpLap[];
}

/** The entries of the rounds in `raceIds`, by race and then by position. */
export function readEntries(
  tables: DumpTables,
  sessions: readonly DumpRow<'type' | 'round_id'>[],
  raceIds: ReadonlySet<string>,
): DumpEntry[] {
  const byId = <Row extends { id: string }>(rows: readonly Row[]): Map<string, Row> =>
    indexBy(rows, ({ id }) => id);
  const sessionOf = byId(sessions);
  const carOf = byId(tables('roundentry', 'car_number', 'team_driver_id'));
  const seatOf = byId(tables('teamdriver', 'driver_id', 'team_id'));
  const lapsOf = groupBy(tables('lap', ...LAP_COLUMNS), (lap) => lap.session_entry_id);
  const entries = tables('sessionentry', ...ENTRY_COLUMNS).flatMap((own): DumpEntry[] => {
    const session = sessionOf.get(own.session_id);
    const car = carOf.get(own.round_entry_id);
    const seat = seatOf.get(car?.team_driver_id ?? '');
    if (!session || !car || !seat || !raceIds.has(session.round_id)) return [];
    const ids = {
      raceId: session.round_id,
      driverId: seat.driver_id,
      constructorId: seat.team_id,
      number: car.car_number,
    };
    return [{ type: session.type, ids, own, laps: lapsOf.get(own.id) ?? [] }];
  });
  return entries.sort(
    (a, b) =>
      Number(a.ids.raceId) - Number(b.ids.raceId) ||
      Number(a.own.position || 999) - Number(b.own.position || 999),
  );
}
