import {
  UNCLASSIFIED_MARKS,
  type Outcome,
  type UnclassifiedMark,
} from '../../../../schema/tables/history-facts.ts';

/** The first pattern that matches a status gives the outcome. Any other status is mechanical. */
const CAUSES: [RegExp, Outcome][] = [
  [/^(Finished|Lapped|Not classified|\+\d+ Laps?)$/i, 'finished'],
  [/^(Disqualified|Excluded|Underweight)$/i, 'disqualified'],
  [/accident|collision|spun off|^spin$|^(car )?damaged?$|debris/i, 'accident'],
  [
    /withdrew|injur|illness|unwell|unfit|physical|^safety( concerns)?$|not restarted|puncture|out of fuel|refuelling|fuel rig|stalled|dispute|shortage|pit stop issue/i,
    'other_retirement',
  ],
  [/^Retire(d|ment)$/i, 'unknown_retirement'],
];

/** `positionText` is a number, or R retired, D disqualified, E excluded, W withdrawn, F failed to qualify, N not classified. */
export function outcomeOf(
  positionText: string | null,
  status: string | null,
  laps: number | null,
): Outcome {
  const hasNoLap = !laps;
  if (
    positionText === 'F' ||
    (hasNoLap &&
      (positionText === 'W' || positionText === 'E' || /^(Did not|Withdrew)/i.test(status ?? '')))
  )
    return 'did_not_start';
  if (positionText === 'D' || positionText === 'E') return 'disqualified';
  const cause =
    status === null
      ? undefined
      : (CAUSES.find(([pattern]) => pattern.test(status))?.[1] ?? 'mechanical');
  if (positionText === 'R')
    return cause === undefined || cause === 'finished' ? 'unknown_retirement' : cause;
  return cause ?? 'finished';
}

export function isRetirement(outcome: Outcome): boolean {
  return outcome === 'mechanical' || outcome === 'accident' || outcome.endsWith('_retirement');
}

export function classifiedPosition(positionText: string | null): number | null {
  return /^[1-9]\d{0,2}(\.0)?$/.test(positionText ?? '') ? Number(positionText) : null;
}

/** F1DB's position text is the mark itself. */
export function markIn(positionText: string | null): UnclassifiedMark | null {
  return UNCLASSIFIED_MARKS.find((mark) => mark === positionText) ?? null;
}

/** What the list prints in place of a position, from either F1DB's position text or Ergast's. */
export function unclassifiedAs(
  positionText: string | null,
  status: string | null,
  outcome: Outcome,
): UnclassifiedMark | null {
  if (positionText === null || classifiedPosition(positionText) !== null) return null;
  if (markIn(positionText)) return markIn(positionText);
  if (positionText === 'E') return 'EX';
  if (outcome === 'disqualified') return 'DSQ';
  if (outcome !== 'did_not_start')
    return positionText === 'N' || outcome === 'finished' ? 'NC' : 'DNF';
  if (/prequalify/i.test(status ?? '')) return 'DNPQ';
  return positionText === 'F' || /qualify/i.test(status ?? '') ? 'DNQ' : 'DNS';
}

/**
 * Ergast's grid 0 is the pit lane for a car that started. It is also given to some that were
 * disqualified without having raced.
 */
export function isPitLaneStart(
  grid: number | null,
  outcome: Outcome,
  laps: number | null,
): boolean | null {
  if (grid || outcome === 'did_not_start') return false;
  return grid === null || (outcome === 'disqualified' && !laps) ? null : true;
}
