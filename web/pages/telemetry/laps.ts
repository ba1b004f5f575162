// The laps that the Telemetry page lays over each other.
import { indexBy } from '../../../common/collections.ts';
import { clockTime } from '../../../common/time.ts';
import type { Comparison } from '../../../cube/compare/compare.ts';
import type { Liveries } from '../../colours.ts';
import { shortDriver } from '../../events.ts';
import { themeColour } from '../../theme.ts';

/** Spare colours, for a lap whose team's colour another lap already has. */
const SECOND_COLOURS = ['#c9a227', '#b07aa1', '#17becf'];

export interface ShownLap {
  name: string;
  colour: string;
  lapTime: number;
  /** This lap's comparison with the first lap, which is the base of every comparison. */
  comparison: Comparison;
  prefix: '' | 'other_';
}

export type ShownLaps = readonly [base: ShownLap, ...others: ShownLap[]];

export const keyOf = ({ name, lapTime }: ShownLap): string => `${name}, ${clockTime(lapTime)}`;

export const lengthOf = ([base]: ShownLaps): number =>
  Number(base.comparison.data.at(-1)?.distance_m);

export function shownLaps(
  comparisons: readonly Comparison[],
  liveries: Liveries,
): ShownLaps | undefined {
  const sides = [
    ...comparisons
      .slice(0, 1)
      .map((comparison) => ({ comparison, lap: comparison.laps[0], prefix: '' as const })),
    ...comparisons.map((comparison) => ({
      comparison,
      lap: comparison.laps[1],
      prefix: 'other_' as const,
    })),
  ].map(({ lap, ...side }) => ({
    ...side,
    lap,
    name: `${shortDriver(lap.driver)}${lap.lap_number === null ? '' : ` lap ${lap.lap_number}`}`,
  }));
  const firsts = indexBy(sides.toReversed(), ({ name, lap }) => `${name} ${lap.lap_time}`);
  const spare = [themeColour('text'), ...SECOND_COLOURS];
  const taken = new Set<string>();
  const [base, ...others] = sides
    .filter((side) => [...firsts.values()].includes(side))
    .map(({ lap, ...side }) => {
      const own = liveries.team(lap.team).colour;
      const colour = taken.has(own) ? (spare.shift() ?? own) : own;
      taken.add(own);
      return { ...side, colour, lapTime: lap.lap_time };
    });
  return base && [base, ...others];
}
