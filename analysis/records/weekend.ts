// Columns that one of a weekend's lists takes from the others: pole, qualifying place and stops.
import { groupBy, indexBy } from '../../common/collections.ts';
import { LONGEST_PIT_STOP_MS } from '../../schema/tables/fact-lap.ts';
import { factPitStop, factQualifying, factResult } from '../../schema/tables/history-facts.ts';
import { listsOf, type OfficialList } from './official-list.ts';

/**
 * In that season alone, the sprint set the grid but the fastest qualifier was credited with pole.
 */
const SEASON_OF_QUALIFIERS_POLES = 2022;

export function writeWeekend(lists: readonly OfficialList[]): void {
  const results = listsOf(factResult, lists);
  const [race, sprint] = ['race', 'sprint'].map((kind) =>
    results.find(({ session }) => session.kind === kind),
  );
  if (!race) return;
  const [qualifying] = listsOf(factQualifying, lists);
  const [stops] = listsOf(factPitStop, lists);
  const qualified = indexBy(qualifying?.rows ?? [], (row) => row.driver_key);
  const stopsOf = groupBy(stops?.rows ?? [], (row) => row.driver_key);
  const poleSitter =
    sprint && race.session.season === SEASON_OF_QUALIFIERS_POLES
      ? (qualifying?.rows.find(({ position }) => position === 1) ??
        sprint.rows.find(({ grid }) => grid === 1))
      : undefined;

  for (const row of race.rows) {
    if (row.source !== 'f1db')
      row.is_pole = poleSitter ? row.driver_key === poleSitter.driver_key : row.grid === 1;
    row.has_qualifying = qualifying !== undefined;
    row.qualifying_position = qualified.get(row.driver_key)?.position ?? null;
    const own = (row.entry_number === 1 && stopsOf.get(row.driver_key)) || [];
    for (const stop of own) stop.team_key = row.team_key;
    row.pit_stops = stops
      ? own.filter(({ pit_time_ms }) => (pit_time_ms ?? 0) <= LONGEST_PIT_STOP_MS).length
      : null;
  }
}
