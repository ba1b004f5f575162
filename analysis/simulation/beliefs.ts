// What is taken of a dry race until its own laps say otherwise. docs/simulation.md says where the figures are from.
import { hardnessOf } from '../../racing/compounds.ts';
import type { Tyre } from './race.ts';

export const USUAL_PIT_LOSS_MS = 22_500;

/** A harder tyre is slower when new, wears less, and lasts for a greater share of a Grand Prix. */
export function usualTyre(name: string, grandPrixLaps: number): Tyre {
  const steps = Math.max(-1, Math.min(1, hardnessOf(name)));
  return {
    name,
    offsetMs: 350 * hardnessOf(name),
    wearMs: [80, 55, 40][steps + 1]!,
    oldestLaps: Math.round([0.3, 0.45, 0.65][steps + 1]! * grandPrixLaps),
  };
}
