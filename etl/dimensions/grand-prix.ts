import { fillUnknown, groupBy } from '../../common/collections.ts';
import { fold, sameText } from '../../common/text.ts';
import { grandPrixId } from '../../racing/grand-prix-names.ts';
import type { RowOf } from '../../schema/table.ts';
import type { dimGrandPrix, dimSession } from '../../schema/tables/shared-dimensions.ts';
import { betterSpelling, mergeDescriptions, type Members } from './members.ts';

export type GrandPrix = RowOf<typeof dimGrandPrix>;

/** What a file can say of a Grand Prix. */
export type GrandPrixDetails = Omit<GrandPrix, 'grand_prix_key' | 'has_timing'>;

const COUNTRY_NAMES = new Map([
  ['united states', 'USA'],
  ['united states of america', 'USA'],
  ['united kingdom', 'UK'],
  ['great britain', 'UK'],
  ['united arab emirates', 'UAE'],
]);

/** Whether the circuit came from F1DB, the only source of results without Ergast's circuit ids. */
function isF1dbs({ has_timing, circuit, circuit_ergast_id }: GrandPrix): boolean {
  return !has_timing && circuit !== null && circuit_ergast_id === null;
}

function isSameCircuit(a: GrandPrix, b: GrandPrix): boolean {
  if (a.circuit_ergast_id !== null && b.circuit_ergast_id !== null)
    return a.circuit_ergast_id === b.circuit_ergast_id;
  if (a.circuit === null && b.circuit === null)
    return a.location === null || b.location === null || sameText(a.location, b.location);
  if (sameText(a.circuit, b.circuit)) return true;
  // F1DB's circuit names are exact, so a shared town is no match: Madrid has had two circuits.
  if ([a, b].some(isF1dbs) && a.circuit !== null && b.circuit !== null) return false;
  // Two sources may name one circuit differently, or one may know only its town.
  const areDifferentSources =
    a.circuit === null || b.circuit === null || a.circuit_ergast_id !== b.circuit_ergast_id;
  return areDifferentSources && sameText(a.location, b.location);
}

/** A weekend's current Grand Prix row, and whether other seasons use that row too. */
export interface HeldGrandPrix {
  row: GrandPrix;
  isShared: boolean;
}

export function resolveGrandPrix(
  grandsPrix: Members<GrandPrix>,
  details: GrandPrixDetails,
  hasTiming: boolean,
  holding?: HeldGrandPrix,
): GrandPrix {
  const country = details.country && (COUNTRY_NAMES.get(fold(details.country)) ?? details.country);
  const wanted: GrandPrix = { ...details, country, grand_prix_key: 0, has_timing: hasTiming };
  const held = holding?.row;
  // Input that names no circuit leaves the known circuit alone.
  if (held && held.circuit !== null && wanted.circuit === null) return held;
  // A row without a circuit takes the new one and keeps its key, unless other seasons share it.
  const standIn = held?.circuit === null && !holding?.isShared ? held : undefined;
  return grandsPrix.resolve(
    wanted,
    (rows) => {
      const matches = rows.filter(
        (row) => grandPrixId(row.name) === grandPrixId(wanted.name) && isSameCircuit(row, wanted),
      );
      return (
        matches.find((row) => row === held) ??
        matches.find((row) => sameText(row.circuit, wanted.circuit)) ??
        matches[0] ??
        rows.find((row) => row === standIn)
      );
    },
    // The longer name is kept, so that "Monaco" does not replace "Monaco Grand Prix".
    (stored) => ({
      ...(isF1dbs(stored) ? fillUnknown(wanted, stored) : mergeDescriptions(stored, wanted)),
      ...(wanted.name.length < stored.name.length && { name: stored.name }),
    }),
  );
}

/** A Grand Prix whose timed sessions were on laps of several lengths has no one length. */
export function withoutMixedLengths(
  rows: readonly GrandPrix[],
  sessions: readonly RowOf<typeof dimSession>[],
): GrandPrix[] {
  const measured = sessions.filter((session) => session.has_timing && session.layout_length_m);
  const byGrandPrix = groupBy(measured, ({ grand_prix_key }) => grand_prix_key);
  return rows.map((row) => {
    const lengthsM = byGrandPrix.get(row.grand_prix_key)?.map((one) => one.layout_length_m);
    return new Set(lengthsM).size > 1 ? { ...row, lap_length_m: null } : row;
  });
}

/**
 * Gives all rows one spelling of names that differ only in accents, as Montréal and Montreal do.
 */
export function unifySpellings(rows: readonly GrandPrix[]): GrandPrix[] {
  const unified = rows.map((row) => ({ ...row }));
  // Timing data comes first, so that loading results never respells it.
  const ranked = rows.toSorted((a, b) => Number(b.has_timing) - Number(a.has_timing));
  for (const column of ['name', 'circuit', 'country', 'location'] as const) {
    const best = new Map<string, { spelling: string; hasTiming: boolean }>();
    for (const { [column]: spelling, has_timing: hasTiming } of ranked) {
      if (spelling === null) continue;
      const kept = best.get(fold(spelling)) ?? { spelling, hasTiming };
      if (kept.hasTiming === hasTiming)
        best.set(fold(spelling), { spelling: betterSpelling(kept.spelling, spelling), hasTiming });
    }
    for (const row of unified) {
      const spelling = row[column];
      if (spelling !== null) row[column] = best.get(fold(spelling))?.spelling ?? spelling;
    }
  }
  return unified;
}
