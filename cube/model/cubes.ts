import { laps } from './laps.ts';
import type { Cube } from './model.ts';

export const CUBES: Record<string, Cube> = Object.fromEntries(
  [laps].map((cube) => [cube.name, cube]),
);
