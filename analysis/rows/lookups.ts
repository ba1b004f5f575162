import { indexBy, memoize } from '../../common/collections.ts';
import { isoDate } from '../../common/time.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { compoundOf } from '../../racing/compounds.ts';
import type { Row, RowOf, Table } from '../../schema/table.ts';
import { dimLapDeleted, dimPitStop, dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { dimDriver, dimSession } from '../../schema/tables/shared-dimensions.ts';
import type { Lookups } from './session.ts';

export const LOOKED_UP = [dimSession, dimDriver, dimTyre, dimLapDeleted, dimPitStop];

/** Indexes the dimensions' rows, and returns a function that gives any session's lookups. */
export function lookupsIn(
  dimensions: ReadonlyMap<Table, readonly Row[]>,
): (sessionKey: number) => Lookups {
  function byKey<Declared extends Table>(table: Declared): (key: number) => RowOf<Declared> {
    const rows = indexBy(dimensions.get(table) ?? [], (row) => row[table.key[0] ?? '']);
    return (key) => rows.get(key) as RowOf<Declared>;
  }
  const session = byKey(dimSession);
  const driver = byKey(dimDriver);
  const deletion = byKey(dimLapDeleted);
  const pitStop = byKey(dimPitStop);
  const tyreOf = byKey(dimTyre);
  const compoundsAt = memoize((sessionKey: number) => {
    const { season, race_date } = session(sessionKey);
    // The day and not the stored round, which a user's own championship has too.
    const real = knownWeekends(season).find(({ raceDayMs }) => isoDate(raceDayMs) === race_date);
    const weekend = { season, round: real?.round ?? null };
    return memoize((key: number) => compoundOf(tyreOf(key).compound, weekend));
  });
  return (sessionKey) => ({
    kind: session(sessionKey).kind,
    driverOf: (key) => driver(key).label,
    tyreOf,
    compoundOf: (key) => compoundsAt(sessionKey)(key),
    isDeleted: (lap) => deletion(lap.lap_deleted_key).is_deleted ?? false,
    isKept: (lap) => deletion(lap.lap_deleted_key).is_deleted === false,
    isPitIn: (lap) => pitStop(lap.pit_stop_key).is_pit_stop ?? false,
  });
}
