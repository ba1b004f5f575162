// F1DB has none of Ergast's ids. The sessions that both sources list show which teams are the same,
// and which drivers and teams have no match.
import { groupBy, indexBy, minBy, unique } from '../../../../common/collections.ts';
import { compareText } from '../../../../common/text.ts';
import { namesakeOf } from '../../../../racing/lineages.ts';
import type { Row } from '../../../../schema/table.ts';
import type { Star } from '../../../dimensions/star.ts';
import { asErgastId } from '../../../dimensions/team.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { entryId } from './fill-in.ts';

/** The results of one session, in the two sources. */
export interface ResultsOfBoth {
  f1db: readonly Row[];
  ergast: readonly Row[];
}

function warnOf(log: IssueLog, names: readonly string[], saying: string): void {
  if (names.length > 0) log.warn(`${saying}: ${names.toSorted(compareText).join(', ')}.`);
}

/**
 * Gives each F1DB team the Ergast id that its entries most often have: F1DB's Lotus is Ergast's
 * Team Lotus, Lotus-Climax and five more. Returns the keys of the teams that were paired.
 */
function matchTeams(comparisons: readonly ResultsOfBoth[], { teams }: Star): Set<unknown> {
  const pairs = comparisons.flatMap(({ f1db, ergast }) => {
    const others = indexBy(ergast, entryId);
    return f1db.flatMap((row) => {
      const other = others.get(entryId(row));
      return other ? [[Number(row.team_key), Number(other.team_key)] as const] : [];
    });
  });
  for (const [key, own] of groupBy(pairs, ([one]) => one)) {
    const team = teams.byKey(key);
    const [usual = 0] =
      minBy(
        groupBy(own, ([, other]) => other),
        ([, { length }]) => -length,
      ) ?? [];
    const id = usual > 0 ? teams.byKey(usual).ergast_id : null;
    if (team.ergast_id !== null || id === null) continue;
    team.ergast_id = id;
    // A team that was never renamed takes Ergast's id as its lineage, as it would without F1DB,
    // unless that would join it to another team.
    const others = teams.rows.filter((row) => row !== team && row.f1db_id !== null);
    const isAlone = others.every(({ lineage }) => lineage !== id && lineage !== team.lineage);
    if (isAlone && !namesakeOf(id) && team.lineage === asErgastId(team.f1db_id ?? ''))
      team.lineage = id;
  }
  return new Set(pairs.flat());
}

export function matchSources(
  comparisons: readonly ResultsOfBoth[],
  star: Star,
  log: IssueLog,
): void {
  const paired = matchTeams(comparisons, star);
  const keysIn = (side: keyof ResultsOfBoth, column: string): number[] =>
    unique(comparisons.flatMap((one) => one[side].map((row) => Number(row[column])))).filter(
      (key) => key > 0,
    );
  for (const [side, lacking, saying] of [
    ['f1db', 'ergast_id', 'F1DB has entries that Ergast has no match for, and they are loaded'],
    [
      'ergast',
      'f1db_id',
      "Ergast has entries that F1DB has no match for, and F1DB's lists are kept",
    ],
  ] as const) {
    const drivers = keysIn(side, 'driver_key').map((key) => star.drivers.byKey(key));
    const teams = keysIn(side, 'team_key')
      .filter((key) => !paired.has(key))
      .map((key) => star.teams.byKey(key));
    warnOf(
      log,
      [
        ...drivers.filter((row) => row[lacking] === null).map((row) => row.full_name ?? row.label),
        ...teams
          .filter((row) => row[lacking] === null)
          .map(({ name }) => `the constructor ${name}`),
      ],
      saying,
    );
  }
}
