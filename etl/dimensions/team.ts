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

/** Most of Ergast's ids are F1DB's, spelled its way. */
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
    // Only ids can tell that two teams of one name are not the same.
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

/** Timing data names a team before F1DB does, and F1DB before Ergast. */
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
  /** Unknown unless F1DB has the name in a chain. */
  lineage: string | undefined;
  /** Whether the name also stands for a team outside that chain. */
  hasNamesake: boolean;
}

export interface Sighting {
  /** Without one, the latest team of the name is meant. */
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
    // Ours are chosen to differ from each other, on light and on dark.
    colour: known?.colour ?? details.colour,
    has_timing: hasTiming,
    f1db_id: record?.f1dbId ?? null,
  };
  const hasNamesake = record?.hasNamesake || namesakeOf(id) !== undefined;
  return teams.resolve(
    wanted,
    (rows) =>
      findTeam(hasNamesake ? rows.filter((row) => row.lineage === wanted.lineage) : rows, wanted),
    // An id of F1DB's is only a stand-in for the lineage that Ergast's has given.
    (stored) =>
      merge(
        stored,
        record && !record.lineage
          ? { ...wanted, lineage: stored.lineage ?? wanted.lineage }
          : wanted,
      ),
  );
}
