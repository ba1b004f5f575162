// What is taken of a dry race until its own laps say otherwise. docs/simulation.md says where the figures are from.
import { hardnessOf } from '../../racing/compounds.ts';
import type { Tyre } from './race.ts';

/** What was known before the start. */
export interface Outlook {
  laps: number;
  /** The same for a Grand Prix. A sprint's tyres last as many laps as a Grand Prix's. */
  grandPrixLaps: number;
  pitLossMs: number;
  /** How many overtakes the circuit has had, as a share of the usual. */
  ease: number;
  /** By driver: the expected pace against the median car's, as a share of a lap. */
  paceGaps: Record<string, number>;
}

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
