import type { RowOf } from '../../schema/table.ts';
import type { factStanding } from '../../schema/tables/history-facts.ts';
import type { RecordOf } from '../read/layout.ts';
import type { ergastConstructorStandings, ergastDriverStandings } from '../layouts/ergast.ts';
import { classifiedPosition } from './outcome.ts';

export type ErgastStanding =
  | RecordOf<typeof ergastDriverStandings.fields>
  | RecordOf<typeof ergastConstructorStandings.fields>;

export type StandingValues = Pick<
  RowOf<typeof factStanding>,
  | 'championship'
  | 'position'
  | 'points_to_date'
  | 'points_added'
  | 'wins_to_date'
  | 'is_latest'
  | 'is_champion'
>;

/** The values of each row of one season's tables, which come in the order of its races, run or not. */
export function seasonStandings(
  tables: readonly (readonly ErgastStanding[])[],
): Map<ErgastStanding, StandingValues> {
  const values = new Map<ErgastStanding, StandingValues>();
  const pointsBefore = new Map<string, number>();
  const latest = tables.findLastIndex((table) => table.length > 0);
  tables.forEach((table, index) => {
    for (const standing of table) {
      const competitor =
        'driverId' in standing
          ? `driver ${standing.driverId}`
          : `constructor ${standing.constructorId}`;
      const { points, wins } = standing;
      const position = classifiedPosition(standing.positionText);
      values.set(standing, {
        championship: 'driverId' in standing ? 'drivers' : 'constructors',
        position,
        points_to_date: points,
        // A fastest lap was once shared seven ways, in hundredths of a point.
        points_added:
          points === null
            ? null
            : Math.round((points - (pointsBefore.get(competitor) ?? 0)) * 1000) / 1000,
        wins_to_date: wins,
        is_latest: index === latest,
        // The leader of a season that is still running has won nothing.
        is_champion: position === 1 && index === tables.length - 1,
      });
      if (points !== null) pointsBefore.set(competitor, points);
    }
  });
  return values;
}
