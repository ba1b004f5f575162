// Translates one of F1DB's results into Ergast's terms, which the warehouse uses.
import { counted } from '../../../../common/text.ts';
import type { UnclassifiedMark } from '../../../../schema/tables/history-facts.ts';
import type { RecordOf } from '../../../read/layout.ts';
import type { f1dbGrids, f1dbQualifying, f1dbResults } from '../layouts/f1db.ts';
import { markIn, outcomeOf } from '../rules/outcome.ts';
import type { ResultRow } from '../rules/rows.ts';

export type F1dbResult = RecordOf<typeof f1dbResults.fields>;

/** Maps F1DB's position text to Ergast's, and to the status to use if F1DB gives no reason. */
const UNCLASSIFIED = new Map<string | null, [mark: string, status: string]>([
  ['DNF', ['R', 'Retired']],
  ['NC', ['N', 'Not classified']],
  ['DSQ', ['D', 'Disqualified']],
  ['DNS', ['F', 'Did not start']],
  ['DNQ', ['F', 'Did not qualify']],
  ['DNPQ', ['F', 'Did not prequalify']],
  ['DNP', ['F', 'Did not practise']],
  ['EX', ['F', 'Excluded']],
]);

export function endingOf({
  positionText,
  reason,
  lapsBehind,
}: F1dbResult): Pick<ResultRow, 'status' | 'outcome'> {
  const [mark = positionText, unexplained] = UNCLASSIFIED.get(positionText) ?? [];
  const status =
    reason ?? unexplained ?? (lapsBehind ? `+${counted(lapsBehind, 'Lap')}` : 'Finished');
  // F1DB's position text already says whether the car started, so the lap count must not decide.
  return { status, outcome: outcomeOf(mark, status, Infinity) };
}

/** F1DB marks the pit lane as PL, where Ergast has grid 0. */
export function gridOf({ grid, gridText }: F1dbResult): number | null {
  return gridText === 'PL' ? 0 : grid;
}

/**
 * Why a driver has no position, from all the driver's `lines` of a qualifying. A disqualification
 * can be on a second line. A car that is not classified in spite of a time was outside 107%.
 */
export function qualifyingMarkOf(
  lines: readonly RecordOf<typeof f1dbQualifying.fields>[],
): UnclassifiedMark | null {
  const mark = markIn(lines.at(-1)?.positionText ?? null);
  const hasTime = lines.some(({ timeMs, q1Ms }) => (q1Ms ?? timeMs) !== null);
  return mark === 'NC' && hasTime ? 'DNQ' : mark;
}

/** `grid` is that of the result's race, and is empty if it is not loaded. */
export function penaltiesOf(
  { driverId, penaltyMs }: F1dbResult,
  grid: readonly RecordOf<typeof f1dbGrids.fields>[],
): Partial<ResultRow> {
  const slot = grid.find((one) => one.driverId === driverId);
  return {
    time_penalty_ms: penaltyMs ?? 0,
    has_grid_penalty: grid.length > 0 ? Boolean(slot?.penalty) : null,
    grid_penalty_places: slot?.penaltyPlaces ?? null,
  };
}

/**
 * A blank means no, not unknown: there was no Driver of the Day before 2016, and no fastest lap at
 * Spa in 2021.
 */
export function honoursOf(result: F1dbResult): Partial<ResultRow> {
  return {
    is_pole: result.isPole ?? false,
    fastest_laps: Number(result.isFastestLap ?? false),
    grand_slams: Number(result.isGrandSlam ?? false),
    driver_of_the_day: Number(result.isDriverOfTheDay ?? false),
  };
}
