import type { RowOf } from '../../schema/table.ts';
import type { factStanding } from '../../schema/tables/history-facts.ts';
import type { OfficialList } from './official-list.ts';

/**
 * Fills in the points that each round added, and marks the latest standings. `tables` are one
 * season's standings in order, from whatever sources.
 */
export function writeChampionship(
  tables: readonly OfficialList<RowOf<typeof factStanding>>[],
): void {
  const pointsBefore = new Map<string, number>();
  for (const table of tables) {
    for (const row of table.rows) {
      const competitor = `${row.championship} ${row.championship === 'drivers' ? row.driver_key : row.team_key}`;
      const points = row.points_to_date;
      // Rounding keeps hundredths, as a fastest lap's point was once shared seven ways.
      row.points_added =
        points === null
          ? null
          : Math.round((points - (pointsBefore.get(competitor) ?? 0)) * 1000) / 1000;
      if (points !== null) pointsBefore.set(competitor, points);
      row.is_latest = table === tables.at(-1);
      // A source that stops in mid-season may have named the leader of its last table champion.
      row.is_champion &&= row.is_latest;
    }
  }
}
