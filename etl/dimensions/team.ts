import { KNOWN_TEAMS, knownTeam, teamId } from '../../racing/teams.ts';
import { fold } from '../../common/text.ts';
import type { RowOf } from '../../schema/table.ts';
import { UNKNOWN, UNKNOWN_KEY, type dimTeam } from '../../schema/tables/shared-dimensions.ts';
import type { TeamDetails } from '../gather/details.ts';
import { mergeDescriptions, type Members } from './members.ts';

export type Team = RowOf<typeof dimTeam>;

export const UNKNOWN_TEAM: Team = {
  team_key: UNKNOWN_KEY,
  name: UNKNOWN,
  nationality: null,
  ergast_id: null,
  lineage: null,
  colour: null,
  has_timing: false,
};

/** The name that one of Ergast's constructors raced under in a season, where Ergast keeps an older one. */
export function rebrandedName(ergastId: string | null, season: number): string | undefined {
  return KNOWN_TEAMS.find(
    ({ rebrandSeasons, ergastId: id }) =>
      id === ergastId &&
      rebrandSeasons &&
      season >= rebrandSeasons[0] &&
      season <= rebrandSeasons[1],
  )?.name;
}

function findTeam(rows: readonly Team[], wanted: Team): Team | undefined {
  const isRebrand = ({ name }: Team): boolean => knownTeam(name)?.rebrandSeasons !== undefined;
  const hasSameId = (row: Team): boolean =>
    row.ergast_id !== null && row.ergast_id === wanted.ergast_id;
  return (
    // Only Ergast's own ids can tell that two teams of one name are not the same.
    rows.find(
      (row) =>
        teamId(row.name) === teamId(wanted.name) &&
        (row.has_timing || wanted.has_timing || hasSameId(row)),
    ) ??
    // Two names in timing data are two rows, joined by their lineage. Results just spell differently.
    rows.find(
      (row) =>
        hasSameId(row) &&
        !(row.has_timing && wanted.has_timing) &&
        !isRebrand(row) &&
        !isRebrand(wanted),
    )
  );
}

export function resolveTeam(teams: Members<Team>, details: TeamDetails, hasTiming: boolean): Team {
  const known = knownTeam(details.name);
  const ergastId = details.ergast_id ?? known?.ergastId ?? null;
  const wanted: Team = {
    ...details,
    team_key: 0,
    ergast_id: ergastId,
    lineage: (known ?? KNOWN_TEAMS.find((team) => team.ergastId === ergastId))?.lineage ?? ergastId,
    // Ours are chosen to differ from each other, on light and on dark.
    colour: known?.colour ?? details.colour,
    has_timing: hasTiming,
  };
  return teams.resolve(
    wanted,
    (rows) => findTeam(rows, wanted),
    (stored) => {
      const merged = mergeDescriptions(stored, wanted);
      const isSpelledTwice =
        stored.has_timing && hasTiming && fold(stored.name) !== fold(wanted.name);
      return isSpelledTwice && known ? { ...merged, name: known.name } : merged;
    },
  );
}
