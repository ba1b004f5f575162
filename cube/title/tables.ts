// A championship's table after each race: the official one, or else the one before plus the results.
import { lead, type Standing } from '../../analysis/title/contest.ts';
import { groupBy, indexBy, isKnown } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { compareText } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import { numberIn } from '../query/rows.ts';
import type { Competitor, Race } from './season.ts';

export interface Entrant extends Standing {
  /** The latest row that names it. */
  row: Row;
}

/** `run` ends with the race in question. Null if its points cannot be known. */
export function tableAfter(run: readonly Race[], of: Competitor): Entrant[] | null {
  const tabledAt = run.findLastIndex(({ table }) => table.length > 0);
  const since = run.slice(tabledAt + 1);
  if (since.some(({ results }) => results.length === 0)) return null;

  const byName = (rows: readonly Row[]): Map<string, Row[]> =>
    groupBy(rows, (row) => String(row[of]));
  const pointsIn = (rows: readonly Row[] = []): number =>
    sum(rows.map((row) => numberIn(row, 'points') ?? 0));
  const table = run[tabledAt]?.table ?? [];
  const official = indexBy(table, (row) => String(row[of]));
  const before = byName(run.slice(0, tabledAt + 1).flatMap(({ results }) => results));
  const added = byName(since.flatMap(({ results }) => results));
  const all = run.flatMap(({ results }) => results);
  const inGrandsPrix = byName(all.filter(({ session }) => session === 'race'));
  const hasAllPlaces = run.every(({ kind, results }) => kind === 'sprint' || results.length > 0);

  const entrants = [...byName([...table, ...all])].map(([name, rows]): Entrant => {
    const listed = official.get(name);
    const points = numberIn(listed, 'points_to_date_max') ?? 0;
    // Whoever scored has a position, unless the stewards took it away.
    const isExcluded = listed?.position === null && points + pointsIn(before.get(name)) > 0;
    const places = (inGrandsPrix.get(name) ?? []).map((row) => numberIn(row, 'position'));
    return {
      name,
      row: rows.at(-1)!,
      points: points + (isExcluded ? 0 : pointsIn(added.get(name))),
      places: hasAllPlaces ? places.filter(isKnown) : null,
      isExcluded,
    };
  });
  return entrants.sort(
    (a, b) =>
      Number(a.isExcluded) - Number(b.isExcluded) || lead(b, a) || compareText(a.name, b.name),
  );
}
