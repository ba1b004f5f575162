// The records are worked out across sessions, from the official lists as they are stored.
import type { Fact } from '../../schema/fact.ts';
import type { Row, RowOf } from '../../schema/table.ts';
import type { dimSession } from '../../schema/tables/shared-dimensions.ts';

/** One official list of one session. */
export interface OfficialList<Listed extends Row = Row> {
  table: Fact;
  session: RowOf<typeof dimSession>;
  rows: Listed[];
}

/** The lists of one table, in the order of the calendar. */
export function listsOf<Declared extends Fact>(
  table: Declared,
  lists: readonly OfficialList[],
): OfficialList<RowOf<Declared>>[] {
  const own = lists.filter((list) => list.table === table) as OfficialList<RowOf<Declared>>[];
  return own.sort(
    ({ session: a }, { session: b }) =>
      a.season - b.season || (a.round ?? NaN) - (b.round ?? NaN) || a.schedule_key - b.schedule_key,
  );
}
