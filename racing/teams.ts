import { fold } from '../common/text.ts';

/** A team of the timing era. Names are matched exactly: "RB" is not Red Bull. */
export interface KnownTeam {
  name: string;
  otherNames: string[];
  ergastId: string;
  colour: string;
  /** Shared by the names that one factory has raced under. */
  lineage: string;
  /** The seasons of a name that Ergast files under an older one. */
  rebrandSeasons?: [first: number, last: number];
}

function team(
  name: string,
  ergastId: string,
  colour: string,
  more: Partial<KnownTeam> = {},
): KnownTeam {
  return { name, ergastId, colour, otherNames: [], lineage: ergastId, ...more };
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
  team('Renault', 'renault', '#D9C400', { lineage: 'enstone' }),
  team('Alpine', 'alpine', '#F06EB0', { lineage: 'enstone', otherNames: ['Alpine F1 Team'] }),
  team('Force India', 'force_india', '#F596C8', { lineage: 'silverstone' }),
  team('Racing Point', 'racing_point', '#F596C8', { lineage: 'silverstone' }),
  team('Aston Martin', 'aston_martin', '#229971', { lineage: 'silverstone' }),
  team('Toro Rosso', 'toro_rosso', '#469BFF', { lineage: 'faenza' }),
  team('AlphaTauri', 'alphatauri', '#5E8FAA', { lineage: 'faenza', otherNames: ['Alpha Tauri'] }),
  team('RB', 'rb', '#6692FF', { lineage: 'faenza', otherNames: ['RB F1 Team'] }),
  team('Racing Bulls', 'rb', '#6692FF', { lineage: 'faenza', rebrandSeasons: [2025, Infinity] }),
  team('Sauber', 'sauber', '#9B0000', { lineage: 'hinwil' }),
  team('Alfa Romeo', 'alfa', '#A42134', { lineage: 'hinwil', otherNames: ['Alfa Romeo Racing'] }),
  team('Kick Sauber', 'sauber', '#3FC83F', { lineage: 'hinwil', rebrandSeasons: [2024, 2025] }),
  team('Audi', 'audi', '#C2410C', { lineage: 'hinwil' }),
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
export function teamId(name: string): string {
  return fold(knownTeam(name)?.name ?? name);
}
