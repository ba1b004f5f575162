// Sorts the rows of one file into groups that say the same about their session.
import { groupBy } from '../../../../common/collections.ts';
import { HOUR_MS } from '../../../../common/time.ts';
import type { Clues } from '../../../identify/evidence.ts';
import { settledMs } from '../../../read/dates.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { LapTable, SourceLap } from '../layouts/laps.ts';

const CLUES = ['season', 'round', 'grandPrix', 'place', 'session', 'sessionKey'] as const;

/** A longer gap between laps begins a new session: no red flag has lasted this long, and no night is shorter. */
const NIGHT_MS = 10 * HOUR_MS;

/** No two sessions of one day lie closer. A red flag can last longer, but the lap numbers then go on. */
const BREAK_MS = HOUR_MS / 2;

export interface LapGroup extends Clues {
  table: LapTable;
  laps: [SourceLap, ...SourceLap[]];
  /** OpenF1's number for the session. */
  sessionKey: number | null;
}

type Laps = LapGroup['laps'];

/** The first moment of the run of laps that each moment belongs to. `moments` are in order. */
function runStarts(moments: readonly [number, Laps][]): Map<number, number> {
  const starts = new Map<number, number>();
  const highestLaps = new Map<string, number>();
  let startMs = 0;
  let previousMs = -Infinity;
  for (const [ms, begun] of moments) {
    const countsAnew =
      ms - previousMs > BREAK_MS &&
      begun.some((lap) => lap.lapNumber <= 2 && lap.lapNumber < (highestLaps.get(lap.driver) ?? 0));
    if (ms - previousMs > NIGHT_MS || countsAnew) {
      startMs = ms;
      highestLaps.clear();
    }
    for (const { driver, lapNumber } of begun) highestLaps.set(driver, lapNumber);
    starts.set((previousMs = ms), startMs);
  }
  return starts;
}

/** The runs of laps, as their dates tell. Laps without a date are a run of their own. */
function runsOf(rows: readonly SourceLap[]): Pick<LapGroup, 'laps' | 'startMs' | 'hasLapDates'>[] {
  const byMoment = [...groupBy(rows, ({ date }) => date && settledMs(date))];
  const moments = byMoment
    .filter((moment): moment is [number, Laps] => moment[0] !== null)
    .sort(([a], [b]) => a - b);
  // Where a date is that of a whole session, no lap need be looked at.
  if (moments.every(([ms], at) => ms - (moments[at - 1]?.[0] ?? -Infinity) > NIGHT_MS))
    return byMoment.map(([startMs, laps]) => ({ laps, startMs, hasLapDates: false }));
  const starts = runStarts(moments);
  return [...groupBy(rows, ({ date }) => (date && starts.get(settledMs(date))) ?? null)].map(
    ([startMs, laps]) => ({
      laps,
      startMs,
      hasLapDates: laps.some(({ date }) => date && settledMs(date) !== startMs),
    }),
  );
}

function groupByClues(table: LapTable): LapGroup[] {
  const stated = CLUES.filter((clue) => table.columns.has(clue));
  const alike = stated.reduce<SourceLap[][]>(
    (groups, clue) => groups.flatMap((laps) => [...groupBy(laps, (lap) => lap[clue]).values()]),
    [table.rows],
  );
  return alike.flatMap(runsOf).map((run) => {
    const { season, round, grandPrix, place, session, sessionKey } = run.laps[0];
    const isWholeFile = run.laps.length > table.rows.length * 0.9;
    return { ...run, table, isWholeFile, season, round, grandPrix, place, session, sessionKey };
  });
}

function blanksOf(group: LapGroup): number {
  return [...CLUES, 'startMs' as const].filter((clue) => group[clue] === null).length;
}

/** Whether `fuller` says all that `group` says, and more. */
function completes(fuller: LapGroup, group: LapGroup): boolean {
  return (
    CLUES.every((clue) => group[clue] === null || group[clue] === fuller[clue]) &&
    (group.startMs === null || Math.abs(group.startMs - (fuller.startMs ?? Infinity)) < NIGHT_MS) &&
    blanksOf(fuller) < blanksOf(group)
  );
}

/** Moves the laps of `strays` to the groups in which they fill a gap. False if they look like a session of their own. */
function adopt(strays: LapGroup, homes: readonly LapGroup[], log: IssueLog): boolean {
  const held = new Map(
    homes.map((home) => [home, new Set(home.laps.map((lap) => `${lap.driver} ${lap.lapNumber}`))]),
  );
  const has = (home: LapGroup, lap: SourceLap, offset = 0): boolean =>
    held.get(home)?.has(`${lap.driver} ${lap.lapNumber + offset}`) ?? false;
  // Laps that the other groups have already are another session, not gaps in theirs.
  const clashes = strays.laps.filter((lap) => homes.every((home) => has(home, lap)));
  const isFew = homes.some(({ laps }) => laps.length >= strays.laps.length);
  if (!isFew || clashes.length > strays.laps.length / 10) return false;

  for (const lap of strays.laps.toSorted((a, b) => a.lapNumber - b.lapNumber)) {
    const [home, another] =
      homes.length === 1
        ? homes
        : homes.filter((home) => !has(home, lap) && (has(home, lap, -1) || has(home, lap, 1)));
    if (home && !another) {
      home.laps.push(lap);
      held.get(home)?.add(`${lap.driver} ${lap.lapNumber}`);
    } else {
      log.record(
        'set_aside',
        lap,
        'the row could belong to more than one session of the file. Fill in its date and event.',
      );
    }
  }
  return true;
}

/** A row with a blank date or event, such as a lap that ended in a crash, joins its fellows. */
export function lapGroups(table: LapTable, log: IssueLog): LapGroup[] {
  const kept: LapGroup[] = [];
  const groups = groupByClues(table).sort((a, b) => blanksOf(a) - blanksOf(b));
  const fewestBlanks = groups[0] ? blanksOf(groups[0]) : 0;
  for (const group of groups) {
    const homes =
      blanksOf(group) === fewestBlanks ? [] : kept.filter((other) => completes(other, group));
    if (homes.length === 0 || !adopt(group, homes, log)) kept.push(group);
  }
  return kept;
}
