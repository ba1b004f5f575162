import { memoize } from '../common/collections.ts';
import { fold } from '../common/text.ts';

/** A team of the timing era. Names are matched exactly: "RB" is not Red Bull. */
export interface KnownTeam {
  name: string;
  otherNames: string[];
  ergastId: string;
  colour: string;
  /** The seasons in which the team had this name, while Ergast kept the id of its older name. */
  rebrandSeasons?: [first: number, last: number];
}

function team(
  name: string,
  ergastId: string,
  colour: string,
  more: Partial<KnownTeam> = {},
): KnownTeam {
  return { name, ergastId, colour, otherNames: [], ...more };
}

// prettier-ignore
export const KNOWN_TEAMS: KnownTeam[] = [
  team('Ferrari', 'ferrari', '#E8002D', { otherNames: ['Scuderia Ferrari'] }),
  team('McLaren', 'mclaren', '#FF8000'),
  team('Mercedes', 'mercedes', '#00C9B1'),
  team('Williams', 'williams', '#1F8FE8', { otherNames: ['Williams Racing'] }),
  team('Red Bull Racing', 'red_bull', '#3658C6', { otherNames: ['Red Bull'] }),
  team('Haas F1 Team', 'haas', '#8F9498', { otherNames: ['Haas'] }),
  team('Cadillac', 'cadillac', '#B8A05A', { otherNames: ['Cadillac F1 Team'] }),
  team('Renault', 'renault', '#D9C400'),
  team('Alpine', 'alpine', '#F06EB0', { otherNames: ['Alpine F1 Team', 'Gucci Racing Alpine'] }),
  team('Force India', 'force_india', '#F596C8'),
  team('Racing Point', 'racing_point', '#F596C8'),
  team('Aston Martin', 'aston_martin', '#229971'),
  team('Toro Rosso', 'toro_rosso', '#469BFF'),
  team('AlphaTauri', 'alphatauri', '#5E8FAA', { otherNames: ['Alpha Tauri'] }),
  team('RB', 'rb', '#6692FF', { otherNames: ['RB F1 Team'] }),
  team('Racing Bulls', 'rb', '#6692FF', { rebrandSeasons: [2025, Infinity] }),
  team('Sauber', 'sauber', '#9B0000'),
  team('Alfa Romeo', 'alfa', '#A42134', { otherNames: ['Alfa Romeo Racing'] }),
  team('Kick Sauber', 'sauber', '#3FC83F', { rebrandSeasons: [2024, 2025] }),
  team('Audi', 'audi', '#C2410C'),
];

const BY_NAME = new Map(
  KNOWN_TEAMS.flatMap((team) =>
    [team.name, ...team.otherNames].map((name) => [fold(name), team] as const),
  ),
);

export function knownTeam(name: string): KnownTeam | undefined {
  return BY_NAME.get(fold(name));
}

/** Equal for every spelling of one name: "Red Bull" and "Red Bull Racing". */
export const teamId = memoize((name: string): string => fold(knownTeam(name)?.name ?? name));
