import { fillUnknown } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { lineageOf, namesakeOf } from '../../racing/lineages.ts';
import { KNOWN_TEAMS, knownTeam, teamId } from '../../racing/teams.ts';
import type { RowOf } from '../../schema/table.ts';
import { UNKNOWN, UNKNOWN_KEY, type dimTeam } from '../../schema/tables/shared-dimensions.ts';
import { mergeDescriptions, type Members } from './members.ts';

export type Team = RowOf<typeof dimTeam>;

/** What a file can say of a team. */
export type TeamDetails = Pick<Team, 'name' | 'nationality' | 'ergast_id' | 'colour'>;

export const UNKNOWN_TEAM: Team = {
  team_key: UNKNOWN_KEY,
  name: UNKNOWN,
  nationality: null,
  ergast_id: null,
  lineage: null,
  colour: null,
  has_timing: false,
  f1db_id: null,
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

/** Most of Ergast's ids are F1DB's with underscores for hyphens. */
export const asErgastId = (f1dbId: string): string => f1dbId.replaceAll('-', '_');

function findTeam(all: readonly Team[], wanted: Team): Team | undefined {
  const isRebrand = ({ name }: Team): boolean => knownTeam(name)?.rebrandSeasons !== undefined;
  const isSpelledAs = ({ f1db_id }: Team, { ergast_id }: Team): boolean =>
    f1db_id !== null && asErgastId(f1db_id) === ergast_id;
  const hasSameId = (row: Team): boolean =>
    (row.ergast_id !== null && row.ergast_id === wanted.ergast_id) ||
    isSpelledAs(row, wanted) ||
    isSpelledAs(wanted, row);
  const rows = wanted.f1db_id === null ? all : all.filter(({ f1db_id }) => f1db_id === null);
  return (
    all.find(({ f1db_id }) => f1db_id !== null && f1db_id === wanted.f1db_id) ??
    // Two teams can share a name, so between sources of results the ids must match too.
    rows.find(
      (row) =>
        teamId(row.name) === teamId(wanted.name) &&
        (row.has_timing || wanted.has_timing || hasSameId(row)),
    ) ??
    // One id under two names is one team, as results vary in spelling. But a rebrand, or a second
    // name in timing data, gets its own row in the same lineage.
    rows.find(
      (row) =>
        hasSameId(row) &&
        !(row.has_timing && wanted.has_timing) &&
        !isRebrand(row) &&
        !isRebrand(wanted),
    )
  );
}

/** For a team's name, timing data outranks F1DB, and F1DB outranks Ergast. */
function merge(stored: Team, wanted: Team): Team {
  const isOutranked = stored.f1db_id !== null && wanted.f1db_id === null;
  const merged =
    isOutranked && !wanted.has_timing
      ? fillUnknown(stored, wanted)
      : mergeDescriptions(stored, wanted);
  const isSpelledTwice =
    stored.has_timing && wanted.has_timing && fold(stored.name) !== fold(wanted.name);
  return {
    ...merged,
    name: (isSpelledTwice && knownTeam(wanted.name)?.name) || merged.name,
    lineage: isOutranked ? stored.lineage : (wanted.lineage ?? stored.lineage),
  };
}

/** What F1DB says of a team in one season. */
export interface TeamRecord {
  f1dbId: string;
  /** Undefined unless F1DB lists the team in a chain of renamed teams. */
  lineage: string | undefined;
  /** Whether an unrelated team has raced under the same name. */
  hasNamesake: boolean;
}

export interface Sighting {
  /** Without a season, the name means the latest team to have used it. */
  season?: number;
  hasTiming: boolean;
  record?: TeamRecord;
}

export function resolveTeam(
  teams: Members<Team>,
  details: TeamDetails,
  { season, hasTiming, record }: Sighting,
): Team {
  const known = knownTeam(details.name);
  const ergastId = details.ergast_id ?? known?.ergastId ?? null;
  const id = ergastId ?? (record ? asErgastId(record.f1dbId) : null);
  const wanted: Team = {
    ...details,
    team_key: 0,
    ergast_id: ergastId,
    lineage: record?.lineage ?? (id && lineageOf(known?.ergastId ?? id, season)),
    // The built-in colours win, as they are chosen to be distinct on light and dark backgrounds.
    colour: known?.colour ?? details.colour,
    has_timing: hasTiming,
    f1db_id: record?.f1dbId ?? null,
  };
  const hasNamesake = record?.hasNamesake || namesakeOf(id) !== undefined;
  return teams.resolve(
    wanted,
    (rows) =>
      findTeam(hasNamesake ? rows.filter((row) => row.lineage === wanted.lineage) : rows, wanted),
    // If F1DB has no chain for the team, its lineage is only a guess from the id, so a stored
    // lineage wins.
    (stored) =>
      merge(
        stored,
        record && !record.lineage
          ? { ...wanted, lineage: stored.lineage ?? wanted.lineage }
          : wanted,
      ),
  );
}
