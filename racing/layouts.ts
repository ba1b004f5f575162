// The layouts that have been raced on since timing data began. Ids and figures are F1DB's (CC BY 4.0).
import { knownWeekends } from './calendar.ts';
import { grandPrixLineage } from './grand-prix-names.ts';
import { mentionsCircuit } from './mentions.ts';

export interface CircuitLayout {
  id: string;
  lengthM: number | null;
  turns: number | null;
}

type Spell = [firstSeason: number, id: string, lengthM: number, turns: number];

/** Each circuit's layouts, oldest first, by Ergast's id of the circuit. */
// prettier-ignore
const SPELLS: Record<string, Spell[]> = {
  albert_park: [[2018, 'melbourne-1', 5303, 16], [2022, 'melbourne-2', 5278, 14]],
  americas: [[2018, 'austin-1', 5513, 20]],
  bahrain: [[2018, 'bahrain-1', 5412, 15]],
  baku: [[2018, 'baku-1', 6003, 20]],
  catalunya: [[2018, 'catalunya-4', 4655, 16], [2021, 'catalunya-5', 4675, 16], [2023, 'catalunya-6', 4657, 14]],
  hockenheimring: [[2018, 'hockenheimring-4', 4574, 17]],
  hungaroring: [[2018, 'hungaroring-3', 4381, 14]],
  imola: [[2020, 'imola-3', 4909, 19]],
  interlagos: [[2018, 'interlagos-2', 4309, 15]],
  istanbul: [[2020, 'istanbul-1', 5338, 14]],
  jeddah: [[2021, 'jeddah-1', 6174, 27]],
  losail: [[2021, 'lusail-1', 5380, 16], [2023, 'lusail-1', 5419, 16]],
  madring: [[2026, 'madring-1', 5416, 22]],
  marina_bay: [[2018, 'marina-bay-3', 5063, 23], [2023, 'marina-bay-4', 4940, 19], [2025, 'marina-bay-4', 4927, 19]],
  miami: [[2022, 'miami-1', 5412, 19]],
  monaco: [[2018, 'monaco-6', 3337, 19]],
  monza: [[2018, 'monza-7', 5793, 11]],
  mugello: [[2020, 'mugello-1', 5245, 15]],
  nurburgring: [[2020, 'nurburgring-4', 5148, 15]],
  portimao: [[2020, 'portimao-1', 4653, 15]],
  red_bull_ring: [[2018, 'spielberg-3', 4318, 10], [2025, 'spielberg-3', 4326, 10]],
  ricard: [[2018, 'paul-ricard-3', 5842, 15]],
  rodriguez: [[2018, 'mexico-city-3', 4304, 17]],
  sepang: [[2026, 'sepang-1', 5543, 15]],
  shanghai: [[2018, 'shanghai-1', 5451, 16]],
  silverstone: [[2018, 'silverstone-8', 5891, 18]],
  sochi: [[2018, 'sochi-1', 5848, 18]],
  spa: [[2018, 'spa-francorchamps-4', 7004, 19]],
  suzuka: [[2018, 'suzuka-2', 5807, 18]],
  vegas: [[2023, 'las-vegas-1', 6201, 17]],
  villeneuve: [[2018, 'montreal-6', 4361, 14]],
  yas_marina: [[2018, 'yas-marina-1', 5554, 21], [2021, 'yas-marina-2', 5281, 16]],
  zandvoort: [[2021, 'zandvoort-5', 4259, 14]],
};

/** The one Grand Prix that used another layout than its circuit's of that season. */
const SAKHIR_OUTER = { id: 'bahrain-3', lengthM: 3543, turns: 11 };

/** A Grand Prix as the warehouse has it. */
type StoredGrandPrix = Record<'circuit' | 'location' | 'circuit_ergast_id', string | null> & {
  name: string;
};

/**
 * The layout that a Grand Prix was run on. Null if the built-in calendar lacks the race, or has it
 * at another circuit than the warehouse does.
 */
export function knownLayout(
  season: number,
  { name, circuit, location, circuit_ergast_id }: StoredGrandPrix,
): CircuitLayout | null {
  const weekend = knownWeekends(season).find(
    (one) => grandPrixLineage(one.name) === grandPrixLineage(name),
  );
  const id = weekend?.circuit?.ergastId ?? '';
  const isThere =
    weekend && (circuit_ergast_id === id || mentionsCircuit(`${circuit} ${location}`, weekend));
  if (!isThere) return null;
  if (weekend.name.startsWith('Sakhir')) return SAKHIR_OUTER;
  const spell = SPELLS[id]?.findLast(([firstSeason]) => firstSeason <= season);
  return spell ? { id: spell[1], lengthM: spell[2], turns: spell[3] } : null;
}
