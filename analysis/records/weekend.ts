// Columns that one of a weekend's lists takes from the others: pole, qualifying place and stops.
import { distinctKeys, groupBy, indexBy } from '../../common/collections.ts';
import type { RowOf } from '../../schema/table.ts';
import { LONGEST_PIT_STOP_MS } from '../../schema/tables/fact-lap.ts';
import { factPitStop, factQualifying, factResult } from '../../schema/tables/history-facts.ts';
import { stopKinds } from '../race/stop-kinds.ts';
import { listsOf, type OfficialList } from './official-list.ts';

/**
 * In that season alone, the sprint set the grid but the fastest qualifier was credited with pole.
 */
const SEASON_OF_QUALIFIERS_POLES = 2022;

type Stop = RowOf<typeof factPitStop>;

/** The official list has every trip through the pit lane, and only their times to tell them apart. */
function writeStopKinds(stops: readonly Stop[], results: readonly { laps: number | null }[]): void {
  const visits = stops.map(({ driver_key, lap_number, pit_time_ms }) => ({
    driverKey: driver_key,
    lapNumber: lap_number ?? NaN,
    pitTimeMs: pit_time_ms,
    isLongStay: (pit_time_ms ?? 0) > LONGEST_PIT_STOP_MS,
    hasChangedTyres: null,
    flag: null,
  }));
  const carsThatStopped = distinctKeys(stops, ({ driver_key }) => driver_key).length;
  const running = (lapNumber: number): number =>
    results.filter(({ laps }) => (laps ?? 0) >= lapNumber).length || carsThatStopped;
  stopKinds(visits, running).forEach((kind, at) => (stops[at]!.stop_kind = kind));
}

export function writeWeekend(lists: readonly OfficialList[]): void {
  const results = listsOf(factResult, lists);
  const [race, sprint] = ['race', 'sprint'].map((kind) =>
    results.find(({ session }) => session.kind === kind),
  );
  const [stops] = listsOf(factPitStop, lists);
  if (stops) writeStopKinds(stops.rows, race?.rows ?? []);
  if (!race) return;
  const [qualifying] = listsOf(factQualifying, lists);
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
    row.pit_stops = stops ? own.filter(({ stop_kind }) => stop_kind === 'stop').length : null;
  }
}
