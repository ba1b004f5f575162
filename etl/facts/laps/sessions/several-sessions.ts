// A table can hold several sessions with nothing that f1dw reads to tell them apart.
import { groupBy, isKnown, unique } from '../../../../common/collections.ts';
import type { LapTable, SourceLap } from '../layouts/laps.ts';

/** One or two laps that stand twice may be slips. */
const TELLING_LAPS = 3;

/** Whether some driver began twice: each of the first laps stands more than once, with different times. */
export function holdsSeveralSessions(laps: readonly SourceLap[]): boolean {
  return [...groupBy(laps, ({ driver }) => driver).values()].some((own) => {
    const timed = groupBy(
      own.filter(({ lapTimeMs }) => isKnown(lapTimeMs)),
      ({ lapNumber }) => lapNumber,
    );
    const first = [...timed].sort(([a], [b]) => a - b).slice(0, TELLING_LAPS);
    const isDoubled = (versions: SourceLap[]): boolean =>
      versions.some(
        ({ lapTimeMs }) => Math.abs(Number(lapTimeMs) - Number(versions[0]?.lapTimeMs)) > 1,
      );
    return first.length === TELLING_LAPS && first.every(([, versions]) => isDoubled(versions));
  });
}

export function severalSessionsText(tables: readonly LapTable[]): string {
  const unread = unique(tables.flatMap((table) => table.unread));
  const hint =
    unread.length > 0 ? ` These columns were not read: ${unread.slice(0, 12).join(', ')}.` : '';
  return `its first laps stand twice with different values, so these are different sessions, and nothing tells them apart. Give it Year, EventName and Session columns, or split it.${hint}`;
}
