import { groupBy, indexBy } from '../../common/collections.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { FIRST_SEASON_OF_VOTE } from '../../racing/sessions.ts';
import type { RowOf } from '../../schema/table.ts';
import { factQualifying, factResult, factStanding } from '../../schema/tables/history-facts.ts';
import type { dimDriver } from '../../schema/tables/shared-dimensions.ts';
import { analyseQualifying, analyseResults } from '../rows/official.ts';
import { writeChampionship } from './championship.ts';
import { listsOf, type OfficialList } from './official-list.ts';
import { writeAges, writeTeammates } from './people.ts';
import { writeStreaks } from './streaks.ts';
import { writeWeekend } from './weekend.ts';

export interface RecordsContext {
  drivers: readonly RowOf<typeof dimDriver>[];
  sessions: readonly OfficialList['session'][];
  /** Lists of earlier seasons are read, and not changed. */
  fromSeason: number;
}

/**
 * Fills in every derived column of the official lists, in place. The lists must be complete from
 * the season before `fromSeason` onwards.
 */
export function writeRecords(
  all: readonly OfficialList[],
  { drivers, sessions, fromSeason }: RecordsContext,
): void {
  const lists = all.filter(({ session }) => session.season >= fromSeason);
  const byKey = indexBy(drivers, (driver) => driver.driver_key);
  const driverOf = byKey.get.bind(byKey);
  for (const list of listsOf(factResult, lists)) {
    analyseResults(list.rows);
    if (list.session.season < FIRST_SEASON_OF_VOTE)
      for (const row of list.rows) row.driver_of_the_day = null;
    writeAges(list, driverOf);
    writeTeammates(
      list.rows.filter(({ is_start }) => is_start),
      driverOf,
    );
  }
  for (const { rows } of listsOf(factQualifying, lists)) {
    analyseQualifying(rows);
    writeTeammates(rows, driverOf);
  }
  for (const season of groupBy(lists, ({ session }) => session.season).values()) {
    writeChampionship(listsOf(factStanding, season));
    for (const weekend of groupBy(season, ({ session }) => session.grand_prix_key).values())
      writeWeekend(weekend);
  }
  writeStreaks(
    listsOf(factResult, all).filter(({ session }) => session.kind === 'race'),
    fromSeason,
    (season) =>
      Math.max(
        knownWeekends(season).length,
        ...sessions.filter((one) => one.season === season).map(({ round }) => round ?? 0),
      ),
  );
}
