// The made-up championship: its teams, drivers and circuits. Every name says that it is a demo.
import { pad } from '../common/time.ts';
import type { Random } from '../common/random.ts';

const TEAM_COLOURS = {
  Crimson: '#DC2645',
  Cobalt: '#2F62D9',
  Amber: '#F59E0B',
  Jade: '#12A474',
  Violet: '#8B5CF6',
  Cyan: '#10B5D4',
  Rose: '#F472B6',
  Olive: '#8A9A1B',
  Copper: '#B8622B',
  Slate: '#7B8AA0',
};

const LANDSCAPES =
  'Desert Harbour Forest Island Valley Lakeside Canyon Glacier Meadow Delta Volcano Prairie'.split(
    ' ',
  );

export const NATIONALITY = 'Demolandic';

export interface Car {
  code: string;
  team: string;
  colour: string;
  /** Lap time against the circuit's base time, as a factor. */
  pace: number;
  topSpeedKph: number;
  braking: number;
}

export interface Circuit {
  grandPrix: string;
  name: string;
  location: string;
  country: string;
  lengthM: number;
  laps: number;
  baseLapMs: number;
  sectorShares: [number, number];
  brakePct: number;
  trackTempC: number;
}

export function namesOf({ code }: Car): { firstName: string; lastName: string } {
  return { firstName: 'Demo', lastName: `Driver ${code.slice(1)}` };
}

export function makeCircuits(count: number, random: Random): Circuit[] {
  return Array.from({ length: count }, (_, index) => {
    const turn = Math.floor(index / LANDSCAPES.length);
    const location = `Demo ${LANDSCAPES[index % LANDSCAPES.length]}${turn > 0 ? ` ${turn + 1}` : ''}`;
    const lengthM = random.wholeBetween(4400, 6600);
    return {
      grandPrix: `${location} Grand Prix`,
      name: `${location} Circuit`,
      location,
      country: `Demoland ${['North', 'South', 'East', 'West'][index % 4]}`,
      lengthM,
      laps: Math.ceil(305_000 / lengthM),
      baseLapMs: (lengthM / random.between(200, 240)) * 3600,
      sectorShares: [random.between(0.27, 0.34), random.between(0.35, 0.42)],
      brakePct: random.between(14, 24),
      trackTempC: random.between(26, 46),
    };
  });
}

/**
 * The field in one season. Every second season is quicker, by more for some teams than for others.
 */
export function makeCars(seasonIndex: number, random: Random): Car[] {
  return Object.entries(TEAM_COLOURS).flatMap(([shade, colour], teamIndex) => {
    const gain = seasonIndex % 2 === 0 ? 0 : 0.04 + random.noise(0.005);
    const team = {
      team: `Demo ${shade}`,
      colour,
      topSpeedKph: random.noise(3) + gain * 150,
      braking: 1 - gain * random.between(0, 1.2),
    };
    const pace = (1 + teamIndex * 0.0022 + random.noise(0.001)) * (1 - gain);
    return [0, 1].map((seat) => ({
      ...team,
      code: `D${pad(teamIndex * 2 + seat + 1)}`,
      pace: pace + seat * random.between(0.0005, 0.007),
    }));
  });
}
