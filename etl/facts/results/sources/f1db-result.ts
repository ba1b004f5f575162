// One of F1DB's results, in the terms that the warehouse has from Ergast.
import { counted } from '../../../../common/text.ts';
import type { RecordOf } from '../../../read/layout.ts';
import type { f1dbResults } from '../layouts/f1db.ts';
import { outcomeOf } from '../rules/outcome.ts';
import type { ResultRow } from '../rules/rows.ts';

export type F1dbResult = RecordOf<typeof f1dbResults.fields>;

/** Ergast's mark for each of F1DB's, and the status where no reason is given. */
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
  // The mark alone says whether the car started, however few its laps.
  return { status, outcome: outcomeOf(mark, status, Infinity) };
}

/** Where F1DB marks nobody, nobody had the honour: there was no vote before 2016, and no lap at Spa in 2021. */
export function honoursOf(result: F1dbResult): Partial<ResultRow> {
  return {
    is_pole: result.isPole ?? false,
    fastest_laps: Number(result.isFastestLap ?? false),
    grand_slams: Number(result.isGrandSlam ?? false),
    driver_of_the_day: Number(result.isDriverOfTheDay ?? false),
  };
}
