import { pitStops, qualifying, raceLaps, results, standings } from './history.ts';
import { laps } from './laps.ts';
import type { Cube } from './model.ts';

export const CUBES: Record<string, Cube> = Object.fromEntries(
  [laps, results, raceLaps, pitStops, qualifying, standings].map((cube) => [cube.name, cube]),
);
