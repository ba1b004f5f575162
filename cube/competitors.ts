// Every driver and team with a result or a lap, and all that the star knows them by.
import { groupBy, isKnown, unique } from '../common/collections.ts';
import { compareText } from '../common/text.ts';
import { knownTeam } from '../racing/teams.ts';
import type { Row } from '../schema/table.ts';
import type { CubeReader } from './cube-reader.ts';

export interface Competitor {
  /** The member of `driver` or `team`. */
  member: string;
  name: string;
  /** A driver's family name, where that is known. */
  last_name: string | null;
  /** Codes, other spellings and the sources' ids, which often spell another form of the name. */
  other_names: string[];
  nationality: string | null;
  /** Those with a result or a lap, in order. */
  seasons: number[];
  /** The Grands Prix with a result. */
  races: number;
}

export interface Competitors {
  drivers: Competitor[];
  teams: Competitor[];
}

type Kind = 'driver' | 'team';

const NAMES_SQL: Record<Kind, string> = {
  driver:
    'SELECT label AS called, full_name, last_name, nationality, code, ergast_id, f1db_id FROM dim_driver',
  team: 'SELECT name AS called, nationality, ergast_id, f1db_id FROM dim_team ORDER BY team_key',
};

const textsOf = (rows: readonly Row[], ...columns: string[]): string[] =>
  unique(rows.flatMap((row) => columns.map((column) => row[column])).filter(isKnown)).map(String);

async function readAll(reader: CubeReader, kind: Kind): Promise<Competitor[]> {
  const by = [kind, 'season'];
  const entries = [
    ...(await reader.data('results', { by, measures: ['races'] })),
    ...(await reader.data('qualifying', { by })),
    ...(await reader.data('drives', { by })),
  ];
  // Unrelated teams of one name are one member, with a row each.
  const named = groupBy(await reader.snapshot.db.query(NAMES_SQL[kind]), ({ called }) => called);
  return [...groupBy(entries, (row) => String(row[kind]))]
    .filter(([member]) => member !== 'Unknown')
    .map(([member, own]): Competitor => {
      const rows = named.get(member) ?? [];
      const known = kind === 'team' ? knownTeam(member) : undefined;
      const spellings = known
        ? [known.name, ...known.otherNames].filter((name) => name !== member)
        : [];
      return {
        member,
        name: textsOf(rows, 'full_name')[0] ?? member,
        last_name: textsOf(rows, 'last_name')[0] ?? null,
        other_names: [...textsOf(rows, 'code', 'ergast_id', 'f1db_id'), ...spellings],
        nationality: textsOf(rows, 'nationality').join(' and ') || null,
        seasons: unique(own.map(({ season }) => Number(season))).sort(),
        races: own.reduce((total, { races }) => total + Number(races ?? 0), 0),
      };
    })
    .sort((a, b) => b.races - a.races || compareText(a.member, b.member));
}

/** Those with the most races come first. */
export async function readCompetitors(reader: CubeReader): Promise<Competitors> {
  return { drivers: await readAll(reader, 'driver'), teams: await readAll(reader, 'team') };
}
